"""A SQLite file or a PostgreSQL database, and transactions on it."""

import os
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, nullcontext, suppress
from pathlib import Path
from threading import Event
from typing import Any

from platformdirs import user_data_path
from sqlalchemy import URL, Connection, create_engine, event, make_url
from sqlalchemy.exc import ArgumentError, DBAPIError

from core.messages import FiaboError, message
from db.access import Actor
from db.faults import disk_failure, explain

WAIT_FOR_WRITER_S = 120.0
_FLUSH_EVERY_S = 0.25
_WRITER_LOCK = 0xF1AB0  # any number that all Fiabo processes agree on


def home() -> Path:
    return Path(os.environ.get("FIABO_HOME") or user_data_path("fiabo", appauthor=False)).expanduser()


def default_location() -> str:
    return os.environ.get("FIABO_DB") or str(home() / "fiabo.sqlite")


class Database:
    """Readers see one moment of the data and never wait. Writers take turns."""

    def __init__(self, location: str | Path, *, write_ahead: bool = True) -> None:
        """`location` is a file or a SQLAlchemy URL. Without `write_ahead`, SQLite keeps to one file."""
        try:
            url = _url(location)
            on_sqlite = url.get_backend_name() == "sqlite"
            path = (url.database or "").removeprefix("file:" if url.query.get("uri") else "")
            self.file = Path(path).resolve() if on_sqlite else None
            if self.file:
                self.file.parent.mkdir(parents=True, exist_ok=True)
            patience = {"timeout": WAIT_FOR_WRITER_S} if on_sqlite else {"connect_timeout": 10}
            self._engine = create_engine(
                url, connect_args=patience, pool_pre_ping=not on_sqlite, max_overflow=-1
            )
        except (OSError, ArgumentError, ImportError, ValueError) as error:
            raise FiaboError(
                message(
                    "The store cannot be opened: {cause}. Check --db, FIABO_DB and FIABO_HOME.",
                    cause=str(error),
                )
            ) from error
        # Shown in messages, so it carries no password.
        self.place = str(self.file or url.set(query={}).render_as_string(hide_password=True))
        self._write_ahead = write_ahead
        self._inode: int | None = None
        if on_sqlite:
            event.listen(self._engine, "connect", _set_up_sqlite)
        event.listen(self._engine, "begin", self._begin_on_sqlite if on_sqlite else _begin_on_postgresql)

    def close(self) -> None:
        self._engine.dispose()

    @contextmanager
    def transaction(self, writer: Actor | None = None, *, bulk: bool = False) -> Iterator[Connection]:
        """All or nothing. A fault of the database comes out as a message for the user.

        `bulk` is for many rows, from a writer that makes their links itself and deletes none: SQLite does
        not check those.
        """
        self._follow_file()
        driver_error = self._engine.dialect.loaded_dbapi.Error
        try:
            with (
                self._engine.connect().execution_options(writer=writer, bulk=bulk) as connection,
                connection.begin(),
                _flushing(Path(f"{self.file}-wal")) if bulk and self.file else nullcontext(),
            ):
                yield connection
        except (DBAPIError, driver_error) as error:
            raise explain(getattr(error, "orig", error), self.place) from error

    def _follow_file(self) -> None:
        """An open connection would go on writing to a file that was deleted or replaced, and lose it all."""
        if self.file is None:
            return
        try:
            inode = self.file.stat().st_ino
        except OSError as error:
            if self._inode is None:
                return
            raise explain(error, self.place) from error
        if self._inode not in (None, inode):
            self.close()
        self._inode = inode

    def _begin_on_sqlite(self, connection: Connection) -> None:
        # A writer takes the lock first, so what it reads cannot change before it writes.
        writes = connection.get_execution_options()["writer"]
        checks = "OFF" if connection.get_execution_options()["bulk"] else "ON"
        connection.exec_driver_sql(f"PRAGMA foreign_keys = {checks}")
        if writes and self._write_ahead:
            connection.exec_driver_sql("PRAGMA journal_mode = WAL")
        connection.exec_driver_sql("BEGIN IMMEDIATE" if writes else "BEGIN")


@contextmanager
def _flushing(write_ahead_log: Path) -> Iterator[None]:
    """Send the log to the disk as it grows, so that the commit has little left to wait for.

    SQLite holds no lock on this file, so opening and closing it drops none.
    """
    finished = Event()

    def flush() -> None:
        with suppress(FileNotFoundError, PermissionError), write_ahead_log.open("r+b") as file:
            while not finished.wait(_FLUSH_EVERY_S):
                os.fsync(file)

    with ThreadPoolExecutor(1) as pool:
        flushed = pool.submit(flush)
        try:
            yield
        finally:
            finished.set()
    if error := flushed.exception():  # the system may tell of a failed write only once
        raise FiaboError(disk_failure(str(write_ahead_log.parent), str(error))) from error


def _url(location: str | Path) -> URL:
    if "://" not in str(location):
        return URL.create("sqlite", database=str(Path(location).expanduser()))
    url = make_url(str(location))
    if url.get_backend_name() in ("postgres", "postgresql"):
        return url.set(drivername="postgresql+psycopg")
    if url.get_backend_name() != "sqlite" or url.database in (None, "", ":memory:"):
        raise FiaboError(
            message("A store is a SQLite file, or a URL such as postgresql://USER@HOST/DATABASE.")
        )
    return url


def _set_up_sqlite(driver: Any, _record: object) -> None:
    driver.isolation_level = None  # the driver's own transactions would leave reads and DDL outside
    driver.execute("PRAGMA page_size = 32768")  # for a new file: a large import makes fewer writes


def _begin_on_postgresql(connection: Connection) -> None:
    if connection.get_execution_options()["writer"]:
        connection.exec_driver_sql(f"SET LOCAL lock_timeout = {round(1000 * WAIT_FOR_WRITER_S)}")
        connection.exec_driver_sql(f"SELECT pg_advisory_xact_lock({_WRITER_LOCK})")
    else:
        connection.exec_driver_sql("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
