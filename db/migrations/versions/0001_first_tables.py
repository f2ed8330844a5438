"""The first tables."""

from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None


def _required(kind: Any, *names: str, default: Any = None) -> list[sa.Column[Any]]:
    return [sa.Column(name, kind, nullable=False, server_default=default) for name in names]


def _optional(kind: Any, *names: str) -> list[sa.Column[Any]]:
    return [sa.Column(name, kind) for name in names]


def _id() -> sa.Column[Any]:
    return sa.Column("id", sa.Integer, primary_key=True)


def _link(name: str, table: str, ondelete: str | None = None, **options: Any) -> sa.Column[Any]:
    return sa.Column(name, sa.Integer, sa.ForeignKey(f"{table}.id", ondelete=ondelete), **options)


def _intervention() -> list[sa.Column[Any]]:
    return [
        _link("equipment_id", "equipment", nullable=False),
        _link("import_id", "imports"),
        *_required(sa.Text, "sheet", default=""),
        *_required(sa.Integer, "row", default="0"),
        *_required(sa.Text, "kind", default="corrective"),
        *_optional(sa.BigInteger, "down_start", "work_start", "work_end", "down_end"),
        *_optional(sa.Double, "downtime", "repair_time", "cost", "meter", "utc_offset"),
        *_optional(sa.Text, "ref", "component", "failure_mode", "cause", "delay_reason", "description"),
        *_optional(sa.Text, "technician", "parts", "onset"),
        *_required(sa.Boolean, "stopped", default=sa.true()),
        *_required(sa.Boolean, "extrinsic", "cancelled", "start_is_date", "end_is_date", default=sa.false()),
        *_required(sa.Boolean, "ends_recorded", "confirmed", default=sa.false()),
    ]


def upgrade() -> None:
    op.create_table("properties", sa.Column("name", sa.Text, primary_key=True), *_required(sa.JSON, "value"))
    op.create_table(
        "imports",
        _id(),
        *_required(sa.Text, "file_name", "digest", "layout"),
        *_required(sa.JSON, "reading"),
        *_required(sa.DateTime, "imported_at"),
        *_required(sa.Integer, "added", "updated", "unchanged", "repeated", "set_aside"),
        *_required(sa.JSON, "side_effects"),
    )
    op.create_table(
        "set_aside_rows",
        _link("import_id", "imports", "CASCADE", primary_key=True),
        sa.Column("sheet", sa.Text, primary_key=True),
        sa.Column("row", sa.Integer, primary_key=True),
        *_required(sa.JSON, "reason", "cells"),
    )
    op.create_table(
        "equipment",
        _id(),
        *_required(sa.Text, "name"),
        sa.Column("name_key", sa.Text, nullable=False, unique=True),
        *_required(sa.Text, "level", default="machine"),
        _link("parent_id", "equipment"),
        *_optional(sa.Text, "family"),
        *_required(sa.Text, "criticality", default="standard"),
        *_required(sa.Boolean, "repairable", default=sa.true()),
        *_optional(sa.Date, "in_service", "retired"),
        *_required(sa.Boolean, "service_confirmed", default=sa.false()),
        *_optional(sa.Double, "target", "hourly_cost"),
        *_optional(sa.Text, "calendar", "meter_unit"),
        _link("same_as_id", "equipment"),
        _link("import_id", "imports", "SET NULL"),
    )
    op.create_table("interventions", _id(), *_intervention(), _link("withdrawn_by", "imports"))
    op.create_table(
        "replaced_interventions",
        _link("id", "interventions", primary_key=True),
        _link("replaced_by", "imports", primary_key=True),
        *_intervention(),
    )
    op.create_table(
        "corrections",
        _link("intervention_id", "interventions", "CASCADE", primary_key=True),
        sa.Column("field", sa.Text, primary_key=True),
        *_optional(sa.JSON, "value"),
    )
    op.create_table(
        "meter_readings",
        _link("equipment_id", "equipment", "CASCADE", primary_key=True),
        sa.Column("time", sa.DateTime, primary_key=True),
        *_required(sa.Double, "value"),
    )
    op.create_table("remedies", _id(), *_required(sa.Text, "problem"), *_required(sa.JSON, "summary", "undo"))
    op.create_table(
        "documents",
        _id(),
        sa.Column("kind", sa.Text, nullable=False, index=True),
        *_required(sa.Integer, "version"),
        *_required(sa.JSON, "content"),
        sqlite_autoincrement=True,
    )
