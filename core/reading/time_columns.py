"""Which columns make each of a row's times.

A time may be one column, a date and a time, or a year, a month and a day. Of `Date in` and `Date out`, or
`Time on` and `Time off`, the earlier is the start. A date with only a finish time is the stop's end. `UTC` in
a header is the times' zone.
"""

from collections.abc import Mapping

import numpy as np

from core.plant.fields import EDGES
from core.reading.cells.moments import DAY
from core.reading.evidence import Match
from core.reading.fields import mapped_columns
from core.reading.profile import Profile
from core.reading.value_cues import columns_of_dates, date_in_three_columns
from core.reading.vocabulary.headers import ideas_of, words_of

OF_THE_ORDER = ("requested", "closed", "due", "planned_start", "order_end")
TIME_ROLES = (
    *(*EDGES, *OF_THE_ORDER, "start", "end", "date"),
    *("came_in", "went_out", "repaired", "year", "month", "day"),
)
_ENDS = ("end", "down_end", "work_end")
_OF_A_STOP = frozenset({"stop", "failure", "restart"})
Columns = dict[str, tuple[str, ...]]  # by field
Profiles = Mapping[str, Profile]


def settle_times(chosen: Mapping[str, Match], given: Columns, profiles: Profiles) -> tuple[Columns, bool]:
    """The columns of each time, dates first; and whether the date was found by its look alone."""
    found = {
        role: tuple(chosen[slot].column for slot in (role, f"{role} clock") if slot in chosen)
        for role in TIME_ROLES
    }
    if all(found[part] for part in ("year", "month", "day")) and "date" not in chosen:
        found["date"] = found["year"] + found["month"] + found["day"] + found["date"]
    _place_stay(found, profiles)
    _stop_may_be_the_end(found, profiles)
    _place_repair_date(found)
    for plain, stop, work in (("start", "down_start", "work_start"), ("end", "down_end", "work_end")):
        _place(found, plain, stop, work, profiles)
    kept = (*EDGES, *OF_THE_ORDER)
    found |= {name: given[name] for name in kept if name in given}
    _date_the_start(found, given, profiles)
    found |= {name: () for name in OF_THE_ORDER if name not in given and not _date_of(found[name], profiles)}

    taken = {match.column for match in chosen.values()} | mapped_columns(given)
    unclaimed = columns_of_dates({name: profile for name, profile in profiles.items() if name not in taken})
    by_look = not any(_date_of(found[name], profiles) for name in kept) and "down_start" not in given
    if by_look and (day := (unclaimed.pop(0),) if unclaimed else date_in_three_columns(profiles)):
        found["down_start"] = (*day, *found["down_start"])
    elif by_look and not given.keys() & set(EDGES):
        return {}, False
    if "down_start" not in given:
        _time_the_start(found, given, unclaimed, profiles)
    _set_doubtful_end_apart(found, given, unclaimed, profiles)
    if not any(
        found[name] for name in ("down_start", "work_start", "down_end", "requested")
    ) and not given.keys() & set(EDGES):
        found["down_end"], found["work_end"] = found["work_end"], ()
    return {name: found[name] for name in kept if found[name] or name in given}, by_look


def _date_of(columns: tuple[str, ...], profiles: Profiles) -> tuple[str, ...]:
    """Those that hold the date: one, or a year, a month and a day."""
    return tuple(column for column in columns if len(columns) > 2 or profiles[column].dates > 0)[:3]


