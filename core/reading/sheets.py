"""Which sheets of a file hold the log.

Those that continue it are read together, even with other columns. Pivots, plans, lists of equipment, working
copies and hidden sheets are left out, and listed.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from core.messages import Message, message, refusal
from core.plant.fields import DURATIONS, EDGES
from core.reading.cells.moments import DAY, read_moments
from core.reading.containers.sheet import Sheet
from core.reading.containers.source import Source
from core.reading.ditto import with_dittos
from core.reading.evidence import Evidence
from core.reading.header_lines import is_unnamed
from core.reading.layouts import layout_key
from core.reading.options import NO_OPTIONS, ReadOptions
from core.reading.ranges import with_ranges_split
from core.reading.recognition import Recognition, recognise
from core.reading.table import Table, find_table, stack
from core.reading.vocabulary import fold
from core.reading.vocabulary.headers import header_key, ideas_of


@dataclass(frozen=True, eq=False)
class RecognisedTable:
    """The sheets that share one set of headers."""

    table: Table
    recognition: Recognition

    def has(self, *fields: str) -> bool:
        return any(self.recognition.used.get(name) for name in fields)

    @property
    def layout(self) -> str:
        return layout_key(_headers(self.table))

    @property
    def has_lengths(self) -> bool:
        return self.has(*DURATIONS) or (
            self.has("down_start", "work_start") and self.has("down_end", "work_end")
        )

    @property
    def is_summary(self) -> bool:
        figures = sum("statistic" in ideas_of(column) for column in self.table.columns)
        return 4 * figures >= len(self.table.columns)

    @property
    def is_register(self) -> bool:
        """A list of equipment: it has dates of purchase or of end of life, and names no machine twice."""
        lives = any(ideas_of(column) & {"commissioning", "retirement"} for column in self.table.columns)
        named = self.table.profiles[
            (self.recognition.columns.get("asset") or self.table.columns)[-self.has("asset")]
        ]
        return lives and named.distinct == len(named.cells) > 1

    @property
    def merit(self) -> tuple[bool | int, ...]:
        dated = self.recognition.dated
        return (
            dated and not self.table.cells.empty,
            not self.recognition.guessed_dates,
            not (self.is_summary or self.is_register),
            self.has("asset"),
            not self.table.sheets[0].hidden,
            self.has_lengths,
            len(self.table.cells) * len(self.recognition.columns),
        )


def log_parts(source: Source, options: ReadOptions) -> tuple[list[RecognisedTable], list[Message]]:
    """The parts of the log, the main one first."""
    found = tables_of(chosen_sheets(source, options.sheets))
    tables = [with_ranges_split(table).fixed(options.cell_fixes) for table in found]
    layouts: dict[tuple[frozenset[str], bool], list[Table]] = {}
    for table in tables:
        hidden = table.sheets[0].hidden and not options.sheets
        layouts.setdefault((_headers(table), hidden), []).append(table)
    stacked = list(map(stack, layouts.values()))
    options = _without_merged_columns(stacked, options)
    parts = [recognised(table, options) for table in stacked]
    main, *others = sorted(parts, key=lambda part: part.merit, reverse=True)
    if options.sheets:
        return [main, *others], []
    for place, other in enumerate(others):
        is_fuller = other.merit[:6] >= main.merit[:6] and len(other.table.cells) > len(main.table.cells)
        if is_fuller and _repeats(other, main) and _repeats(main, other):
            main, others[place] = other, main
    kept = [main]
    for part in others:
        if _continues(main, part) and not any(_repeats(earlier, part) for earlier in kept):
            kept.append(part)
    skipped = [name for part in others if part not in kept for name in part.table.sheet_names]
    if not skipped:
        return kept, []
    notice = message(
        "The log was read from: {read}. These sheets were left out: {skipped}. "
        "Choose the sheets to change that.",
        read=[name for part in kept for name in part.table.sheet_names],
        skipped=skipped,
    ).settled_by(sheet="NAME")
    return kept, [notice]


def recognised(table: Table, options: ReadOptions, objections: Sequence[Evidence] = ()) -> RecognisedTable:
    recognition = recognise(table, options, objections)
    table, notices = with_dittos(table, recognition.used)
    recognition.notices += notices
    return RecognisedTable(table, recognition)


def _without_merged_columns(tables: list[Table], options: ReadOptions) -> ReadOptions:
    """A confirmed reading lists each sheet's column for a field: those are alternatives, not to be joined."""
    if len(tables) == 1 or not options.columns:
        return options
    unaided = [recognise(table, replace(options, columns={})).columns for table in tables]

    def is_merged(name: str, columns: tuple[str, ...]) -> bool:
        own = {found[name] for found in unaided if found.get(name) and {*found[name]} <= {*columns}}
        return bool(own) and {column for group in own for column in group} == {*columns}

    said = {name: columns for name, columns in options.columns.items() if not is_merged(name, columns)}
    return replace(options, columns=said)


