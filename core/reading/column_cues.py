"""The evidence that each column gives by itself: its header, and its values."""

import re
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

import numpy as np

from core.messages import message
from core.reading.evidence import LEAST_SCORE, Evidence
from core.reading.profile import Profile
from core.reading.vocabulary.headers import OF_AN_INSTANT, ColumnRole, ideas_of, words_of

# A header that scores this much needs little support from its values: "Work type", "Work order".
_PLAIN = 85
# With fewer rows, times of day may all fall early by chance.
_ENOUGH_TO_SPREAD = 20
_MOST = 0.6
FEW_KINDS = 12  # of two columns of codes, the one with fewer is the easier to answer for
# A running mean, or one trade's share, gives way to a plain length.
_NOT_THE_WHOLE = frozenset({"mean", "craft"})
_DURATION_IDEAS = frozenset({"duration", "hours", "minutes"})
_OF_A_CODE = frozenset({"id", "status", "type", "category"})
_NEAR_DAYS = 366


_BY_HEADER, _BY_VALUES = message("Its header says so."), message("Its values fit.")


def header_cues(profiles: Mapping[str, Profile], roles: Iterable[ColumnRole]) -> Iterator[Evidence]:
    """What each header names, and how far the values under it bear that out."""
    paired, dated = _paired_clocks(profiles), _dated_columns(profiles)
    for role in roles:
        for column, profile in profiles.items():
            if (score := role.score(column)) >= LEAST_SCORE - 10:
                named = _Named(score, role.name, column)
                if role.holds == "moment":
                    borne_out = _as_moment(named, profile, column in paired, column in dated)
                else:
                    borne_out = _with_values(named, role.holds, profile, column in paired)
                yield Evidence(column, borne_out.role, score, _BY_HEADER)
                yield Evidence(column, borne_out.role, borne_out.score - score, _BY_VALUES)


class _Named(NamedTuple):
    score: float
    role: str
    column: str


def _paired_clocks(profiles: Mapping[str, Profile]) -> set[str]:
    """Headers like "Failure time" that their neighbours show to be times of day, not durations."""
    ideas = {column: ideas_of(column) for column in profiles}
    clocks = [name for name in profiles if "clock" in ideas[name] and profiles[name].clocks > 0.9]
    lone_end = any(ideas[name] & {"end", "restart"} for name in clocks) and not any(
        "start" in found for found in ideas.values()
    )
    subjects_of_dates = {found - {"date"} for found in ideas.values() if "date" in found}
    paired = set()
    for name in clocks:
        subject, profile = ideas[name] - {"clock", "duration", "hours"}, profiles[name]
        few = len(profile.cells) < _ENOUGH_TO_SPREAD
        before_an_end = lone_end and subject <= {"failure", "stop"} and (few or profile.spread_over_the_day)
        beside_its_date = (
            subject in subjects_of_dates and few and np.nanmax(profile.moments.seconds) >= 6 * 3600
        )
        if subject and (before_an_end or beside_its_date):
            paired.add(name)
    return paired


def _dated_columns(profiles: Mapping[str, Profile]) -> set[str]:
    """Under "Due", 45721 may be an amount: it is a day only if it falls among the file's other dates."""
    spans = {name: profile.span for name, profile in profiles.items() if profile.dates > 0}
    sure = {
        name
        for name in spans
        if not profiles[name].is_bare_numbers or ideas_of(name) & {"date", *OF_AN_INSTANT}
    }
    near = [spans[name] + (-_NEAR_DAYS, _NEAR_DAYS) for name in sure]
    return sure | {
        name
        for name, (first, last) in spans.items()
        if profiles[name].dates > 0.9 and any(low <= first and last <= high for low, high in near)
    }


def _with_values(match: _Named, holds: str, profile: Profile, paired: bool) -> _Named:
    if profile.empty:
        # It keeps its role, for the day it is filled, unless another column has the values.
        return _Named(
            0 if holds in ("flag", "name", "unit") else min(match.score / 2, 45), match.role, match.column
        )
    return _Named(match.score * _fit(match, holds, profile, paired), match.role, match.column)


