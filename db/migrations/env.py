"""Alembic's entry point. `db.versions` passes in the connection, already in a transaction."""

from alembic import context

from db.schema import metadata

context.configure(
    connection=context.config.attributes["connection"], target_metadata=metadata, render_as_batch=True
)
with context.begin_transaction():
    context.run_migrations()
