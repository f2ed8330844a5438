"""A start and an end written in one cell, such as `08:00-10:30` or `de 8h à 10h30`."""

import re
from dataclasses import replace

from core.reading.table import Table
from core.reading.vocabulary.headers import ideas_of

_CLOCK = r"\d{1,2}(?:[:.]\d\d(?::\d\d)?|h(?:\d\d)?)(?: ?[ap]m)?"
_RANGE = rf"(?i)^(?:from |de )?({_CLOCK}) ?(?:-|–|/|to|à|a|bis) ?({_CLOCK})$"
_TIME_IDEAS = frozenset({"clock", "duration", "start", "end"})
_HALVES = ("Start time", "End time")


def with_ranges_split(table: Table) -> Table:
    """The table with two columns in place of such a one. A shift's hours are not a stop's."""
    for column in table.columns:
        ideas = ideas_of(column)
        if not ideas & _TIME_IDEAS or ideas & {"period", "planned"}:
            continue
        sample = list(filter(None, table.sample[column].tolist()))
        if 2 * sum(bool(re.match(_RANGE, cell)) for cell in sample) <= len(sample):
            continue
        if any("start" in ideas_of(other) for other in table.columns if other != column):
            break
        written, cells = table.cells[column], table.cells.drop(columns=[column, _HALVES[1]], errors="ignore")
        start, end = (written.str.replace(_RANGE, half, regex=True) for half in (r"\1", r"\2"))
        for shift, half in enumerate((start, end.where(start != written, ""))):
            cells.insert(table.columns.index(column) + shift, _HALVES[shift], half)
        return replace(table, cells=cells)
    return table
