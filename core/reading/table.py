"""Finding the table in a sheet: its header, and which of the rows below are data."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from core.reading.cells.numbers import Notation, decimal_marks_in
from core.reading.cells.shapes import Mask, Rows
from core.reading.containers.sheet import Sheet
from core.reading.options import CellFix
from core.reading.vocabulary import VALUES, fold
from core.reading.vocabulary.headers import header_key, ideas_of

_HEADER_SEARCH_ROWS = 60
_SAMPLE_ROWS = 1_500
_VALUE = re.compile(r"[-+(]?[\d\s.,:/hT+-]*\d[\d\s.,:/hT+)-]*(?:[AP]M|Z)?")
_DATE = re.compile(r"\d{1,4}[-/.]\d{1,2}[-/.]\d{2,4}")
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
    """The sheet's table without its titles, blank rows, rules, repeated headers and labelled totals."""
    blank = _rows_where_all(sheet.cells, [("",)] * sheet.cells.shape[1])
    top = np.flatnonzero(~blank)[:_HEADER_SEARCH_ROWS]
    if not len(top):
        return None
    head = sheet.cells.iloc[: top[-1] + 1].iloc[top].to_numpy().tolist()
    header_lines, names = _header(head)
    first = top[header_lines[-1]] + 1 if header_lines else 0
    body = sheet.cells.iloc[first:]
    noise = blank[first:] | _rules_and_totals(body)
    for line in header_lines:
        noise |= _rows_where_all(body, [(cell, "") for cell in head[line]])
    body = _without(body, noise)
    last_named = max((number for number, name in enumerate(names) if name), default=len(names))
    long_rows = body.loc[body.index.intersection(sheet.long_rows)].iloc[:, last_named + 1 :]
    kept = [number for number, name in enumerate(names) if name or (body[number] != "").any()]
    names = _unique([names[number] or f"Column {number + 1}" for number in kept])
    sheet_of_row = pd.Categorical.from_codes(np.zeros(len(body), np.int8), [sheet.name])
    return Table(
        cells=body[kept].set_axis(names, axis=1).reset_index(drop=True),
        origin=pd.DataFrame({"sheet": sheet_of_row, "row": body.index}),
        sheets=(sheet,),
        has_header=bool(header_lines),
        overflowing=body.index.isin(long_rows.index[(long_rows != "").any(axis=1)]),
        cut_short=body.index == sheet.cut_row,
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
    )


def is_unnamed(column: str) -> bool:
    return bool(re.fullmatch(r"Column \d+", column))


def _header(head: list[list[str]]) -> tuple[list[int], list[str]]:
    """Which of the first lines make the header, and the names that they give."""
    scores = [_header_score(line) for line in head]
    best = int(np.argmax(scores))
    width = np.median([sum(map(bool, line)) for line in head[best:]])
    # A line of data can be richer in known words than the header above it.
    best = next((at for at in range(best) if _is_plain_header(head[at], width, scores[at])), best)
    if scores[best] <= 0 or any(map(_DATE.match, head[best])):
        return [], [""] * len(head[0])
    for upper in (best, best - 1):
        if 0 <= upper < len(head) - 1 and (names := _two_line_header(head[upper], head[upper + 1])):
            return [upper, upper + 1], names
    return [best], [" ".join(cell.split()) for cell in head[best]]


def _header_score(line: list[str]) -> float:
    cells = set(line) - {""}
    return sum(-2 if _VALUE.fullmatch(cell) else 1.5 if _is_known(cell) else 0.5 for cell in cells)


def _is_plain_header(line: list[str], width: float, score: float) -> bool:
    filled = len(set(line) - {""})
    return filled >= max(width, 3) and score >= filled and not any(cell.endswith(":") for cell in line)


def _is_known(cell: str) -> bool:
    return len(cell) < 60 and bool(ideas_of(cell))


def _two_line_header(upper: list[str], lower: list[str]) -> list[str] | None:
    """`Start` over `Date` and `Time`. The upper line is used only where the lower one is not enough."""
    if any(_VALUE.fullmatch(cell) or _DATE.match(cell) for cell in upper + lower):
        return None
    counts = Counter(lower)
    if min(len(set(filter(_is_known, line))) for line in (upper, lower)) < 2:
        return None
    names, group = [], ""
    for above, below in zip(upper, lower, strict=True):
        group = above or group
        vague = counts[below] > 1 or ideas_of(below) <= {"date", "clock", "duration", "hours", "start", "end"}
        names.append(above if below in ("", above) else f"{group} {below}" if vague else below)
    spans = any(below and not above for above, below in zip(upper, lower, strict=True))
    needed = any(
        above and (below in ("", above) or counts[below] > 1)
        for above, below in zip(upper, lower, strict=True)
    )
    return [" ".join(name.split()) for name in names] if spans and needed else None


def _unique(names: list[str]) -> list[str]:
    seen: Counter[str] = Counter()
    unique = []
    for name in names:
        candidate = name
        while seen[header_key(candidate)]:
            seen[header_key(name)] += 1
            candidate = f"{name} ({seen[header_key(name)]})"
        seen[header_key(candidate)] = 1
        unique.append(candidate)
    return unique


def _rows_where_all(cells: pd.DataFrame, choices: Sequence[tuple[str, ...]]) -> Mask:
    """Rows whose every cell is among its column's choices. Each column tests only the rows still in."""
    found = np.ones(len(cells), bool)
    for (_, column), allowed in zip(cells.items(), choices, strict=True):
        rows: Rows = np.flatnonzero(found)
        if not len(rows):
            break
        found[rows] = (column if len(rows) == len(cells) else column.iloc[rows]).isin(allowed)
    return found


def _rules_and_totals(body: pd.DataFrame) -> Mask:
    """Rows whose first filled cell is a line of dashes, or labels a total."""
    found, undecided = np.zeros(len(body), bool), np.arange(len(body))
    for _, column in body.items():
        if not len(undecided):
            break
        cells = column if len(undecided) == len(body) else column.iloc[undecided]
        suspects = cells.str.match(r"(?i)[-=_+:*]|[tsgcamz][a-zé :-]{2,16}$").to_numpy()
        labels = [cell for cell in cells[suspects].unique() if _RULE.fullmatch(cell) or is_total(cell)]
        found[undecided[suspects]] = cells[suspects].isin(labels)
        undecided = undecided[(cells == "").to_numpy()]
    # A dated row is data, whatever its first cell says.
    rows = np.flatnonzero(found)
    if len(rows):
        found[rows] = [not any(map(_DATE.match, line)) for line in body.iloc[rows].to_numpy().tolist()]
    return found


def is_total(cell: str) -> bool:
    return bool(_TOTAL.fullmatch(fold(cell).replace("-", " ").strip(" :")))


def mentions_total(cell: str) -> bool:
    """`Total March`, or `Press 2 Total`."""
    words = re.findall(r"[a-z]+|\*+", fold(cell))
    return bool(words) and (is_total(words[0]) or is_total(words[-1]) or is_total(" ".join(words[:2])))


def _without(body: pd.DataFrame, noise: Mask) -> pd.DataFrame:
    rows = np.flatnonzero(~noise)
    if len(rows) and rows[-1] - rows[0] + 1 == len(rows):
        return body.iloc[rows[0] : rows[-1] + 1]  # no copy
    return body.iloc[rows]