def _date_the_start(found: Columns, given: Columns, profiles: Profiles) -> None:
    """A plain `Date` is the start, or lends its day to one that is only a time. A plain `Time` likewise."""
    start = "down_start" if found["down_start"] or not found["work_start"] else "work_start"
    day, request = (_date_of(found[role], profiles) for role in ("date", "requested"))
    clock = () if day else found["date"]

    def lacks_time(role: str) -> bool:
        return len(found[role]) == 1 and not profiles[found[role][0]].has_times and role not in given

    if found[start] and not _date_of(found[start], profiles):
        lenders = (
            _date_of(found[role], profiles) for role in ("date", "requested", "planned_start", "work_start")
        )
        found[start] = next(filter(None, lenders), ()) + found[start]
    elif found[start]:
        found[start] += clock if lacks_time(start) else ()
    elif day and start not in given:
        called_at = found["requested"] if lacks_time("date") and not request else ()
        found[start] = found["date"] + called_at
        if not (found["requested"] or given.keys() & set(EDGES)):
            _date_goes_with_a_lone_end(found, profiles)
    elif dated := next((role for role in ("requested", "planned_start") if found[role]), None):
        found[dated] += clock if lacks_time(dated) else ()


def _time_the_start(found: Columns, given: Columns, unclaimed: list[str], profiles: Profiles) -> None:
    """Beside a bare day, an unknown time on that day starts the stop, if another or a given end follows."""
    ends = [given[role] for role in ("down_end", "order_end") if given.get(role)]
    day, timed = found["down_start"], [*((name,) for name in unclaimed if profiles[name].has_times), *ends]
    has_own_end = any(found[role] for role in ("down_end", "work_end") if role not in given)
    if len(day) != 1 or profiles[day[0]].has_times or len(timed) != 2 or has_own_end:
        return
    days, times = _instants(day, profiles), _instants(timed[0], profiles)
    on_the_day = np.mean([0 <= times.get(row, -1) - midnight < DAY for row, midnight in days.items()])
    if on_the_day > 0.9 and _order(timed[0], timed[1], profiles) > 0.9:
        found["down_start"] = timed[0]


def _set_doubtful_end_apart(found: Columns, given: Columns, unclaimed: list[str], profiles: Profiles) -> None:
    """An end is the `order_end`, which must earn its use, unless it is plainly the stop's or the work's."""
    if given.keys() & {"down_end", "work_end", "order_end"}:
        return
    start = found["down_start"] or found["work_start"]
    role = "down_end" if found["down_end"] else "work_end"
    if not found[role] and not found["closed"]:
        later = (
            name
            for name in unclaimed
            if not ideas_of(name) and _order(start or found["requested"], (name,), profiles) > 0.9
        )
        found["order_end"] = tuple(later)[:1]
    elif found[role] and not (start and found["down_end"] and found["work_end"]):
        header = found[role][0]
        # A plain "Date" may be the request's as well.
        plain_date = len(start) == 1 and ideas_of(start[0]) <= {"date"} and _date_of(found[role], profiles)
        after_request = (plain_date if start else found["requested"]) and not ideas_of(header) & _OF_A_STOP
        unknown = start and words_of(header).count(frozenset()) > words_of(start[0]).count(frozenset())
        if after_request or (unknown and _date_of(found[role], profiles)):
            found["order_end"], found["down_end"], found["work_end"] = found[role], (), ()


def _place(found: Columns, plain: str, stop: str, work: str, profiles: Mapping[str, Profile]) -> None:
    """A bare `Start` is the stop's, unless another column is; it may also complete a date with its time."""

    def kinds(role: str) -> set[bool]:
        return {profiles[column].dates > 0 for column in found[role]}

    if not found[plain]:
        return
    for role in (stop, work):
        timed = any(profiles[column].has_times and profiles[column].dates for column in found[role])
        if found[role] and not kinds(role) & kinds(plain) and not timed:
            found[role] = tuple(
                sorted(found[role] + found[plain], key=lambda name: profiles[name].dates == 0)
            )
            return
    only_a_day = len(found[stop]) == 1 and not ideas_of(found[stop][0]) & {plain, "restart"}
    if not found[stop] or (only_a_day and not profiles[found[stop][0]].has_times):
        found[stop] = found[plain]
    elif not found[work]:
        found[work] = found[plain]


