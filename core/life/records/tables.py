"""Reading the tables that engineers already have: lives, ages at failure, or classes of age."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from core.arrays import BoolArray, FloatArray, IntArray
from core.headed_table import not_read, read_as, sheets_not_read
from core.life.records.life_table import AgeClasses, age_classes
from core.life.records.lives import NO_LENGTH, Lives, lives_of
from core.life.records.states import states_of
from core.life.records.table_columns import ROLES, UNUSED, doubtful_columns, has_dates, roles_in
from core.messages import FiaboError, Message, message, refusal
from core.reading import Source
from core.reading.cells.numbers import read_numbers
from core.reading.cells.text import clean_name
from core.reading.header_lines import is_unnamed
from core.reading.options import NO_OPTIONS
from core.reading.plain_sheet import PlainSheet
from core.reading.recognition import recognise
from core.reading.sheets import chosen_sheets, tables_of
from core.reading.table import Table
from core.reading.vocabulary import fold
from core.reading.vocabulary.headers import header_key

_MOST_UNITS = 2_000_000
_UNITS = dict.fromkeys(("hours", "hrs", "heures"), "h") | {
    unit: unit for unit in ("cycles", "km", "miles", "days", "jours", "months", "mois", "years")
}
_BRACKETS = re.compile(r"[(\[]\s*([^)\]]{1,12}?)\s*[)\]]")
_AGE = re.compile(r"(time|temps)\s*($|[(\[])|.*(cumul|\bage\b)")
_DOUBTS = {
    "failed": message(
        "“{column}” may tell failures from suspensions, but not which is which. Say what it holds, or that "
        "it is not used."
    ),
    "count": message("“{column}” may count the units of each row. Say so, or that it is not used."),
    "at_risk": message(
        "“{column}” may count units that did not fail. Give the units at risk in each class, or say that it "
        "is not used."
    ),
}


class LifeSheet(PlainSheet):
    """A table and the column of each role. `said` gives columns their role, and `by` splits the rows."""

    def __init__(self, table: Table, said: Mapping[str, str], by: str | None = None) -> None:
        self.table = table
        self.said = {self._column(name): role for name, role in said.items()}
        self.by = by and self._column(by)
        self.columns = roles_in(table, self.said)
        self.doubts = doubtful_columns(table, self.columns, [*self.said, *filter(None, [self.by])])

    def _column(self, name: str) -> str:
        if not (column := self.table.find(name)):
            raise refusal(
                "The table has no column “{name}”. Choose among: {names}.",
                name=name,
                names=self.table.columns[:60],
            )
        return column

    @property
    def holds_classes(self) -> bool:
        return "from" in self and "to" in self

    @property
    def has_ages(self) -> bool:
        return self.holds_classes or "time" in self or "gap" in self

    def roles(self, repaired: bool) -> dict[str, str]:
        """The role of each column that is used."""
        spare = {"suspended"} if "failed" in self else set()
        if "time" in self and "gap" in self:
            spare.add("gap" if repaired else "time")
        if "failures" in self:
            spare |= {"failed", "suspended", "count"}
        if repaired:
            spare.add("entry")
        role_of = {column: role for role, column in self.columns.items() if role not in spare}
        return {column: role_of[column] for column in self.table.columns if column in role_of}

    def to_ask(self, repaired: bool) -> list[str]:
        """The columns whose role only the user can give."""
        unordered = repaired and self.is_out_of_order and not _AGE.match(fold(self.columns["time"]))
        return [*self.doubts, *([self.columns["time"]] if unordered else [])]

    @property
    def is_out_of_order(self) -> bool:
        """Whether a system's ages at failure ever go down, unless the user has said that they are ages."""
        if "time" not in self or self.columns["time"] in self.said:
            return False
        ages = pd.Series(read_numbers(self.cells("time"), self.table.notation).values)[self.failed()]
        systems = [self.table.cells[name] for name in (self.by, self.columns.get("asset")) if name]
        return bool(((ages.groupby(systems) if systems else ages).diff() < 0).any())

    def unused(self, repaired: bool) -> list[Message]:
        """Names the columns that hold something and play no part, if any."""
        known = {*self.roles(repaired), *self.doubts, self.by}
        return not_read([name for name in self.table.columns if name in self.table.filled - known])

    def reading(self, repaired: bool) -> list[Message]:
        """What is made of each column, unless all are named after their roles; and those `unused`."""
        roles = self.roles(repaired)
        if all(header_key(column) == header_key(role) for column, role in roles.items()):
            return self.unused(repaired)
        return [read_as({column: ROLES[role] for column, role in roles.items()}), *self.unused(repaired)]

    def unit(self, role: str) -> str:
        """As the header has it: "Time (h)", or "km"."""
        if found := _BRACKETS.search(self.columns[role]):
            return found[1]
        words = re.findall("[a-z]+", fold(self.columns[role]))
        return next((_UNITS[word] for word in words if word in _UNITS), "")

    def amounts(self, role: str, default: float | None = None, *, whole: bool = False) -> FloatArray:
        """Numbers that are zero or more; an empty cell is refused unless there is a default."""
        values = self.numbers(role) if role in self else np.full(len(self.table.cells), np.nan)
        if default is not None:
            values = np.where(np.isnan(values), default, values)
        column = self.columns.get(role)
        self.refuse(np.isnan(values), message("“{column}” is empty. Fill it in.", column=column))
        self.refuse(values < 0, message("“{column}” is negative. Correct it.", column=column))
        if whole:
            self.refuse_cells((values % 1 > 0) | (values > 1e15), role, message("a whole number"))
        return values

    def failed(self) -> BoolArray:
        if "failed" in self:
            role, expected = "failed", message("1 for a failure or 0 for a suspension")
        elif "suspended" in self:
            role, expected = "suspended", message("1 for a suspension or 0 for a failure")
        else:
            return np.ones(len(self.table.cells), bool)
        states = self.cells(role).map(states_of(self.cells(role).unique(), role == "failed"))
        self.refuse_cells(states.isna().to_numpy(), role, expected)
        return states.to_numpy(bool)

    def studied(
        self, *, repaired: bool = False, units: int | None = None, replaced: bool | None = None
    ) -> dict[str, Lives | AgeClasses]:
        """The lives or the classes for each value of `by`; without it, under an empty name.

        With `repaired`, times are a system's ages at its failures. The other two are those of `age_classes`.
        """
        self._check()
        groups = {"": np.ones(len(self.table.cells), bool)}
        if self.by:
            names = self.table.cells[self.by].map(clean_name)
            groups = {name: (names == name).to_numpy() for name in sorted(names.unique())}
        if self.holds_classes:
            return {name: _classes(self, rows, units, replaced) for name, rows in groups.items()}
        return {name: _lives(self, rows, repaired) for name, rows in groups.items()}

    def _check(self) -> None:
        if not self.has_ages or (self.holds_classes and "failures" not in self) or self.table.cells.empty:
            reason = message(
                "No table of lives or classes was found. Lives need a column named time; classes need "
                "from, to and failures."
            )
            raise FiaboError(reason.settled_by(map={"failures" if self.holds_classes else "time": "COLUMN"}))
        self.refuse(self.table.overflowing, message("It has more cells than the header."))
        if "suspensions" in self and "failures" not in self:
            raise refusal(
                "“{column}” counts suspensions, so another column must count the failures.",
                column=self.columns["suspensions"],
            )
        for column, role in self.doubts.items():
            roles = (role, "suspended") if role == "failed" else (role,)
            choices = "|".join([*roles, UNUSED])
            raise FiaboError(
                replace(_DOUBTS[role], values={"column": column}).settled_by(map={choices: column})
            )


