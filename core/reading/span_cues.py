"""What the other columns say of a column's meaning. Each cue looks at one assignment of the roles."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from core.messages import Message, message
from core.plant.answers import HOURS_IN
from core.reading.cells.durations import read_durations
from core.reading.cells.moments import DAY
from core.reading.cells.numbers import Notation
from core.reading.evidence import RULED_OUT, Evidence, Match
from core.reading.profile import Profile
from core.reading.units import agreement
from core.reading.vocabulary.headers import ideas_of, only_says_planned, words_of

_STARTS, _ENDS = ("down_start", "start", "work_start"), ("down_end", "end", "work_end")
_EVENTS = (*_STARTS, *_ENDS, "date", "came_in", "went_out", "repaired", "year")
_ENOUGH_ROWS = 4
_VAGUE_ASSET = 60
_PAPERWORK_H = 2
_OF_A_TIME = frozenset({"date", "clock", "duration", "hours"})


@dataclass(frozen=True)
class Draft:
    chosen: Mapping[str, Match]
    candidates: list[Match]
    profiles: Mapping[str, Profile]

    def first(self, *roles: str) -> Match | None:
        return next((self.chosen[role] for role in roles if role in self.chosen), None)

    def hours_between(self, first: Match | None, second: Match | None) -> pd.Series:
        """On the sampled rows that have both times."""
        if not (first and second):
            return pd.Series(dtype=float)
        readings = []
        for order in ("dmy", "mdy"):
            earlier, later = (self._seconds(match, order) for match in (first, second))
            readings.append(((later - earlier) / 3600).dropna())
        return max(readings, key=lambda hours: (len(hours), -hours.abs().sum()))

    def _seconds(self, match: Match, order: str) -> pd.Series:
        profile = self.profiles[match.column]
        seconds = profile.moments.days(order) * DAY + np.nan_to_num(profile.moments.seconds)
        found = pd.Series(seconds, profile.cells.index)
        if clock := self.chosen.get(f"{match.role} clock"):
            times = self.profiles[clock.column]
            found += pd.Series(times.moments.seconds, times.cells.index).reindex(found.index).fillna(0)
        return found

    @cached_property
    def spans(self) -> pd.Series:
        """From start to end, where both have a time of day."""
        edges = self.first(*_STARTS), self.first(*_ENDS)
        timed = all(
            each and (self.profiles[each.column].has_times or f"{each.role} clock" in self.chosen)
            for each in edges
        )
        return self.hours_between(*edges) if timed else pd.Series(dtype=float)

    def determines(self, one: str, other: str) -> bool:
        """Whether each value of one column goes with a single value of the other, slips aside."""
        pairs = pd.concat([self.profiles[one].cells, self.profiles[other].cells], axis=1).dropna()
        return 0 < len(pairs.drop_duplicates()) <= 1.05 * pairs[one].nunique()

    def moved(self, match: Match, role: str | None, reason: Message) -> Iterator[Evidence]:
        """The column is not what it was taken for. It is `role`, or else the user's own."""
        for each in self.candidates:
            if each.column == match.column:
                yield Evidence(each.column, each.role, RULED_OUT, reason)
        if role:
            yield Evidence(match.column, role, 70, reason)