def _place_stay(found: Columns, profiles: Mapping[str, Profile]) -> None:
    """`Date in` and `Date out` are a start and an end, and so is a departure after an arrival."""

    def has_date(*roles: str) -> bool:
        return any(profiles[column].dates > 0 for role in roles for column in found[role])

    came_in, went_out = found["came_in"], found["went_out"]
    in_service = "commissioning" in ideas_of(" ".join(went_out))
    if in_service:  # the machine's birthday, unless it follows the stop
        if _order(found["down_start"], went_out, profiles) > 0.8 and not has_date(*_ENDS):
            found["down_end"] = went_out + found["down_end"]
        went_out = ()
    if came_in and went_out and not has_date("start", *_ENDS):
        found["start"], found["end"] = (came_in + found["start"])[:2], (went_out + found["end"])[:2]
    elif went_out and found["work_start"] and not any(found[role] for role in _ENDS):
        found["work_end"] = went_out
    elif (came_in or went_out) and len(found["date"]) < 2 and not has_date("date", "requested"):
        found["date"] = ((came_in or went_out) + found["date"])[:2]
    start, end = found["start"], found["end"]
    if "either_way" in ideas_of(" ".join(start)) and _order(start, end, profiles) < -0.5:
        found["start"], found["end"] = end, start


def _order(first: tuple[str, ...], second: tuple[str, ...], profiles: Mapping[str, Profile]) -> float:
    """From 1, when `second` is always later, to -1. Ties do not count."""
    earlier, later = (_instants(columns, profiles) for columns in (first, second))
    gaps = [later[row] - earlier[row] for row in earlier.keys() & later.keys()]
    return float(np.mean([np.sign(gap) for gap in gaps if gap] or [0]))


def _date_goes_with_a_lone_end(found: Columns, profiles: Mapping[str, Profile]) -> None:
    """A date and a finish time are one moment, not a stop that began at midnight."""
    day, clock = found["down_start"], found["down_end"] or found["work_end"]
    if found["work_start"] or len(day) != 1 or len(clock) != 1 or profiles[day[0]].has_times:
        return
    if profiles[clock[0]].clocks > 0.9:
        found["down_start"], found["work_end"], found["down_end"] = (), (), day + clock


def _place_repair_date(found: Columns) -> None:
    """A repair date ends the stop that a failure date begins. With no other date, it dates the row."""
    if not (found["down_start"] or found["start"] or found["date"] or found["requested"]):
        found["date"] = found["repaired"]
    elif not any(found[role] for role in ("down_end", "work_end", "end")):
        found["down_end"] = found["repaired"]


def _stop_may_be_the_end(found: Columns, profiles: Mapping[str, Profile]) -> None:
    """Beside `Start time` and no end, `Stop time` is either the end of the event, or the machine's stop."""
    start, stop = found["start"], found["down_start"]
    if not (start and stop) or any(found[role] for role in _ENDS):
        return
    if any(ideas_of(column) & {"start", "failure"} for column in stop):
        return
    first, second = (_instants(columns, profiles) for columns in (start, stop))
    rows = sorted(first.keys() & second.keys())
    if np.mean([second[row] >= first[row] for row in rows] or [True]) >= 0.5:
        found["down_start"], found["end"] = (), stop
    else:
        found["start"], found["end"] = (), start


def _instants(columns: tuple[str, ...], profiles: Mapping[str, Profile]) -> dict[int, float]:
    """Roughly, by sample row: enough to tell which of two columns comes first."""
    total: dict[int, float] = {}
    for column in columns:
        moments = profiles[column].moments
        days = np.fmax(moments.days("dmy"), moments.days("mdy"))
        seconds = np.nan_to_num(days) * DAY + np.nan_to_num(moments.seconds)
        for row, value in zip(profiles[column].cells.index, seconds, strict=True):
            total[row] = total.get(row, 0) + value
    return total
