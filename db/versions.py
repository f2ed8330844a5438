"""Which release's schema a database has, and migrating it."""

from functools import cache

from alembic import command
from alembic.config import Config
from alembic.runtime.migration import MigrationContext
from alembic.script import ScriptDirectory
from sqlalchemy import Connection, inspect

from core.messages import FiaboError, message


def _config() -> Config:
    config = Config()
    config.set_main_option("script_location", "db:migrations")
    return config


@cache
def known() -> list[str]:
    """Latest first."""
    return [script.revision for script in ScriptDirectory.from_config(_config()).walk_revisions()]


def current(connection: Connection, place: str) -> str | None:
    """None for an empty database. Refuses another program's, and a newer Fiabo's."""
    version = MigrationContext.configure(connection).get_current_revision()
    if version is None and inspect(connection).get_table_names():
        raise FiaboError(message("{place} is another program's database. Choose another file.", place=place))
    if version and version not in known():
        raise FiaboError(message("{place} was made by a newer Fiabo. Update Fiabo to open it.", place=place))
    return version


def upgrade(connection: Connection, version: str = "head") -> None:
    config = _config()
    config.attributes["connection"] = connection
    command.upgrade(config, version)
