"""Finding the table in a sheet: its header, and which of the rows below are data.

Titles, blank rows, rules, repeated headers and totals are skipped, and so are
rows of zeros left by a formula.
"""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from core.reading.cells.numbers import Notation, decimal_marks_in
from core.reading.cells.shapes import Mask, Rows
from core.reading.containers.sheet import Sheet
from core.reading.header_lines import DATE, find_header, has_other_columns, is_unnamed, unique_names
from core.reading.options import CellFix
from core.reading.profile import Profile
from core.reading.vocabulary import VALUES, fold
from core.reading.vocabulary.headers import header_key

_HEADER_SEARCH_ROWS = 60
_SAMPLE_ROWS = 1_500
_MOST_HEADERS = 1_000
_RULE = re.compile(r"[-=_+|: ]{3,}")
_TOTAL = re.compile(rf"\*+|(?:{'|'.join(VALUES['totals'])})")


@dataclass(frozen=True, eq=False)
class Table:
    """Rows under one header, from one sheet or several. `origin` gives each one's `sheet` and `row`."""

    cells: pd.DataFrame
    origin: pd.DataFrame
    sheets: tuple[Sheet, ...]
    has_header: bool
    overflowing: Mask  # more cells than the header has
    cut_short: Mask
    merged: Mapping[str, Mask]  # by column that has any: the cells that are one with the cell above

    @property
    def columns(self) -> list[str]:
        return list(self.cells.columns)

    @property
    def sheet_names(self) -> list[str]:
        return [sheet.name for sheet in self.sheets]

    @cached_property
    def sample(self) -> pd.DataFrame:
        """Rows from all over the table, enough to tell what a column holds."""
        if len(self.cells) <= _SAMPLE_ROWS:
            return self.cells
        # Slices, since picking single rows would copy each column whole.
        starts = np.linspace(0, len(self.cells) - 30, _SAMPLE_ROWS // 30).astype(int)
        return pd.concat([self.cells.iloc[start : start + 30] for start in starts])

    @cached_property
    def profiles(self) -> dict[str, Profile]:
        return {str(column): Profile(cells) for column, cells in self.sample.items()}

    @cached_property
    def filled(self) -> frozenset[str]:
        """The columns that are not empty throughout."""
        return frozenset(
            name for name, each in self.profiles.items() if not each.empty or (self.cells[name] != "").any()
        )

    @cached_property
    def notation(self) -> Notation:
        sheet = self.sheets[0]
        marks = set().union(*(decimal_marks_in(cells) for _, cells in self.sample.items()))
        return Notation(marks.pop() if len(marks) == 1 else sheet.decimal_mark, sheet.typed)

    def find(self, name: str) -> str | None:
        """The column of this name, whatever its case, accents and spacing."""
        if name in self.cells:
            return name
        return next((column for column in self.cells if header_key(column) == header_key(name)), None)

    def fixed(self, fixes: Iterable[CellFix]) -> "Table":
        cells, mended = self.cells.copy(deep=False), np.zeros(len(self.cells), bool)
        for fix in fixes:
            rows = ((self.origin["sheet"] == fix.sheet) & (self.origin["row"] == fix.row)).to_numpy()
            if rows.any() and (column := self.find(fix.column)):
                cells[column] = cells[column].mask(rows, fix.value.strip())
                mended |= rows
        if not mended.any():
            return self
        return replace(
            self, cells=cells, overflowing=self.overflowing & ~mended, cut_short=self.cut_short & ~mended
        )


def find_table(sheet: Sheet) -> Table | None:
    """The sheet's table. Where its header comes again with other columns, the rows below follow that one."""
    table = _table_under_one_header(sheet)
    if table is None or not (changes := _changes_of_header(table)):
        return table
    edges = pairwise([0, *sheet.cells.index.get_indexer(pd.Index(changes)), len(sheet.cells)])
    blocks = (replace(sheet, cells=sheet.cells.iloc[top:bottom]) for top, bottom in edges)
    return replace(stack(list(filter(None, map(_table_under_one_header, blocks)))), sheets=(sheet,))


def _changes_of_header(table: Table) -> list[int]:
    """The numbers of the rows in which the header comes again with other columns."""
    names = [column for column in table.columns if not is_unnamed(column)]
    if not names:
        return []
    # A new column puts an unknown name under one of any two columns, but seldom under both.
    suspects = np.flatnonzero(table.cells[names[0]].isin(names) | table.cells[names[-1]].isin(names))
    return [
        int(table.origin["row"].iloc[row])
        for row in suspects[:_MOST_HEADERS]
        if has_other_columns(table.cells.iloc[row].tolist(), table.columns)
    ]


def _table_under_one_header(sheet: Sheet) -> Table | None:
    """Without its titles, blank rows, rules, repeated headers and labelled totals."""
    filled = np.zeros(len(sheet.cells), np.int16)
    for _, column in sheet.cells.items():
        filled += pc.binary_length(pa.array(column)).to_numpy(zero_copy_only=False) > 0
    top = np.flatnonzero(filled)[:_HEADER_SEARCH_ROWS]
    if not len(top):
        return None
    head = sheet.cells.iloc[: top[-1] + 1].iloc[top].to_numpy().tolist()
    header_lines, names = find_header(head)
    first = top[header_lines[-1]] + 1 if header_lines else 0
    body = sheet.cells.iloc[first:]
    noise = (filled[first:] == 0) | _rules_and_totals(body, filled[first:])
    for line in header_lines:
        noise |= _rows_where_all(body, [(cell, "") for cell in head[line]])
    body = _without(body, noise)
    last_named = max((number for number, name in enumerate(names) if name), default=len(names))
    long_rows = body.iloc[:, last_named + 1 :].loc[body.index.intersection(sheet.long_rows)]
    kept = [number for number, name in enumerate(names) if name or (body[number] != "").any()]
    names = unique_names([names[number] or f"Column {number + 1}" for number in kept])
    sheet_of_row = pd.Categorical.from_codes(np.zeros(len(body), np.int8), [sheet.name])
    return Table(
        cells=body[kept].set_axis(names, axis=1).reset_index(drop=True),
        origin=pd.DataFrame({"sheet": sheet_of_row, "row": body.index}),
        sheets=(sheet,),
        has_header=bool(header_lines),
        overflowing=body.index.isin(long_rows.index[(long_rows != "").any(axis=1)]),
        cut_short=body.index == sheet.cut_row,
        merged={
            name: body.index.isin(
                [row + 1 for top, bottom in sheet.merged[number] for row in range(top + 1, bottom + 1)]
            )
            for number, name in zip(kept, names, strict=True)
            if number in sheet.merged
        },
    )


def stack(tables: Sequence[Table]) -> Table:
    """One table from several that have the same headers."""
    if len(tables) == 1:
        return tables[0]
    first = tables[0]
    renamed = [table.cells.rename(columns=lambda name: first.find(name) or name) for table in tables]
    return replace(
        first,
        cells=pd.concat(renamed, ignore_index=True).fillna(""),
        origin=pd.concat([table.origin for table in tables], ignore_index=True).astype({"sheet": "category"}),
        sheets=tuple(sheet for table in tables for sheet in table.sheets),
        overflowing=np.concatenate([table.overflowing for table in tables]),
        cut_short=np.concatenate([table.cut_short for table in tables]),
        merged={
            name: np.concatenate(
                [
                    table.merged.get(table.find(name) or name, np.zeros(len(table.cells), bool))
                    for table in tables
                ]
            )
            for name in {first.find(name) or name for table in tables for name in table.merged}
        },
    )


def _rows_where_all(cells: pd.DataFrame, choices: Sequence[tuple[str, ...]]) -> Mask:
    """Rows whose every cell is among its column's choices. Each column tests only the rows still in."""
    found = np.ones(len(cells), bool)
    for (_, column), allowed in zip(cells.items(), choices, strict=True):
        rows: Rows = np.flatnonzero(found)
        if not len(rows):
            break
        found[rows] = _take(column, rows).isin(allowed)
    return found


def _rules_and_totals(body: pd.DataFrame, filled: NDArray[np.int16]) -> Mask:
    """Undated rows whose first filled cell is a line of dashes, or labels a total."""
    found = np.zeros(len(body), bool)
    if not len(body):
        return found
    # Away from the table's edges, only a row that is emptier than most is worth a look.
    suspect = (filled > 0) & (filled < np.median(filled))
    suspect[:_HEADER_SEARCH_ROWS] = suspect[-_HEADER_SEARCH_ROWS:] = True
    undecided = np.flatnonzero(suspect)
    for _, column in body.items():
        if not len(undecided):
            break
        cells = _take(column, undecided)
        short = cells[cells.str.match(r"[-=_+:*]|\D{3,18}$")].unique()
        found[undecided] = cells.isin([cell for cell in short if _RULE.fullmatch(cell) or is_total(cell)])
        undecided = undecided[(cells == "").to_numpy()]
    if found.any():
        found[found] = [not any(map(DATE.match, line)) for line in body[found].to_numpy().tolist()]
    return found


def _take(column: pd.Series, rows: Rows) -> pd.Series:
    """Filtering, unlike picking by position, does not copy a column that was read in blocks."""
    wanted = np.zeros(len(column), bool)
    wanted[rows] = True
    return column if len(rows) == len(column) else column[wanted]


def is_total(cell: str) -> bool:
    return bool(_TOTAL.fullmatch(fold(cell).replace("-", " ").strip(" :")))


def _without(body: pd.DataFrame, noise: Mask) -> pd.DataFrame:
    rows = np.flatnonzero(~noise)
    if len(rows) and rows[-1] - rows[0] + 1 == len(rows):
        return body.iloc[rows[0] : rows[-1] + 1]  # no copy
    return body.iloc[rows]
