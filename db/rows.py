"""Interventions in bulk, as imported: from a frame to the table, and back."""

from collections.abc import Callable, Collection, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
from sqlalchemy import Connection, bindparam, func, select, update

from core.plant.interventions import FIELDS, FLAGS, NUMBERS, TEXTS, TIMES, interventions_frame
from db import properties, register
from db.copying import copy_to_postgresql, quoted
from db.schema import imports, interventions

_VALUES = ("sheet", "row", *(name for name in FIELDS if name != "asset"))
_DEFAULTS = {"sheet": "", "kind": "corrective", **FLAGS}
_ARROW_TYPES = {
    **dict.fromkeys(("id", "equipment_id", "import_id", "row", *TIMES), pa.int64()),
    **dict.fromkeys(NUMBERS, pa.float64()),
    **dict.fromkeys(("sheet", "kind", *TEXTS), pa.large_string()),
}
_ROWS_PER_STATEMENT = 500  # many rows in one INSERT take half the time; SQLite allows 32,766 values
# These bound the Python objects alive at once.
_ROWS_PER_BATCH, _ROWS_PER_FETCH = 100_000, 50_000


def read(connection: Connection, ids: Collection[int] | None = None) -> pd.DataFrame:
    """These rows, or all, by id, with their `import_id`, which is 0 for a row typed in."""
    wanted = interventions.c.withdrawn_by.is_(None)
    if ids is not None:
        wanted = interventions.c.id.in_(bindparam("ids", list(map(int, ids)), literal_execute=True))
    optional = [*TIMES, *NUMBERS, *TEXTS]
    counts = select(*(func.count(interventions.c[name]) for name in optional))
    filled = connection.execute(counts.where(wanted)).one()
    empty = {name for name, count in zip(optional, filled, strict=True) if not count}
    names = ["id", "equipment_id", "import_id", *(name for name in _VALUES if name not in empty)]
    query = select(*interventions.c[tuple(names)]).where(wanted)
    cursor = connection.execute(query.order_by(interventions.c.id))
    # SQLite gives its booleans as numbers.
    flag = pa.int8() if connection.dialect.name == "sqlite" else pa.bool_()
    row_type = pa.struct([(name, _ARROW_TYPES.get(name, flag)) for name in names])
    batches = [pa.array([], row_type)]
    while batch := cursor.cursor.fetchmany(_ROWS_PER_FETCH):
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
    number = register.ids(connection, rows["asset"].unique().tolist(), import_id)
    properties.renew(connection, properties.LOG_REVISION)
    return {
        "equipment_id": rows["asset"].map(number).astype("int64"),
        **{name: rows[name] for name in _VALUES},
    }


def _python(column: pd.Series, missing: float | None = None) -> np.ndarray:
    """Plain Python values for the driver."""
    if column.name in TIMES:
        values = column.to_numpy().view(np.int64).astype(object)
    else:
        values = column.to_numpy(object, copy=column.hasnans)
    if column.hasnans:
        values[column.isna().to_numpy()] = missing
    return values


def add(
    connection: Connection,
    rows: pd.DataFrame,
    import_id: int | None,
    progress: Callable[[float], None] | None = None,
) -> None:
    table = pd.DataFrame(
        {
            name: column
            for name, column in _columns(connection, rows, import_id).items()
            if not ((column == _DEFAULTS[name]) if name in _DEFAULTS else column.isna()).all()
        },
        copy=False,
    )
    batches = [table.iloc[first : first + _ROWS_PER_BATCH] for first in range(0, len(table), _ROWS_PER_BATCH)]
    insert = _insert_in_sqlite if connection.dialect.name == "sqlite" else _insert_in_postgresql
    for done, _inserted in enumerate(insert(connection, batches, import_id), 1):
        if progress:
            progress(done / len(batches))


def _insert_in_sqlite(
    connection: Connection, batches: list[pd.DataFrame], import_id: int | None
) -> Iterator[None]:
    cursor = connection.connection.cursor()
    with ThreadPoolExecutor(1) as pool:
        # The next batch is made ready while SQLite, which leaves Python free, stores this one.
        ready = [pool.submit(_for_sqlite, batch, import_id) for batch in batches[:1]]
        for number in range(1, len(batches) + 1):
            names, one_row, values = ready.pop().result()
            ready = [pool.submit(_for_sqlite, batch, import_id) for batch in batches[number : number + 1]]
            # OR FAIL keeps no journal for each statement: any error rolls the whole import back.
            into = f"INSERT OR FAIL INTO interventions ({quoted(connection, names)}) VALUES "
            for first in range(0, len(values), _ROWS_PER_STATEMENT):
                part = values[first : first + _ROWS_PER_STATEMENT]
                cursor.execute(into + ", ".join([one_row] * len(part)), part.ravel().tolist())
            yield


def _for_sqlite(batch: pd.DataFrame, import_id: int | None) -> tuple[list[str], str, np.ndarray]:
    """The columns, one row's placeholders, and the values to bind."""
    # The driver is slow to bind booleans and None. It stores NaN as NULL.
    flags = batch.columns.intersection(list(FLAGS))
    fixed = {name: int(batch[name].iloc[0]) for name in flags if batch[name].min() == batch[name].max()}
    if import_id:
        fixed["import_id"] = import_id
    batch = batch.astype(dict.fromkeys(flags, np.int8)).drop(columns=flags.intersection(list(fixed)))
    one_row = f"({', '.join(['?'] * batch.shape[1] + [str(number) for number in fixed.values()])})"
    return (
        [*batch, *fixed],
        one_row,
        np.column_stack([_python(column, np.nan) for _, column in batch.items()]),
    )


def _insert_in_postgresql(
    connection: Connection, batches: list[pd.DataFrame], import_id: int | None
) -> Iterator[None]:
    for batch in batches:
        columns = [_python(column) for _name, column in batch.items()]
        values = zip(*columns, [import_id] * len(batch), strict=True)
        copy_to_postgresql(connection, interventions.name, [*batch, "import_id"], values)
        yield


def overwrite(connection: Connection, rows: pd.DataFrame, import_id: int) -> None:
    """Replace the stored rows that have the same ids."""
    columns = {name: _python(column) for name, column in _columns(connection, rows, import_id).items()}
    records: list[dict[str, Any]] = [
        {"key": key, "import_id": import_id, **dict(zip(columns, values, strict=True))}
        for key, *values in zip(rows.index.tolist(), *columns.values(), strict=True)
    ]
    connection.execute(update(interventions).where(interventions.c.id == bindparam("key")), records)


def last_id(connection: Connection) -> int:
    return connection.scalar(select(func.max(interventions.c.id))) or 0