def _fit(match: _Named, holds: str, profile: Profile, paired: bool) -> float:
    ideas = ideas_of(match.column)
    is_dates = profile.dates > _MOST and not profile.moments.numeric.any()
    match holds:
        case "duration":
            flag = profile.answers == 1 and not _is_length(ideas, profile)
            clock = may_be_clock(match.column) and (profile.spread_over_the_day or paired)
            repair = match.role == "downtime" and "repair" in ideas and "stop" not in ideas
            if flag or is_dates or profile.durations < 0.4 or (repair and len(words_of(match.column)) == 1):
                return 0
            return 0.6 if clock else 0.95 if ideas & _NOT_THE_WHOLE else 1
        case "flag":
            # Under "Task", 1 is the task's number. And an unknown word may turn "Failure" into any question.
            numbers = match.role == "is_task" and profile.numbers > 0 and "flag" not in ideas
            plain = ideas & {"stop", "preventive", "corrective"} or all(words_of(match.column))
            unknown = match.role in ("stopped", "preventive") and not plain
            return float(profile.answers > 0.9 and not (_is_length(ideas, profile) or numbers or unknown))
        case "number":
            return float(profile.numbers > _MOST)
        case "unit":
            return float(profile.units > 0.9)
        case "kind":
            if profile.kinds >= 0.3:
                return 1 + profile.kinds / 4
            if profile.names_preventive:  # among trades, say
                return 1.25
            if match.score < _PLAIN:  # a bare "Type" over a few codes, such as T1 and T4
                fewest = 1 if "order" in ideas else 2
                return 0.7 * (fewest <= profile.distinct <= 12 and profile.codes > _MOST)
            harder = profile.distinct > FEW_KINDS or profile.filled < 0.9
            return 0.9 * (profile.distinct <= 60) - 0.15 * harder
        case "name":
            sentences = profile.length > 25 and profile.distinct > max(20, 0.7 * len(profile.cells))
            units = profile.units > 0.9 and "unit" in ideas
            figures = profile.numbers > 0.9 and _heads_figures(match.column, profile)
            yes_or_no = profile.answers == 1 and (profile.length > 1 or not all(words_of(match.column)))
            if is_dates or units or figures or yes_or_no:
                return 0
            obscure = profile.filled <= 0.3 or "record_key" in ideas
            return (0.6 if sentences else 1) * (0.8 if obscure else 1)
        case "ref":
            # An order number is seldom on more than a few rows, unlike the code of a type or a place.
            varied = profile.distinct / len(profile.cells) >= (0.1 if match.score >= _PLAIN else 0.7)
            # A count from 1 starts again in the next export, where it would overwrite other interventions.
            if match.score < _PLAIN and profile.cells.head(3).tolist() in (["0", "1", "2"], ["1", "2", "3"]):
                return 0
            return float(varied and not is_dates and profile.length < 40)
        case "label":
            return 1
        case "text":
            yes_or_no = profile.answers == 1 and profile.numbers < 1
            return (
                0
                if is_dates or yes_or_no
                else 0.7
                if profile.numbers > 0.9
                else 1
                if profile.filled > 0.3
                else 0.95
            )
    return float(not is_dates)


def _heads_figures(header: str, profile: Profile) -> bool:
    """Over numbers, "Press 1", "Units lost", "Machine hours" and "Motor current" head no list of machines."""
    ideas = ideas_of(header)
    numbers_the_rows = "line" in ideas and profile.distinct == len(profile.cells) >= _ENOUGH_TO_SPREAD
    if numbers_the_rows or re.search(r"\d", header):
        return True
    if ideas & {"id", "name"} or len(words_of(header)) == 1:
        return False
    if ideas & _DURATION_IDEAS:
        return True
    return ("unit" in ideas and "asset" not in ideas) or profile.cells.str.contains(
        r"[.,]\d*[1-9]"
    ).mean() > 0.5


def _is_length(ideas: frozenset[str], profile: Profile) -> bool:
    """Whether ones and zeros are hours: under "Downtime (h)" they are, under "Downtime" seldom."""
    if profile.numbers < 1 or "flag" in ideas or not ideas & _DURATION_IDEAS:
        return False
    return bool(ideas & {"hours", "minutes"}) or len(profile.cells) < 8 or profile.distinct == 1


def may_be_clock(header: str) -> bool:
    """`Stop time` and `Downtime start` may be a time of day; `Downtime` and `Stop duration` may not."""
    names_one_edge = len(ideas_of(header) & {"start", "end"}) == 1
    return all(
        "clock" in word or (names_one_edge and "stop" in word)
        for word in words_of(header)
        if word & _DURATION_IDEAS
    )


def _may_be_a_measure(header: str, profile: Profile) -> bool:
    """Under "Start", 130 is half past one. Under "Start level" it is not, unless padded like a clock."""
    if profile.cells.str.contains(r"[1-9][.,]\d{3}").any():
        return True
    ideas = ideas_of(header)
    of_something_else = "clock" not in ideas and bool(ideas & _OF_A_CODE or not all(words_of(header)))
    return of_something_else and not profile.cells.str.fullmatch(r"\d{4}|\d{6}|0[.,]\d{4,}").all()


def _as_moment(match: _Named, profile: Profile, paired: bool, dated: bool) -> _Named:
    ideas = ideas_of(match.column)
    marks_an_instant = bool(ideas & OF_AN_INSTANT)
    score, role = match.score, match.role
    if profile.no_moment:
        role += " clock" if "clock" in ideas and "date" not in ideas else ""
        return _Named(
            41 if marks_an_instant and score >= 80 and "start" not in role else 0, role, match.column
        )
    numeric = profile.is_bare_numbers
    if profile.dates >= 0.4 or (profile.dates > 0 and "date" in ideas and profile.clocks == 0):
        return _Named(
            (score + 2 * profile.has_times - 8 * (profile.filled < 0.3)) * dated, role, match.column
        )
    if profile.clocks + profile.dates < _MOST or not may_be_clock(match.column):
        return _Named(0, role, match.column)
    if marks_an_instant and not (numeric and _may_be_a_measure(match.column, profile)):
        return _Named(score, f"{role} clock", match.column)
    only_a_clock = all(word & _DURATION_IDEAS <= {"hours"} for word in words_of(match.column))
    plausible = only_a_clock or profile.spread_over_the_day or len(words_of(match.column)) == 1
    if numeric:
        plausible = "clock" in ideas and bool(profile.cells.str.fullmatch(r"\d{6}|0[.,]\d{4,}|0").all())
    plausible |= paired
    return _Named(score + 4 if plausible and "date" not in ideas else 0, f"{role} clock", match.column)