def _with_decimals(table: Table) -> Table:
    """A lone column of decimal commas looks like two columns, the second with no header."""
    if not (table.has_header and len(table.columns) == 2 and is_unnamed(table.columns[1])):
        return table
    whole, decimals = (table.cells[name] for name in table.columns)
    # 0 and 1 may be failures and suspensions; groups of three may be thousands.
    doubtful = decimals.isin(["", "0", "1"]).all() or decimals.str.len().isin([0, 3]).all()
    if doubtful or not (whole + decimals).str.isdigit().all():
        return replace(table, overflowing=(decimals != "").to_numpy())
    cells = (whole + "." + decimals + "0").to_frame(table.columns[0])
    return replace(table, cells=cells, overflowing=np.zeros(len(cells), bool))


def life_sheet(
    source: Source, said: Mapping[str, str] | None = None, by: str | None = None, sheets: Sequence[str] = ()
) -> LifeSheet | None:
    """The first table of lives or classes; None if the file is a log."""
    tables = [_with_decimals(table) for table in tables_of(chosen_sheets(source, sheets))]
    said, plain = said or {}, [LifeSheet(table, {}) for table in tables]
    named = (each for each in tables if all(map(each.find, said)))
    if {*said.values()} - {"asset", UNUSED}:
        return LifeSheet(next(named, tables[0]), said, by)
    undated = [sheet for sheet in plain if not has_dates(sheet.table, sheet.columns)]
    found = next((sheet for sheet in undated if sheet.has_ages and not sheet.table.cells.empty), None)
    if not found and len(undated) == len(plain) and not any(map(_is_log, tables)):
        found = plain[0]
    return found and LifeSheet(found.table, said, by)


