"""The store: schema, migrations and all SQL."""

from db.store import Store

__all__ = ["Store"]
