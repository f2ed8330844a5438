"""Opening a database, migrating it, and running transactions on it."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from alembic import command
from alembic.config import Config
from alembic.runtime.migration import MigrationContext
from alembic.script import ScriptDirectory
from platformdirs import user_data_path
from sqlalchemy import URL, Connection, Engine, create_engine, event, inspect, make_url
from sqlalchemy.exc import ArgumentError, DBAPIError, IntegrityError

from core.messages import FiaboError, message

_WAIT_FOR_WRITER_S = 60


def home() -> Path:
    return Path(os.environ.get("FIABO_HOME") or user_data_path("fiabo", appauthor=False)).expanduser()


def default_location() -> str:
    return os.environ.get("FIABO_DB") or str(home() / "fiabo.sqlite")


def open_engine(location: str | Path) -> Engine:
    """`location` is a SQLite file or a SQLAlchemy URL. The database is created or migrated as needed."""
    try:
        if "://" in str(location):
            url = make_url(str(location))
        else:
            path = Path(location).expanduser().resolve()
            path.parent.mkdir(parents=True, exist_ok=True)
            url = URL.create("sqlite", database=str(path))
        on_sqlite = url.get_backend_name() == "sqlite"
        engine = create_engine(url, connect_args={"timeout": _WAIT_FOR_WRITER_S} if on_sqlite else {})
    except (OSError, ArgumentError, ImportError, ValueError) as error:
        raise FiaboError(
            message(
                "The store cannot be opened: {cause}. Check --db, FIABO_DB and FIABO_HOME.", cause=str(error)
            )
        ) from error
    if on_sqlite:
        event.listen(engine, "connect", _set_up_sqlite)
        event.listen(engine, "begin", _begin_on_sqlite)
    _migrate(engine)
    return engine


def _set_up_sqlite(driver: Any, _record: object) -> None:
    driver.isolation_level = None  # the driver's own transactions would leave reads and DDL outside
    driver.execute("PRAGMA foreign_keys = ON")


def _begin_on_sqlite(connection: Connection) -> None:
    # A writer takes the lock first, so what it reads cannot change before it writes.
    if connection.get_execution_options().get("writes"):
        connection.exec_driver_sql("PRAGMA journal_mode = WAL")
        connection.exec_driver_sql("BEGIN IMMEDIATE")
    else:
        connection.exec_driver_sql("BEGIN")


@contextmanager
def transaction(engine: Engine, *, writes: bool = False) -> Iterator[Connection]:
    """All or nothing. A fault of the database comes out as a message for the user."""
    try:
        with engine.connect().execution_options(writes=writes) as connection, connection.begin():
            yield connection
    except IntegrityError:
        raise
    except DBAPIError as error:
        raise FiaboError(
            message(
                "The store {place} cannot be used: {cause}. Nothing was changed.",
                place=engine.url.database or "",
                cause=str(error.orig),
            )
        ) from error


def migrations() -> Config:
    config = Config()
    config.set_main_option("script_location", "db:migrations")
    return config


def _migrate(engine: Engine) -> None:
    config = migrations()
    scripts = ScriptDirectory.from_config(config)
    with transaction(engine) as connection:
        version = MigrationContext.configure(connection).get_current_revision()
        foreign = version is None and bool(inspect(connection).get_table_names())
    if version == scripts.get_current_head():
        return
    place = engine.url.database or ""
    if foreign:
        raise FiaboError(message("{place} is another program's database. Choose another file.", place=place))
    if version and version not in {script.revision for script in scripts.walk_revisions()}:
        raise FiaboError(message("{place} was made by a newer Fiabo. Update Fiabo to open it.", place=place))
    with transaction(engine, writes=True) as connection:
        config.attributes["connection"] = connection
        command.upgrade(config, "head")