def _is_log(table: Table) -> bool:
    return recognise(table, NO_OPTIONS).dated


def other_sheets(source: Source, sheet: LifeSheet) -> list[Message]:
    """Names those that are not read, if any."""
    others = [each.name for each in source.sheets if each.cells.size and each not in sheet.table.sheets]
    return [notice.settled_by(sheet="NAME") for notice in sheets_not_read(others)]


def _lives(sheet: LifeSheet, chosen: BoolArray, repaired: bool) -> Lives:
    used = sheet.roles(repaired).values()
    role = "time" if "time" in used else "gap"
    time = sheet.amounts(role)
    entry = sheet.amounts("entry", 0) if "entry" in used else np.zeros(len(time))
    names = sheet.names("asset").fillna("").to_numpy() if "asset" in sheet else np.full(len(time), "")
    row, failed, count = _units(sheet)
    count[~chosen[row]] = 0
    if count.sum(dtype=float) > _MOST_UNITS:
        raise refusal("The table counts over {most} units. Check its counts.", most=_MOST_UNITS)
    row, failed = row.repeat(count), failed.repeat(count)
    times, notes = time[row], []
    if repaired and role == "gap":
        times = pd.Series(times).groupby(names[row]).cumsum().to_numpy()
        notes = [message("The times between failures are added up, in the order of the rows.")]
    elif repaired:
        notes = _order_notes(sheet)
    kept = times > entry[row]
    not_run = ~failed & (times == entry[row])  # such a unit says nothing
    sheet.refuse(np.isin(np.arange(len(time)), row[~kept & ~not_run]), NO_LENGTH)
    row = row[kept]
    lives = lives_of(times[kept], failed[kept], entry[row], unit=sheet.unit(role))
    if not {"failed", "suspended", "failures"} & {*used} and not repaired:
        notes.append(message("No column tells of suspensions, so every life is taken to end in a failure."))
    if "asset" in sheet:
        machine, machines = pd.factorize(names[row])
        lives = replace(lives, machine=machine, names=tuple(machines))
    return replace(lives, notes=tuple(notes))


def _units(sheet: LifeSheet) -> tuple[IntArray, BoolArray, IntArray]:
    """For each set of like units: its row, whether they failed, and how many they are."""
    row = np.arange(len(sheet.table.cells))
    if "failures" not in sheet:
        return row, sheet.failed(), sheet.amounts("count", 1, whole=True).astype(np.int64)
    counts = [sheet.amounts(role, 0, whole=True) for role in ("failures", "suspensions")]
    return row.repeat(2), np.tile([True, False], len(row)), np.column_stack(counts).ravel().astype(np.int64)


def _order_notes(sheet: LifeSheet) -> list[Message]:
    """Ages out of order may be times between failures, which sorting would turn into another record."""
    if not sheet.is_out_of_order:
        return []
    if (column := sheet.columns["time"]) in sheet.to_ask(repaired=True):
        doubt = message(
            "“{column}” is not in rising order. Say whether it holds ages or times between failures.",
            column=column,
        )
        raise FiaboError(doubt.settled_by(map={"time|gap": column}))
    sorting = message(
        "“{column}” is not in rising order, and is sorted as ages. If it holds times between failures, "
        "say so.",
        column=column,
    )
    return [sorting.settled_by(map={"gap": column})]


def _classes(sheet: LifeSheet, rows: BoolArray, units: int | None, replaced: bool | None) -> AgeClasses:
    start, end, failures = sheet.amounts("from"), sheet.amounts("to"), sheet.amounts("failures", whole=True)
    sheet.refuse(end <= start, message("The class must end after it starts."))
    order = np.flatnonzero(rows)[np.argsort(start[rows])]
    overlaps = np.zeros(len(rows), bool)
    overlaps[order[1:]] = start[order[1:]] < end[order[:-1]]
    sheet.refuse(overlaps, message("The class overlaps another. Correct its ages."))
    at_risk = None
    if "at_risk" in sheet:
        at_risk = sheet.amounts("at_risk")
        sheet.refuse_cells((at_risk == 0) & (failures > 0), "at_risk", message("above zero"))
        at_risk = at_risk[order]
    classes = age_classes(start[order], end[order], failures[order], at_risk, units=units, replaced=replaced)
    return replace(classes, unit=sheet.unit("from") or sheet.unit("to"))
