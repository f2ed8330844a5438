"""Interventions in bulk, as imported: from a frame to the table, and back."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
from sqlalchemy import Connection, Table, bindparam, func, select, update

from core.plant.interventions import FIELDS, FLAGS, NUMBERS, TEXTS, TIMES, interventions_frame
from db import properties, register
from db.schema import imports, interventions

_VALUES = ("sheet", "row", *(name for name in FIELDS if name != "asset"))
_DEFAULTS = {"sheet": "", "kind": "corrective", **FLAGS}
_ARROW_TYPES = {
    **dict.fromkeys(("id", "equipment_id", "import_id", "row", *TIMES), pa.int64()),
    **dict.fromkeys(NUMBERS, pa.float64()),
    **dict.fromkeys(("sheet", "kind", *TEXTS), pa.large_string()),
}
_ROWS_PER_STATEMENT = 500  # many rows in one INSERT take half the time; SQLite allows 32,766 values
_ROWS_PER_BATCH = 50_000  # bounds the Python objects alive at once


def read(connection: Connection) -> pd.DataFrame:
    """All rows by id, with their `import_id`, which is 0 for a row typed in."""
    optional = [*TIMES, *NUMBERS, *TEXTS]
    filled = connection.execute(select(*(func.count(interventions.c[name]) for name in optional))).one()
    empty = {name for name, count in zip(optional, filled, strict=True) if not count}
    names = ["id", "equipment_id", "import_id", *(name for name in _VALUES if name not in empty)]
    query = select(*interventions.c[tuple(names)]).where(interventions.c.withdrawn_by.is_(None))
    cursor = connection.exec_driver_sql(str(query.order_by(interventions.c.id).compile(connection)))
    # SQLite gives its booleans as numbers.
    flag = pa.int8() if connection.dialect.name == "sqlite" else pa.bool_()
    row_type = pa.struct([(name, _ARROW_TYPES.get(name, flag)) for name in names])
    batches = [pa.array([], row_type)]
    while batch := cursor.cursor.fetchmany(_ROWS_PER_BATCH):
        batches.append(pa.array(batch, row_type))
    cursor.close()
    table = pa.Table.from_struct_array(pa.chunked_array(batches))
    for name in set(TIMES) - empty:
        table = table.set_column(names.index(name), name, table[name].cast(pa.timestamp("s")))

    rows = table.to_pandas().set_index("id").rename_axis(None)
    import_id = rows["import_id"].fillna(0).astype("int64")
    files = dict(connection.execute(select(imports.c.id, imports.c.file_name)).all())
    rows["asset"] = _named(rows["equipment_id"], register.names(connection))
    rows["file"] = _named(import_id, {0: "", **files})
    return interventions_frame(rows).assign(import_id=import_id)


def _named(numbers: pd.Series, names: dict[int, str]) -> pd.Categorical:
    codes, distinct = pd.factorize(numbers)
    name_codes, categories = pd.factorize(
        pd.Index([names[number] for number in distinct], dtype="str"), sort=True
    )
    return pd.Categorical.from_codes(name_codes[codes], categories)


def _columns(connection: Connection, rows: pd.DataFrame, import_id: int | None) -> dict[str, pd.Series]:
    number = register.ids(connection, rows["asset"].unique(), import_id)
    properties.renew(connection, properties.LOG_REVISION)
    return {
        "equipment_id": rows["asset"].map(number).astype("int64"),
        **{name: rows[name] for name in _VALUES},
    }


def _python(column: pd.Series) -> np.ndarray:
    """Plain Python values for the driver, with None where missing."""
    if column.name in TIMES:
        values = column.to_numpy().view(np.int64).astype(object)
    else:
        values = column.to_numpy(object, copy=True)
    values[column.isna().to_numpy()] = None
    return values


def add(
    connection: Connection,
    rows: pd.DataFrame,
    import_id: int | None,
    progress: Callable[[float], None] | None = None,
) -> None:
    columns = {
        name: column
        for name, column in _columns(connection, rows, import_id).items()
        if not ((column == _DEFAULTS[name]) if name in _DEFAULTS else column.isna()).all()
    }
    for first in range(0, len(rows), _ROWS_PER_BATCH):
        values = [_python(column.iloc[first : first + _ROWS_PER_BATCH]) for column in columns.values()]
        values.append(np.full(len(values[0]), import_id, object))
        _insert(connection, interventions, [*columns, "import_id"], np.column_stack(values))
        if progress:
            progress(min(1, (first + _ROWS_PER_BATCH) / len(rows)))


def _insert(connection: Connection, table: Table, names: list[str], values: np.ndarray) -> None:
    quoted = ", ".join(map(connection.dialect.identifier_preparer.quote, names))
    mark = "?" if connection.dialect.paramstyle == "qmark" else "%s"
    one_row = f"({', '.join([mark] * len(names))})"
    for first in range(0, len(values), _ROWS_PER_STATEMENT):
        part = values[first : first + _ROWS_PER_STATEMENT]
        statement = f"INSERT INTO {table.name} ({quoted}) VALUES {', '.join([one_row] * len(part))}"
        connection.exec_driver_sql(statement, tuple(part.ravel().tolist()))


def overwrite(connection: Connection, rows: pd.DataFrame, import_id: int) -> None:
    """Replace the stored rows that have the same ids."""
    columns = {name: _python(column) for name, column in _columns(connection, rows, import_id).items()}
    records: list[dict[str, Any]] = [
        {"key": key, "import_id": import_id, **dict(zip(columns, values, strict=True))}
        for key, *values in zip(rows.index.tolist(), *columns.values(), strict=True)
    ]
    connection.execute(update(interventions).where(interventions.c.id == bindparam("key")), records)