def chosen_sheets(source: Source, names: Iterable[str]) -> list[Sheet]:
    by_name = {fold(sheet.name): sheet for sheet in source.sheets} | {s.name: s for s in source.sheets}
    chosen = {}
    for name in names if source.sheet_names != ("",) else ():
        if not (sheet := by_name.get(name) or by_name.get(fold(name))):
            raise refusal(
                "There is no sheet “{name}”. Choose among: {names}.", name=name, names=source.sheet_names
            )
        chosen[sheet.name] = sheet
    return list(chosen.values() or source.sheets)


def tables_of(sheets: Iterable[Sheet]) -> list[Table]:
    tables = list(filter(None, map(find_table, sheets)))
    if not tables:
        raise refusal("The file is empty. Export the log again.")
    return tables


def _headers(table: Table) -> frozenset[str]:
    named = [column for column in table.columns if not is_unnamed(column)]
    return frozenset(map(header_key, named or table.columns))


def _continues(main: RecognisedTable, other: RecognisedTable) -> bool:
    """More of the same log under other headers, rather than a pivot, a plan or a list of parts."""
    fields, other_fields = set(main.recognition.columns), set(other.recognition.columns)
    alike = len(fields & other_fields) >= 0.75 * len(fields)
    return other.merit[:5] >= main.merit[:5] and (other.has_lengths if main.has_lengths else alike)


def _repeats(earlier: RecognisedTable, other: RecognisedTable) -> bool:
    """A working copy of the log: most of its events are already there."""
    by_time = all(part.table.profiles[_dated_by(part)[-1]].has_times for part in (earlier, other))
    known, offered = (
        _events(part, by_time and not (earlier.has("asset") and other.has("asset")))
        for part in (earlier, other)
    )
    return 2 * len(known & offered) > len(offered)


def _dated_by(part: RecognisedTable) -> Sequence[str]:
    """The first holds the day, and the last the time of day, if there is one."""
    return next(filter(None, map(part.recognition.used.get, EDGES)), part.table.columns[:1])


def _events(part: RecognisedTable, by_time: bool) -> set[tuple[str, float]]:
    """Each row's asset and day, however that is written; or its time alone."""
    cells, (day, *clock) = part.table.cells, _dated_by(part)
    moments = read_moments(cells[day])
    seconds = (read_moments(cells[clock[-1]]) if clock else moments).seconds
    days = min(map(moments.days, ("dmy", "mdy")), key=lambda days: np.isnan(days).sum())
    times = days * DAY + np.nan_to_num(seconds) // 60 * by_time
    named = part.has("asset") and not by_time
    assets = cells[part.recognition.columns["asset"][-1]].tolist() if named else [""] * len(cells)
    return {event for event in zip(assets, times.tolist(), strict=True) if not math.isnan(event[1])}


def layout_of(source: Source, options: ReadOptions = NO_OPTIONS) -> str:
    """A key that next week's export shares with this one, whatever its rows and the order of its columns."""
    parts, _ = log_parts(source, options)
    return parts[0].layout
