"""From the rows of one table to interventions."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from core.messages import Message, counted, message
from core.plant.fields import EDGES, KINDS, PAPERWORK, UNSORTED
from core.reading import kinds
from core.reading.assets import asset_names
from core.reading.cells.moments import DAY
from core.reading.cells.numbers import read_numbers
from core.reading.cells.shapes import Floats, Mask, Rows
from core.reading.cells.text import one_spelling
from core.reading.details import Details
from core.reading.ends import held_ends, without
from core.reading.faults import Faults
from core.reading.lengths import Length, LengthJudge, length_fields, lists_orders, read_length, zero_notices
from core.reading.lines import rows_above, rows_that_go_on
from core.reading.options import ReadOptions
from core.reading.pieces import split_rows
from core.reading.planned import Split
from core.reading.repeats import find_repeats, line_columns
from core.reading.sheets import RecognisedTable
from core.reading.stand_ins import stand_ins
from core.reading.statuses import Statuses, ends_of_states, read_conditions, read_statuses
from core.reading.times import (
    Time,
    Written,
    as_datetimes,
    assemble_times,
    paperwork_times,
    shorten_afternoons,
    stretch_to_stated,
)
from core.reading.totals import titles_and_totals
from core.reading.units import Spans, header_unit
from core.reading.vocabulary.systems import is_listing

# The kind of each of `OUTCOMES`, then of an unsorted row.
_KIND_CODES = np.array([0, 1, 2, 0, 0, 3], np.int8)
_UNREAD_NAMED = 3
_DAILY_SHARE = 0.6  # of all days of all machines: weekends may be missing
_EXPORTED_FLAGS = ("start_is_date", "end_is_date", "ends_recorded")


@dataclass(frozen=True)
class Reading:
    """What one table gave."""

    interventions: pd.DataFrame
    set_aside: pd.DataFrame
    repeated: int
    nameless: int  # of the rows set aside, those that only lack an asset
    sorting: kinds.Sorting
    units: dict[str, str]
    notices: list[Message]
    currency: str | None


class RowReader:
    """Reads every row of a part, a field at a time, and keeps account of those that do not go in."""

    def __init__(
        self,
        part: RecognisedTable,
        written: Written,
        date_order: str | None,
        options: ReadOptions,
        file_name: str,
    ) -> None:
        self.table, self.columns, self.options = part.table, part.recognition.used, options
        self.stand_ins = stand_ins(part.recognition.columns)
        # Why rows are set aside; and what cannot be read in a row, which is kept if it still has a date.
        self.faults, self.unread = Faults(len(self.table.cells)), Faults(len(self.table.cells))
        self.units: dict[str, str] = {}
        self._find_broken_rows()
        self.times = assemble_times(written, date_order or "dmy", self.unread)
        afternoons = 0 if self.columns.get("downtime") else shorten_afternoons(self.times)
        self.paperwork = paperwork_times(self.table.cells, self.columns, date_order)
        self.dated = np.any([time.known for time in (self.start, self.end, *self.paperwork.values())], axis=0)
        self.assets, self.notices = asset_names(
            self.table, self.columns, self.dated, options.asset_name, file_name
        )
        self.notices += [_twelve_hour_clock(afternoons)] if afternoons else []

    @property
    def start(self) -> Time:
        return self.times.start

    @property
    def end(self) -> Time:
        return self.times.end

    def read(self) -> Reading:
        self.faults.add(~self.start.known & ~self.end.known & self.unread.found, self.unread.reasons)
        ran = read_conditions(self.table, self.columns)
        self._end_states(ran)
        lengths = self._lengths()
        split = self._planned_split(lengths.get("downtime"))
        go_on = rows_that_go_on(self.table, self.columns, self.dated)
        self.faults.add(~self.dated & ~go_on, message("It has no date. Add one."))
        nameless = np.asarray(self.assets == "") & ~go_on & ~self.faults.found
        self.faults.add(nameless, message("It names no asset. Add one."))
        is_data = ~self._titles_and_totals(go_on)
        readable = is_data & ~self.faults.found
        above = rows_above(go_on)
        self.faults.add(go_on & ~readable[above], message("It goes on from a row that is set aside."))
        readable &= ~self.faults.found
        of_a_line = line_columns(self.table, self.columns)
        first, tasks = self._repeats(readable & ~go_on, of_a_line)
        first = first[above]
        kept = readable & ~tasks & (first == np.arange(len(first)))

        counts = self._stop_counts()
        sorting = self._sorted(kept, lengths, split, counts, ran)
        downtime = lengths["downtime"].amounts if "downtime" in lengths else None
        closed = self.end.otherwise(self.paperwork.get("closed", self.end)).known
        statuses = read_statuses(self.table, self.columns, closed)
        fields = (
            length_fields(self.table, self.columns, lengths)
            | self._held_ends(sorting, lengths)
            | self._times(statuses, closed, downtime)
        )
        fields |= self._states(sorting, statuses, downtime, kept) | self._unread(kept)
        self._remark_on_lengths(
            downtime, kept & fields["stopped"] & (sorting.outcomes == kinds.CORRECTIVE), kept
        )
        details = Details(self.table, self.columns, first, readable, of_a_line)
        frame = pd.DataFrame(
            {"asset": self.assets, **fields, **details.fields(), **self.table.origin}, copy=False
        )
        frame, notices = split_rows(
            frame if kept.all() else frame[kept], split.length if split else None, counts
        )
        at_fault = is_data & self.faults.found
        return Reading(
            frame,
            self.table.origin[at_fault].assign(reason=self.faults.reasons[at_fault]),
            int(readable.sum() - kept.sum()),
            int((nameless & is_data).sum()),
            sorting,
            self.units,
            [*self.notices, *details.notices, *sorting.notices, *notices],
            details.currency,
        )

    def _end_states(self, ran: Floats | None) -> None:
        if ran is None or self.end.known.any():
            return
        if (ends := ends_of_states(ran, self.start, one_spelling(self.assets).codes)) is not None:
            self.times.down_end = replace(self.start, seconds=ends)
            self.notices.append(
                message("The log has a row for each change of state. A stop ends at its machine's next row.")
            )

    def _stop_counts(self) -> Floats | None:
        columns = self.columns.get("stop_count")
        return read_numbers(self.table.cells[columns[0]], self.table.notation).values if columns else None

    def _sorted(
        self,
        kept: Mask,
        lengths: dict[str, Length],
        split: Split | None,
        counts: Floats | None,
        ran: Floats | None,
    ) -> kinds.Sorting:
        planned = split.planned if split else np.zeros(len(kept), bool)
        sorting = kinds.sort_rows(self.table, self.columns, self.options, kept, planned)
        if split:
            lengths["downtime"] = split.downtime
            sorting.outcomes[split.neither] = kinds.LEFT_OUT
            self.notices += split.notices(self.columns["planned_downtime"][0], kept)
        hours = lengths["downtime"].amounts if "downtime" in lengths else np.full(len(kept), np.nan)
        if counts is not None:
            sorting.outcomes[(counts == 0) & ~(hours > 0)] = kinds.LEFT_OUT
        elif (hours == 0).any() and self._is_daily_sheet(kept):
            sorting.outcomes[hours == 0] = kinds.LEFT_OUT
            self.notices.append(
                message("The log has a row for each day or shift. Those with 0 are no stops.")
            )
        elif (none := kept & (hours == 0) & (self.start.seconds == self.end.seconds)).sum() > kept.sum() / 2:
            sorting.outcomes[none] = kinds.LEFT_OUT  # a log of all the work, with zeros where nothing stopped
            self.notices.append(kinds.kept_running(self.columns["downtime"][0], int(none.sum())))
        for column in self.columns.get("stop_reason", ()):
            running = (self.table.cells[column] == "").to_numpy()
            sorting.outcomes[running] = kinds.LEFT_OUT
            self.notices.append(kinds.kept_running(column, int((running & kept).sum())))
        if ran is not None:
            kinds.by_condition(sorting, ran, self.columns["condition"][0], kept)
        return sorting

    def _is_daily_sheet(self, kept: Mask) -> bool:
        if (
            self.end.known.any()
            or lists_orders(self.columns)
            or is_listing(self.table.columns)
            or not len(days := self.start.seconds[kept & self.start.known] // DAY)
        ):
            return False
        machine_days = pd.DataFrame(
            {"asset": self.assets.codes[kept & self.start.known], "day": days}
        ).drop_duplicates()
        return len(machine_days) >= max(
            5, _DAILY_SHARE * machine_days["asset"].nunique() * (np.ptp(days) + 1)
        )

    def _held_ends(self, sorting: kinds.Sorting, lengths: dict[str, Length]) -> dict[str, Any]:
        if not (columns := self.columns.get("down_end")):
            return {}
        failures = np.isin(sorting.outcomes, (kinds.CORRECTIVE, kinds.EXTRINSIC, kinds.UNSORTED))
        stated = lengths["downtime"].hours if "downtime" in lengths else None
        held, asked = held_ends(columns[0], self.stand_ins, self.start, self.end, failures, stated)
        ends, header = (
            self.end.seconds,
            pd.Series(columns[0], self.table.cells.index, dtype="str") if asked.any() else None,
        )
        self.times.down_end = without(self.times.down_end, held)
        if "closed" in self.paperwork:  # which needs no copy
            held = asked | (held & (ends != self.paperwork["closed"].seconds))
        kept = {"held_end": as_datetimes(np.where(held, ends, np.nan))} if held.any() else {}
        return kept if header is None else kept | {"end_column": header.where(asked)}

    def _remark_on_lengths(self, downtime: Floats | None, failures: Mask, kept: Mask) -> None:
        if downtime is not None and not self.end.known.any():
            self.notices += zero_notices(self.columns["downtime"][0], downtime[failures])
        if (
            downtime is None
            and (untimed := kept & self.start.is_date & self.end.known & ~self.end.is_date).any()
        ):
            self.notices.append(_untimed_starts(int(untimed.sum())))

    def _find_broken_rows(self) -> None:
        self.faults.add(
            self.table.overflowing,
            message(
                "It has more cells than the header, so they may be shifted. "
                "Put quotes around any text that holds the separator."
            ),
        )
        self.faults.add(
            self.table.cut_short, message("The file stops in the middle of this row. Export it again.")
        )

    def _lengths(self) -> dict[str, Length]:
        judge = LengthJudge(
            self.table, self.columns, self.options, self.times, self.paperwork, self.assets, self.stand_ins
        )
        lengths, notices = judge.lengths(self.unread)
        self.notices += notices
        self.units = {name: length.unit for name, length in lengths.items() if length.unit}
        if "downtime" in lengths:
            stretch_to_stated(self.times, lengths["downtime"].hours)
        return lengths

    def _unread(self, kept: Mask) -> dict[str, Any]:
        if not len(rows := np.flatnonzero(self.unread.found & kept)):
            return {}
        self.notices.append(
            counted(
                "{count} row has a time or a length that makes no sense. It is kept without it.",
                "{count} rows have a time or a length that makes no sense. They are kept without it.",
                len(rows),
            )
        )
        self.notices += [
            message(
                "Row {row}: {reason}",
                row=str(self.table.origin["row"].iloc[row]),
                reason=self.unread.reasons[row],
            )
            for row in rows[:_UNREAD_NAMED]
        ]
        return {"unread": pd.Series(self.unread.cells, self.table.cells.index, dtype="str")}

    def _planned_split(self, downtime: Length | None) -> Split | None:
        if downtime is None or not (columns := self.columns.get("planned_downtime")):
            return None
        # Two columns side by side share their unit, unless a header says otherwise.
        unit = (
            None
            if header_unit(columns[0])
            else self.units.get("downtime", self.options.units.get("downtime"))
        )
        spans = Spans.between(self.start, self.end)
        length = read_length(self.table, columns, (), unit, spans, self.unread)
        self.notices += length.notices
        return Split.of(downtime, length, self.end.known)

    def _titles_and_totals(self, go_on: Mask) -> Mask:
        found = titles_and_totals(self.table, self.columns, self.assets, self.dated | go_on)
        if skipped := self.table.origin["row"][found].head(10).astype(str).tolist():
            self.notices.append(
                counted(
                    "{count} row was taken for a title, a note or a total: row {rows}.",
                    "{count} rows were taken for titles, notes or totals, such as rows {rows}.",
                    found.sum(),
                    rows=skipped,
                )
            )
        return found

    def _repeats(self, readable: Mask, own: list[str]) -> tuple[Rows, Mask]:
        if self.options.keep_repeats or is_listing(self.table.columns):
            return np.arange(len(readable)), np.zeros(len(readable), bool)
        first, tasks, notices = find_repeats(self.table, self.columns, self.times, self.assets, readable, own)
        self.notices += notices
        return first, tasks

    def _times(self, statuses: Statuses, closed: Mask, downtime: Floats | None) -> dict[str, Any]:
        # An order that is done, with no date for the work, is a stop on the day it was asked for.
        has_work = statuses.done | closed | (False if downtime is None else downtime > 0)
        undated = ~self.start.known & ~self.end.known & has_work
        for name in PAPERWORK if undated.any() else ():
            if name in self.paperwork:
                self.times.down_start = self.times.down_start.otherwise(
                    without(self.paperwork[name], ~undated)
                )
        times = {name: getattr(self.times, name) for name in EDGES} | self.paperwork
        fields: dict[str, Any] = {
            name: as_datetimes(time.seconds) for name, time in times.items() if time.known.any()
        }
        fields |= {"first_due": fields["due"]} if "due" in fields else {}
        fields["start_is_date"] = self.start.is_date & self.start.known
        if is_listing(self.table.columns):
            fields["start_is_date"] |= (self.start.seconds % DAY == 0) & ~self.end.known
        fields["end_is_date"] = self.end.is_date & self.end.known
        # An order that is done, or whose end could not be read, is not left open.
        measured = (self.start.known & self.end.known).any()
        fields["ends_recorded"] = ~self.unread.found & measured & (self.end.known | ~(statuses.done | closed))
        if not np.isnan(offset := self.start.otherwise(self.end).offset).all():
            fields["utc_offset"] = offset
        for name in (*_EXPORTED_FLAGS, "confirmed"):
            if name in self.table.cells and self.table.find("down_start"):
                fields[name] = kinds.ticked(self.table, (name,))
        if "utc_offset" in self.table.cells and "utc_offset" not in fields:
            fields["utc_offset"] = read_numbers(self.table.cells["utc_offset"], self.table.notation).values
        return fields

    def _states(
        self, sorting: kinds.Sorting, statuses: Statuses, downtime: Floats | None, kept: Mask
    ) -> dict[str, Any]:
        flag = self.columns.get("stopped", ())
        stopped = kinds.stopped_rows(self.table, flag, np.zeros(len(kept)) if downtime is None else downtime)
        if flag:
            self.notices += kinds.stopped_notices(flag[0], int((kept & ~stopped).sum()), int(kept.sum()))
        cancelled = statuses.cancelled
        if (cancelled & kept).any():
            self.notices.append(
                counted(
                    "{count} order is cancelled or deleted, and counts in no figure.",
                    "{count} orders are cancelled or deleted, and count in no figure.",
                    (cancelled & kept).sum(),
                )
            )
        outcomes = sorting.outcomes if sorting.of_the_work is None else sorting.of_the_work
        return {
            "kind": pd.Categorical.from_codes(_KIND_CODES[outcomes], (*KINDS, UNSORTED)),
            **({} if sorting.site_kinds is None else {"site_kind": sorting.site_kinds}),
            **({} if sorting.taken_for_failures is None else {"no_kind": sorting.taken_for_failures}),
            "stopped": stopped & (sorting.outcomes != kinds.LEFT_OUT),
            "extrinsic": kinds.ticked(self.table, self.columns.get("extrinsic", ()))
            | (sorting.outcomes == kinds.EXTRINSIC),
            "cancelled": cancelled,
            **statuses.fields,
        }


def _twelve_hour_clock(count: int) -> Message:
    return counted(
        "The times look like a 12-hour clock, so {count} row such as 11:30 to 1:00 ends the same day. "
        "Write 13:00 or 1:00 PM to be sure.",
        "The times look like a 12-hour clock, so {count} rows such as 11:30 to 1:00 end the same day. "
        "Write 13:00 or 1:00 PM to be sure.",
        count,
    )


def _untimed_starts(count: int) -> Message:
    return counted(
        "{count} stop has a time for its end but not for its start, so its length is not known.",
        "{count} stops have a time for their end but not for their start, so their lengths are not known.",
        count,
    )
