"""The store: schema, migrations and all SQL."""

from db.access import Actor, Role
from db.store import Store

__all__ = ["Actor", "Role", "Store"]
