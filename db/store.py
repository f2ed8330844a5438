"""The one way in and out of the database. It takes and gives core's types; each call is one transaction."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from datetime import date
from pathlib import Path
from typing import Any

import pandas as pd
from sqlalchemy import Connection

from core.documents import AnyDocument, Document, Saved
from core.history import Change, Overlay, Rule
from core.history.corrections import check_intervention
from core.history.report import ImportReport
from core.messages import FiaboError, Message, message
from core.plant import Plant, Settings, interventions_frame
from core.reading import Log, ReadOptions
from db import changes, documents, imports, properties, register, remedies, rows
from db.connection import default_location, open_engine, transaction
from db.schema import metadata


class Store:
    def __init__(self, location: str | Path | None = None) -> None:
        """Open a SQLite file or a SQLAlchemy URL; by default, the user's own store."""
        self._engine = open_engine(location or default_location())
        self._imported: tuple[str, pd.DataFrame] | None = None

    def close(self) -> None:
        self._engine.dispose()

    def _read(self, reader: Callable[..., Any], *arguments: Any) -> Any:
        with transaction(self._engine) as connection:
            return reader(connection, *arguments)

    @contextmanager
    def _writing(self) -> Iterator[Connection]:
        with transaction(self._engine, writes=True) as connection:
            yield connection
            properties.renew(connection, properties.REVISION)

    def _rows(self, connection: Connection) -> pd.DataFrame:
        """The imported rows, kept in memory so that a correction does not load them again."""
        token, cached = properties.get(connection, properties.LOG_REVISION, ""), self._imported
        if cached is None or cached[0] != token:
            cached = self._imported = (token, rows.read(connection))
        return cached[1]

    def _plant(self, connection: Connection, imported: pd.DataFrame) -> Plant:
        return Plant(
            changes.read_overlay(connection).applied_to(imported),
            register.read(connection),
            changes.read_settings(connection),
            register.read_readings(connection),
        )

    # Reading

    def revision(self) -> str:
        """Changes with every write, by any process."""
        return self._read(properties.get, properties.REVISION, "")

    def plant(self) -> Plant:
        """With merges, rules and corrections applied."""
        with transaction(self._engine) as connection:
            return self._plant(connection, self._rows(connection))

    def imported(self) -> pd.DataFrame:
        """The interventions as their files gave them."""
        return self._read(self._rows)

    def overlay(self) -> Overlay:
        return self._read(changes.read_overlay)

    def settings(self) -> Settings:
        return self._read(changes.read_settings)

    # Imports

    def preview(self, logs: Sequence[Log]) -> tuple[list[ImportReport], Plant]:
        """What `import_logs` would report, and the plant that it would leave."""
        with transaction(self._engine) as connection:
            stored, reports = self._rows(connection), []
            for number, log in enumerate(logs, 1):
                plan = imports.plan(connection, stored, log)
                reports.append(ImportReport.of(log, plan))
                stored = plan.applied_to(stored, import_id=-number)
            return reports, self._plant(connection, stored)

    def import_logs(
        self, logs: Sequence[Log], also: Change | None = None, progress: Callable[[float], None] | None = None
    ) -> list[ImportReport]:
        """Import all of the logs or none. `also` is applied with them, and undone with the last."""
        with transaction(self._engine, writes=True) as connection:
            reports, latest = [], None
            for log in logs:
                plan = imports.plan(connection, self._rows(connection), log)
                reports.append(ImportReport.of(log, plan))
                if not plan.changes_nothing:
                    latest = imports.write(connection, log, plan, progress)
            if also and latest:
                imports.attach(connection, latest, also)
            elif also:
                changes.apply(connection, also)
            if also or latest:
                properties.renew(connection, properties.REVISION)
            return reports

    def imports(self) -> list[imports.PastImport]:
        return self._read(imports.past)

    def set_aside(self, import_id: int) -> pd.DataFrame:
        return self._read(imports.set_aside, import_id)

    def remembered_reading(self, layout: str, digest: str) -> ReadOptions | None:
        return self._read(imports.remembered_reading, layout, digest)

    def undo_import(self, import_id: int) -> None:
        with self._writing() as connection:
            imports.undo(connection, import_id)
            remedies.forget_orphans(connection)

    # By hand

    def add_intervention(self, values: Mapping[str, Any]) -> None:
        check_intervention(values)
        with self._writing() as connection:
            rows.add(connection, interventions_frame(pd.DataFrame([values])), None)

    def apply(self, change: Change) -> None:
        with self._writing() as connection:
            changes.apply(connection, change)
            self._check_rows(connection, [*change.corrections, *change.restored])

    def _check_rows(self, connection: Connection, ids: list[int]) -> None:
        if ids:
            corrected = Overlay(corrections=changes.read_corrections(connection))
            for row in corrected.applied_to(self._rows(connection).loc[sorted(set(ids))]).to_dict("records"):
                check_intervention(row)

    def remove_equipment(self, name: str) -> None:
        with self._writing() as connection:
            register.remove(connection, name)

    def put_readings(self, readings: pd.DataFrame, also: Change | None = None) -> None:
        with self._writing() as connection:
            register.put_readings(connection, readings)
            changes.apply(connection, also or Change())

    def set_rules(self, rules: Sequence[Rule]) -> None:
        with self._writing() as connection:
            properties.put(connection, properties.RULES, tuple(rules))

    # Data problems

    def settle(self, problem: str, summary: Message, change: Change) -> None:
        with self._writing() as connection:
            remedies.settle(connection, problem, summary, change)
            self._check_rows(connection, list(change.corrections))

    def settled(self) -> list[remedies.Settled]:
        return self._read(remedies.settled)

    def take_back(self, remedy_id: int) -> None:
        with self._writing() as connection:
            remedies.take_back(connection, remedy_id)

    # Documents. They move no figure, so they leave the revision, and what is cached on it, alone.

    def documents(self, kind: type[AnyDocument]) -> list[Saved[AnyDocument]]:
        """Oldest first."""
        return self._read(documents.read, kind)

    def save(self, value: AnyDocument, replacing: Saved[AnyDocument] | None = None) -> Saved[AnyDocument]:
        """Refuses if `replacing` is no longer as it was read."""
        with transaction(self._engine, writes=True) as connection:
            return documents.replace(connection, replacing, value) if replacing else documents.add(connection, value)

    def discard(self, seen: Saved[Any]) -> None:
        with transaction(self._engine, writes=True) as connection:
            documents.remove(connection, seen)

    # The demo

    def demo_week(self) -> date | None:
        """The Monday of the week in which the simulation was made; None in a real store."""
        return self._read(properties.get, properties.DEMO_WEEK)

    def fill_with_demo(self, plant: Plant, week: date, papers: Sequence[Document] = ()) -> None:
        """Replace an earlier simulation, or fill an empty store."""
        with self._writing() as connection:
            if register.names(connection) and not properties.get(connection, properties.DEMO_WEEK):
                raise FiaboError(
                    message("The demo's file holds real data, which stay as they are. Move that file.")
                )
            for table in reversed(metadata.sorted_tables):
                connection.execute(table.delete())
            settings = vars(plant.settings)
            changes.apply(connection, Change(equipment=plant.equipment.to_dict("index"), settings=settings))
            rows.add(connection, plant.interventions, None)
            register.put_readings(connection, plant.readings)
            for paper in papers:
                documents.add(connection, paper)
            properties.put(connection, properties.DEMO_WEEK, week)
