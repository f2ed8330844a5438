"""Downtime and repair time in hours."""

import re
from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from core.messages import Message, message
from core.plant.answers import HOURS_IN
from core.plant.fields import DURATIONS
from core.reading.cells.durations import DurationCells, read_durations, unit_named
from core.reading.cells.moments import looks_like_minutes
from core.reading.cells.shapes import Floats, Mask
from core.reading.cells.text import per_value
from core.reading.ends import is_order_age
from core.reading.faults import Faults
from core.reading.options import ReadOptions
from core.reading.table import Table
from core.reading.times import Time, Times
from core.reading.units import EVIDENCE_ROWS, Spans, agreement, find_unit, header_unit
from core.reading.vocabulary import fold
from core.reading.vocabulary.headers import ideas_of
from core.reading.vocabulary.systems import usual_unit

_LONGEST_HOURS = 50 * 8766
_ENOUGH_STOPS = 10
_RANGE_OR_BOUND = re.compile(r"(?:(?:de )?\d[\w.,:]* ?[a-z]* ?(?:-|to|a|or|ou)|[<>]=?) ?\d[\w.,:]* ?[a-z.]*")


@dataclass
class Length:
    amounts: Floats  # in hours, but for the rows that are `unitless`
    unitless: Mask
    unit: str | None = None  # of its bare numbers, if it has any and that is known
    notices: list[Message] = field(default_factory=list)

    @property
    def hours(self) -> Floats:
        return np.where(self.unitless, np.nan, self.amounts)

    def without_its_unit(self) -> "Length":
        """The numbers as written, for the user to say what they count."""
        return Length(self.amounts / HOURS_IN[self.unit or "hours"], ~np.isnan(self.amounts))


@dataclass(frozen=True)
class LengthJudge:
    """Weighs a table's stated lengths against its times."""

    table: Table
    columns: Mapping[str, Sequence[str]]
    options: ReadOptions
    times: Times
    paperwork: Mapping[str, Time]
    assets: pd.Categorical
    stand_ins: Container[str]

    def lengths(self, faults: Faults) -> tuple[dict[str, Length], list[Message]]:
        """Those that can be believed, by field, and the notices on them."""
        stop = start, end = self.times.start, self.times.end
        work = self.times.work_start.otherwise(start), self.times.work_end.otherwise(end)
        lengths: dict[str, Length] = {}
        notices: list[Message] = []
        for name, ends in zip(DURATIONS, (stop, work), strict=True):
            if not (columns := self.columns.get(name)):
                continue
            if self._is_order_age(name, columns[0]):
                notices.append(_only_the_orders_age(columns[0]))
                continue
            unit_columns = self.columns.get("duration_unit", ()) if not lengths else ()
            given = self.options.units.get(name)
            length = read_length(self.table, columns, unit_columns, given, Spans.between(*ends), faults)
            if self._is_never_filled_in(length):
                notices.append(
                    message("“{column}” is 0 on every order, so it gives no length.", column=columns[0])
                )
                continue
            if length.unit and not given and self._exceeds_the_time_available(length.hours):
                length = length.without_its_unit()
            lengths[name] = length
            notices += length.notices
        return lengths, notices

    def _is_never_filled_in(self, length: Length) -> bool:
        """A CMMS writes 0 in a field that nobody fills in. Where there are ends, they say what 0 means."""
        if not lists_orders(self.columns) or self.times.end.known.any():
            return False
        return bool((length.amounts == 0).sum() >= _ENOUGH_STOPS and not (length.amounts > 0).any())

    def _exceeds_the_time_available(self, hours: Floats) -> bool:
        """Whether stops of the usual length would keep the machines down for longer than the log lasts."""
        start, end = self.times.start, self.times.end
        stated = (hours > 0) & start.known
        if end.known.any() or stated.sum() < _ENOUGH_STOPS or (usual := np.median(hours[stated])) <= 24:
            return False
        stops = pd.DataFrame(
            {"asset": self.assets.codes[stated], "start": start.seconds[stated]}
        ).drop_duplicates()
        return bool(usual * len(stops) > stops["asset"].nunique() * (np.ptp(stops["start"]) / 3600 + usual))

    def _is_order_age(self, name: str, column: str) -> bool:
        """Such a length says no more than the times do, and they are judged by themselves."""
        chosen = name in self.options.columns and "down_end" in self.options.columns
        plain = "down_end" not in self.stand_ins and self.times.start.known.all()
        if chosen or plain or "requested" not in self.paperwork:
            return False
        stated = read_durations(self.table.cells[column], self.table.notation)
        end = self.times.end.otherwise(self.paperwork.get("closed", self.times.end))
        return is_order_age(stated, self.paperwork["requested"], end)


def lists_orders(columns: Mapping[str, Sequence[str]]) -> bool:
    """Whether its numbers are those of orders or notifications. A bare "ID" may number any sheet's rows."""
    return any(ideas_of(column) & {"order", "notice", "work"} for column in columns.get("ref", ()))


def length_fields(
    table: Table, columns: Mapping[str, Sequence[str]], lengths: Mapping[str, Length]
) -> dict[str, Any]:
    """Each length in hours; where its unit is not known, the number as written and its column's header."""
    fields: dict[str, Any] = {name: length.hours for name, length in lengths.items()}
    for name, length in lengths.items():
        if (bare := length.unitless & ~np.isnan(length.amounts)).any():
            fields[f"bare_{name}"] = np.where(bare, length.amounts, np.nan)
            header = " + ".join(columns[name])
            fields[f"{name}_column"] = pd.Series(header, table.cells.index, dtype="str").where(bare)
    return fields