def deadlines(draft: Draft) -> Iterator[Evidence]:
    """An end that is always so long after the start was set beforehand."""
    for end in filter(None, map(draft.chosen.get, _ENDS)):
        hours = draft.hours_between(draft.first(*_STARTS, "requested", "date"), end)
        if len(hours) < _ENOUGH_ROWS or all(words_of(end.column)):
            continue
        usual = hours.value_counts().head(max(min(len(hours) // _ENOUGH_ROWS, 4), 1))
        if usual.sum() >= 0.9 * len(hours) and usual.index.min() > 0:
            yield from draft.moved(
                end, "due", message("It is a fixed time after the start, like a deadline.")
            )


def ends_after_closing(draft: Draft) -> Iterator[Evidence]:
    """No work ends long after its order was closed."""
    if (end := draft.first("end")) and (draft.hours_between(draft.first("closed"), end) > 48).mean() > 0.8:
        yield from draft.moved(end, None, message("It is later than the closing of the order."))


def ends_after_the_restart(draft: Draft) -> Iterator[Evidence]:
    """What usually ends well after the machine runs again is the paperwork."""
    if not (restart := draft.first("down_end")) or not (end := draft.first("end")):
        return
    hours = draft.hours_between(restart, end)
    if len(hours) >= _ENOUGH_ROWS and (hours > _PAPERWORK_H).mean() > 0.5:
        reason = message("It is later than the end of the stop.")
        for each in (each for each in draft.candidates if each.role in ("end", "end clock")):
            if ideas_of(each.column) - _OF_A_TIME == ideas_of(end.column) - _OF_A_TIME:
                yield from draft.moved(each, each.role.replace("end", "closed"), reason)


def lengths_against_times(draft: Draft) -> Iterator[Evidence]:
    if not (length := draft.first("downtime")) or not len(draft.spans):
        return
    profile = draft.profiles[length.column]
    stated, spans = read_durations(profile.cells, Notation()), draft.spans.reindex(profile.cells.index)
    in_units = (np.fmax(stated.hours, stated.bare * hours) for hours in HOURS_IN.values())
    if not (spans > 0).any() or max(agreement(hours, spans.to_numpy()) for hours in in_units) >= 0.3:
        return
    ideas = ideas_of(length.column)
    if profile.answers == 1 and profile.distinct == 2 and "stop" in ideas and not ideas & HOURS_IN.keys():
        yield from draft.moved(
            length, "stopped", message("It holds only 1 and 0, whatever the stop's length.")
        )
    elif not (ideas & {"stop", "failure"} or all(words_of(length.column))):
        yield from draft.moved(length, None, message("It does not match the starts and ends."))


def estimates(draft: Draft) -> Iterator[Evidence]:
    """A bare duration is the planner's where it repeats the estimate, or where nothing has an actual date."""
    if not (length := draft.first("downtime")) or ideas_of(length.column) & {"stop", "failure", "actual"}:
        return
    cells, estimate = draft.profiles[length.column].cells, draft.first("estimated_hours")
    repeats = estimate and (draft.profiles[estimate.column].cells.reindex(cells.index) == cells).mean() > 0.8
    is_plan = draft.first("planned_start", "due") and not draft.first(*_EVENTS, "closed")
    if repeats or is_plan:
        reason = message("It is a planned length, and no measure.")
        yield from draft.moved(length, None if estimate else "estimated_hours", reason)


def labour_in_money(draft: Draft) -> Iterator[Evidence]:
    """On an order with no parts, the cost of labour is the whole cost."""
    if (labour := draft.first("labour_hours")) and (cost := draft.first("cost")):
        booked, paid = (draft.profiles[each.column].cells for each in (labour, cost))
        booked = booked[booked.str.contains("[1-9]")]
        if len(booked) >= _ENOUGH_ROWS and (booked == paid.reindex(booked.index)).mean() > 0.25:
            yield from draft.moved(labour, None, message("It is part of the cost."))


def counts_beside_ends(draft: Draft) -> Iterator[Evidence]:
    """A row with its own start and end is one stop."""
    has_both = draft.first(*_STARTS, "came_in") and draft.first(*_ENDS, "went_out")
    if has_both and (count := draft.first("stop_count")) and "failure" not in ideas_of(count.column):
        yield Evidence(count.column, "stop_count", RULED_OUT, message("Each row has one start and one end."))


def kinds_of_cited_orders(draft: Draft) -> Iterator[Evidence]:
    """In a log of stops, a few rows cite an order. Its kind is not the stop's."""
    refs = (draft.profiles[each.column] for each in draft.candidates if each.role == "ref")
    cited = [order.cells.index for order in refs if 0 < order.filled < 0.2]
    for column, profile in draft.profiles.items():
        may_be_kind = cited and ideas_of(column) & {"type", "category"} and not profile.empty
        if may_be_kind and any(profile.cells.index.isin(rows).all() for rows in cited):
            yield Evidence(column, "kind", RULED_OUT, message("It describes the order that a row cites."))


def planned_or_not(draft: Draft) -> Iterator[Evidence]:
    """Beside the kind of work, a column of "Planned" and "Unplanned" says it row by row."""
    if kind := draft.first("kind"):
        for column, profile in draft.profiles.items():
            both = column != kind.column and 1 < profile.distinct <= 4 and len(profile.kind_counts) == 2
            if both and all(map(only_says_planned, profile.cells.unique())):
                yield Evidence(
                    column, "preventive", 60, message("Its values say whether the work was planned.")
                )


def orders_over_notices(draft: Draft) -> Iterator[Evidence]:
    """A list that has more orders than notifications is one of orders."""
    if (ref := draft.first("ref")) and "notice" in ideas_of(ref.column):
        for rival in (each.column for each in draft.candidates if each.role == "ref"):
            if (
                "order" in ideas_of(rival)
                and draft.profiles[rival].distinct > draft.profiles[ref.column].distinct
            ):
                yield Evidence(
                    rival, "ref", 10, message("It tells more rows apart than “{column}”.", column=ref.column)
                )


def constant_assets(draft: Draft) -> Iterator[Evidence]:
    """A column with one value names no machine, where another names several."""
    if (asset := draft.first("asset")) and draft.profiles[asset.column].distinct == 1:
        rivals = (each for each in draft.candidates if each.role == "asset" and each.score >= _VAGUE_ASSET)
        if any(draft.profiles[each.column].distinct > 1 for each in rivals):
            yield Evidence(asset.column, "asset", RULED_OUT, message("It has one value."))


def finer_assets(draft: Draft) -> Iterator[Evidence]:
    """Beside a serial number, a vague designation is the model."""
    if not (asset := draft.first("asset")) or asset.score >= _VAGUE_ASSET:
        return
    for rival in (each.column for each in draft.candidates if each.role == "asset"):
        finer = draft.profiles[rival].distinct > draft.profiles[asset.column].distinct
        repeats = draft.profiles[rival].distinct < len(draft.profiles[rival].cells)
        if finer and repeats and draft.determines(rival, asset.column):
            reason = message("It tells apart the machines that share one “{column}”.", column=asset.column)
            yield Evidence(rival, "asset", 60, reason)


def codes_of_namesakes(draft: Draft) -> Iterator[Evidence]:
    """Where some machines share a name, a code that goes with one name each tells them apart."""
    if not (asset := draft.first("asset")) or "id" in ideas_of(asset.column):
        return
    names = draft.profiles[asset.column]
    for column, codes in draft.profiles.items():
        is_code = "id" in ideas_of(column) and ideas_of(column) <= {"id", "asset", "machine_type"}
        as_full = codes.filled >= 0.98 * names.filled and 2 * codes.distinct < len(codes.cells)
        finer = is_code and as_full and names.distinct + 1 < codes.distinct <= 1.5 * names.distinct
        if finer and draft.determines(column, asset.column):
            reason = message("It tells apart the machines that share one “{column}”.", column=asset.column)
            yield Evidence(column, "asset", asset.score + 1, reason)


def asset_names(draft: Draft) -> Iterator[Evidence]:
    """A code and a name that go one to one are one machine."""
    if not (asset := draft.first("asset")):
        return
    own = draft.profiles[asset.column]
    for column, profile in draft.profiles.items():
        ideas = ideas_of(column)
        names = ideas & {"asset", "machine_type", "designation"} and not ideas & {"type", "category", "id"}
        as_many = profile.distinct >= 0.8 * own.distinct and profile.numbers < 0.5 and profile.length > 1
        if column != asset.column and names and as_many and draft.determines(asset.column, column):
            in_words = profile.cells.str.contains(r"[a-z]{3}").mean()
            reason = message("It goes one to one with “{column}”.", column=asset.column)
            yield Evidence(column, "asset_name", min(asset.score - 6, 70) + 5 * in_words, reason)


SPAN_CUES = (
    *(deadlines, ends_after_closing, ends_after_the_restart, lengths_against_times, estimates),
    *(planned_or_not, orders_over_notices),
    *(labour_in_money, counts_beside_ends, kinds_of_cited_orders, constant_assets),
    *(finer_assets, codes_of_namesakes, asset_names),
)
