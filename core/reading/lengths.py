"""Downtime and repair time in hours, and the unit of a column of bare numbers."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from core.messages import Message, message
from core.reading.cells.durations import Durations, read_durations, unit_named
from core.reading.cells.shapes import Floats
from core.reading.cells.text import per_value
from core.reading.faults import Faults
from core.reading.options import HOURS_IN
from core.reading.table import Table
from core.reading.times import Time
from core.reading.vocabulary import fold
from core.reading.vocabulary.headers import words_of
from core.reading.vocabulary.systems import usual_unit

UNIT_NAMES = {
    "seconds": message("seconds"),
    "minutes": message("minutes"),
    "hours": message("hours"),
    "days": message("days"),
}
_LONGEST_HOURS = 50 * 8766
_EVIDENCE_ROWS = 20_000


@dataclass
class Length:
    hours: Floats
    unit: str | None = None  # of its bare numbers, if it has any
    notices: list[Message] = field(default_factory=list)


@dataclass(frozen=True)
class Spans:
    """Hours from start to end: `exact` where both have a time of day, `most` wherever both exist."""

    exact: Floats
    most: Floats

    @classmethod
    def between(cls, start: Time, end: Time) -> "Spans":
        hours = (end.seconds - start.seconds) / 3600
        return cls(np.where(start.is_date | end.is_date, np.nan, hours), hours + 24 * end.is_date)


def read_length(
    table: Table,
    columns: Sequence[str],
    unit_columns: Sequence[str],
    given: str | None,
    spans: Spans,
    faults: Faults,
) -> Length:
    """Several columns, such as hours and minutes, are added up."""
    length = Length(np.full(len(table.cells), np.nan))
    for column in columns:
        cells = table.cells[column]
        durations = read_durations(cells, table.notation)
        hours = _with_minutes_and_seconds(durations, column, spans)
        bare = durations.bare
        if unit_columns:
            factors = per_value(table.cells[unit_columns[0]], _hours_in_unit_named, float)
            if (
                usual_unit(column, table.columns) != "seconds"
            ):  # SAP's table keeps seconds, whatever it displays
                hours, bare = np.fmax(hours, bare * factors), np.where(np.isnan(factors), bare, np.nan)
        if (bare > 0).any():
            said = given if len(columns) == 1 else None
            unit, notices = _unit(bare, column, said, spans, usual_unit(column, table.columns))
            length.unit = unit if len(columns) == 1 else None
            length.notices += notices
            bare = bare * HOURS_IN[unit]
        hours = np.where(np.isnan(bare), hours, bare)
        if durations.doubtful_row is not None:
            row = durations.doubtful_row
            length.notices.append(doubtful_number(column, cells.iloc[row], table.notation.decimal_mark))
        faults.add_cells(durations.unreadable, cells, _unreadable)
        faults.add_cells((hours < 0) | (hours > _LONGEST_HOURS), cells, _impossible)
        length.hours = np.where(np.isnan(length.hours), hours, length.hours + np.nan_to_num(hours))
    return length


def _hours_in_unit_named(word: str) -> float:
    return HOURS_IN.get(unit_named(fold(word)) or "", np.nan)


def _with_minutes_and_seconds(durations: Durations, column: str, spans: Spans) -> Floats:
    """3:30 is three hours and a half, unless the header or the timestamps say minutes and seconds."""
    if not durations.two_part.any():
        return durations.hours
    stated = np.where(durations.two_part, durations.hours, np.nan)
    says_so = re.search(r"(?<![h:])(?:mm|min) ?: ?s", fold(column))
    if says_so or _agreement(stated / 60, spans.exact) > max(0.5, _agreement(stated, spans.exact)):
        return np.where(durations.two_part, durations.hours / 60, durations.hours)
    return durations.hours


def _unit(
    bare: Floats, column: str, given: str | None, spans: Spans, usual: str | None
) -> tuple[str, list[Message]]:
    paired = np.flatnonzero((bare > 0) & (spans.exact > 0))[:_EVIDENCE_ROWS]
    agreement = {
        unit: _agreement(bare[paired] * hours, spans.exact[paired]) for unit, hours in HOURS_IN.items()
    }
    shown = max(agreement, key=agreement.__getitem__)
    said = given or _header_unit(column)
    if said and shown != said and agreement[shown] >= 0.8 and agreement[said] < 0.1 and len(paired) > 1:
        return shown, [
            message(
                "“{column}” was to be read in {said}, but the starts and ends show {unit}, which were used.",
                column=column,
                said=UNIT_NAMES[said],
                unit=UNIT_NAMES[shown],
            )
        ]
    if said:
        return said, [] if _plausible(bare, said, spans) else [_doubtful_unit(column, said)]
    if agreement[shown] >= 0.3:
        notice = message(
            "“{column}” is in {unit}, as the starts and ends show.", column=column, unit=UNIT_NAMES[shown]
        )
        return shown, [] if shown == usual else [notice]
    if usual and _fits_within(bare, usual, spans):
        return usual, []
    guess = _likeliest(bare, spans)
    return guess, [
        message(
            "“{column}” gives no unit, and was read in {unit}. If that is wrong, choose its unit (--unit).",
            column=column,
            unit=UNIT_NAMES[guess],
        )
    ]


def _agreement(hours: Floats, spans: Floats) -> float:
    """The share of stated lengths that match their timestamps, give or take rounding."""
    both = (hours > 0) & (spans > 0)
    gap = np.abs(hours[both] - spans[both])
    return (
        float((gap <= np.minimum(0.05 * spans[both] + 0.1, 0.5 * spans[both])).mean()) if both.any() else 0.0
    )


def agreement_in_any_unit(durations: Durations, spans: Spans) -> float:
    candidates = (np.fmax(durations.hours, durations.bare * hours) for hours in HOURS_IN.values())
    return max(_agreement(hours, spans.exact) for hours in candidates)


def _header_unit(column: str) -> str | None:
    """In "Heures d'arrêt (min)" the last word wins; in "Durée (h:min)" the larger unit."""
    words = words_of(column)
    units = [unit for word in words for unit in HOURS_IN if unit in word]
    if re.search(r"h+ ?[:,.] ?m", fold(column)):
        return "hours"
    return units[-1] if units else None


def _fits_within(bare: Floats, unit: str, spans: Spans) -> bool:
    both = (bare > 0) & (spans.most > 0)
    return not both.any() or (bare[both] * HOURS_IN[unit] <= 1.5 * spans.most[both]).mean() >= 0.5


def _plausible(bare: Floats, unit: str, spans: Spans) -> bool:
    typical = np.median(bare[bare > 0][:_EVIDENCE_ROWS]) * HOURS_IN[unit]
    in_minutes = (
        unit == "hours" and (bare > 0).sum() >= 10 and _likeliest(bare, spans) in ("minutes", "seconds")
    )
    in_hours = (
        unit == "minutes" and typical < 5 / 60 and _likeliest(bare, spans) == "hours" and (bare % 1 > 0).any()
    )
    return _fits_within(bare, unit, spans) and not ((in_minutes and typical > 24) or in_hours)


def _likeliest(bare: Floats, spans: Spans) -> str:
    """Most stops last from minutes to hours, and people write minutes as whole numbers."""
    values = bare[bare > 0][:_EVIDENCE_ROWS]
    typical = np.median(values)

    def whole(numbers: Floats) -> bool:
        return bool((np.abs(numbers - np.round(numbers)) < 0.01).mean() >= 0.9)

    if typical < 0.5 and whole(values * 1440) and not whole(values * 60) and not whole(values * 100):
        return "days"  # a time that lost its format in Excel
    in_shifts = (values % 8 == 0).mean() > 0.6
    guess = (
        "seconds" if typical >= 900 else "minutes" if typical >= (14 if whole(values) else 48) else "hours"
    )
    guess = "hours" if in_shifts and typical < 120 else guess
    smaller = [unit for unit in reversed(HOURS_IN) if HOURS_IN[unit] <= HOURS_IN[guess]]
    return next((unit for unit in smaller if _fits_within(bare, unit, spans)), guess)


def _doubtful_unit(column: str, unit: str) -> Message:
    return message(
        "“{column}” was read in {unit}, but its values do not look like it. Check its unit (--unit).",
        column=column,
        unit=UNIT_NAMES[unit],
    )


def zero_notices(column: str, downtime: Floats) -> list[Message]:
    """A production sheet has a row for every day or shift, stop or no stop."""
    zeros = int((downtime == 0).sum())
    notice = message(
        "{zeros} of {rows} failures have 0 in “{column}”. If those rows are not failures, "
        "leave them out (--when COLUMN=0=left_out).",
        zeros=zeros,
        rows=len(downtime),
        column=column,
    )
    return [notice] if zeros > max(2, len(downtime) / 5) else []


def doubtful_number(column: str, value: str, decimal_mark: str) -> Message:
    return message(
        "“{value}” in “{column}” can be read two ways. “{mark}” was taken as the decimal mark.",
        value=value,
        column=column,
        mark=decimal_mark,
    )


def _unreadable(column: str, value: str) -> Message:
    return message(
        "“{value}” in “{column}” is not a duration. Write it like 3.5, 3:30 or 3h30.",
        value=value,
        column=column,
    )


def _impossible(column: str, value: str) -> Message:
    return message(
        "“{value}” in “{column}” is negative or far too long. Correct it.", value=value, column=column
    )