def read_length(
    table: Table,
    columns: Sequence[str],
    unit_columns: Sequence[str],
    given: str | None,
    spans: Spans,
    faults: Faults,
) -> Length:
    """Several columns, such as hours and minutes, are added up. A cell at fault gives its row no length."""
    length = Length(np.full(len(table.cells), np.nan), np.zeros(len(table.cells), bool))
    spoiled, in_hours = np.zeros((2, len(table.cells)), bool)
    for column in columns:
        cells = table.cells[column]
        durations = read_durations(cells, table.notation)
        hours = _with_minutes_and_seconds(durations, column, spans)
        bare = durations.bare
        if unit_columns:
            factors = per_value(table.cells[unit_columns[0]], hours_in_unit_named, float)
            if (
                usual_unit(column, table.columns) != "seconds"
            ):  # SAP's table keeps seconds, whatever it displays
                hours, bare = np.fmax(hours, bare * factors), np.where(np.isnan(factors), bare, np.nan)
        unitless = np.zeros(len(bare), bool)
        if (bare > 0).any():
            bare, notices = _with_minutes_after_the_point(bare, column, spans)
            length.notices += notices
            said = None if len(columns) > 1 and header_unit(column) else given
            unit, notices = find_unit(bare, column, said, spans, usual_unit(column, table.columns))
            length.unit = unit if len(columns) == 1 else None
            length.notices += notices
            bare, unitless = (bare * HOURS_IN[unit], unitless) if unit else (bare, ~np.isnan(bare))
        hours = np.where(np.isnan(bare), hours, bare)
        if durations.doubtful_row is not None:
            row = durations.doubtful_row
            length.notices.append(doubtful_number(column, cells.iloc[row], table.notation.decimal_mark))
        is_error = cells.str.startswith("#").to_numpy()  # a formula's, such as #REF!
        faults.add_cells(durations.unreadable | is_error, cells, _unreadable)
        impossible = (hours < 0) | ((hours > _LONGEST_HOURS) & ~unitless)
        faults.add_cells(impossible, cells, _impossible)
        spoiled |= durations.unreadable | impossible
        in_hours |= (hours > 0) & ~unitless
        length.unitless |= unitless
        length.amounts = np.where(np.isnan(length.amounts), hours, length.amounts + np.nan_to_num(hours))
    length.amounts[spoiled | (in_hours & length.unitless)] = np.nan
    return length


def hours_in_unit_named(word: str) -> float:
    return HOURS_IN.get(unit_named(fold(word)) or "", np.nan)


def _with_minutes_and_seconds(durations: DurationCells, column: str, spans: Spans) -> Floats:
    """3:30 is three hours and a half, unless the header or the timestamps say minutes and seconds."""
    if not durations.two_part.any():
        return durations.hours
    stated = np.where(durations.two_part, durations.hours, np.nan)
    says_so = re.search(r"(?<![h:])(?:mm|min) ?: ?s", fold(column))
    if says_so or agreement(stated / 60, spans.exact) > max(0.5, agreement(stated, spans.exact)):
        return np.where(durations.two_part, durations.hours / 60, durations.hours)
    return durations.hours


def _with_minutes_after_the_point(bare: Floats, column: str, spans: Spans) -> tuple[Floats, list[Message]]:
    """Some people write 1.30 for an hour and a half. Only the header or the timestamps can prove it."""
    sample, hours = bare[:EVIDENCE_ROWS], bare // 1 + bare % 1 / 0.6
    parts = sample[sample % 1 > 0]
    if re.search(r"\bhh?[.,]m[mn]\b", fold(column)) and (parts % 1 < 0.595).all():
        return hours, []
    if not looks_like_minutes(parts):
        return bare, []
    exact = [(np.abs(reading - spans.exact) < 0.01).sum() for reading in (hours, bare)]
    if exact[0] > exact[1]:
        return hours, [
            message("In “{column}”, 1.30 means 1 h 30 min, as the starts and ends show.", column=column)
        ]
    notice = message(
        "“{column}” was read as decimal numbers. If 1.30 means 1 h 30 min there, write it 1:30.",
        column=column,
    )
    return bare, [notice] if len(parts) >= 10 and not exact[1] else []


def zero_notices(column: str, downtime: Floats) -> list[Message]:
    """A production sheet has a row for every day or shift, stop or no stop."""
    zeros = int((downtime == 0).sum())
    notice = message(
        "{zeros} of {rows} failures have 0 in “{column}”. If those rows are not failures, leave them out.",
        zeros=zeros,
        rows=len(downtime),
        column=column,
    ).settled_by(when={"COLUMN": {"0": "left_out"}})
    return [notice] if zeros > max(2, len(downtime) / 5) else []


def doubtful_number(column: str, value: str, decimal_mark: str) -> Message:
    return message(
        "“{value}” in “{column}” can be read two ways. “{mark}” was taken as the decimal mark.",
        value=value,
        column=column,
        mark=decimal_mark,
    )


def _only_the_orders_age(column: str) -> Message:
    return message("“{column}” is only the time from the request to the end of the order.", column=column)


def _unreadable(column: str, value: str) -> Message:
    if _RANGE_OR_BOUND.fullmatch(fold(value)):
        return message(
            "“{value}” in “{column}” is a range, and gives no one length. Write the length to count.",
            value=value,
            column=column,
        )
    return message(
        "“{value}” in “{column}” is not a duration. Write it like 3.5, 3:30 or 3h30.",
        value=value,
        column=column,
    )


def _impossible(column: str, value: str) -> Message:
    return message(
        "“{value}” in “{column}” is negative or far too long. Correct it.", value=value, column=column
    )
