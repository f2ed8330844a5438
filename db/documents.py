"""Documents of any kind, each with a version, so that one edit never silently replaces another."""

from typing import Any

from sqlalchemy import Connection, delete, insert, select, update

from core.documents import AnyDocument, Saved
from core.messages import FiaboError, message
from db.schema import documents


def read(connection: Connection, kind: type[AnyDocument]) -> list[Saved[AnyDocument]]:
    query = select(documents).where(documents.c.kind == kind.KIND).order_by(documents.c.id)
    return [Saved(row.id, row.version, kind.from_json(row.content)) for row in connection.execute(query)]


def add(connection: Connection, value: AnyDocument) -> Saved[AnyDocument]:
    new = insert(documents).values(kind=value.KIND, version=1, content=value.to_json())
    return Saved(connection.execute(new.returning(documents.c.id)).scalar_one(), 1, value)


def replace(connection: Connection, seen: Saved[AnyDocument], value: AnyDocument) -> Saved[AnyDocument]:
    _check_unchanged(connection, seen)
    row = update(documents).where(documents.c.id == seen.id)
    connection.execute(row.values(version=seen.version + 1, content=value.to_json()))
    return Saved(seen.id, seen.version + 1, value)


def remove(connection: Connection, seen: Saved[Any]) -> None:
    _check_unchanged(connection, seen)
    connection.execute(delete(documents).where(documents.c.id == seen.id))


def _check_unchanged(connection: Connection, seen: Saved[Any]) -> None:
    if connection.scalar(select(documents.c.version).where(documents.c.id == seen.id)) != seen.version:
        raise FiaboError(
            message(
                "Someone else changed this while you were editing it, so your change was not saved. "
                "Reload the page to see theirs, then make yours again."
            )
        )
