"""The time ledger: the state of every machine at every required moment, built once and asked often."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date, datetime
from functools import cached_property, reduce

import numpy as np
import pandas as pd

from core.arrays import DAY, BoolArray, FloatArray, IntArray, running_sum
from core.ledger.clock import Clock, wall_seconds, wall_time
from core.ledger.intervals import Intervals
from core.ledger.keys import KeyIndex, first_keys, keys
from core.ledger.machines import Machines, machines_of
from core.ledger.placing import CORRECTIVE, PREVENTIVE, STOP_KINDS, Placed, Written, place, written_times
from core.ledger.service import RecordSpans, record_spans
from core.ledger.stops import Stops, stops_of
from core.memo import Memo
from core.messages import FiaboError, message
from core.plant import Period, Plant
from core.plant.equipment import inherited
from core.plant.interventions import TIMES
from core.plant.periods import end_of, start_of

_CLOCK_MARGIN = 400 * DAY  # room for stated durations that run past the log's edges
_WORTH_ONE_LAYER = 100_000  # readings of the up clock


@dataclass(frozen=True, eq=False)
class Ledger:
    plant: Plant
    coverage: Period  # the time that the log speaks for
    machines: Machines
    clock: Clock
    rows: Placed
    stops: Stops
    # The time of each of `STOP_KINDS`, which never overlap, and within them `repair` and `preventive_work`.
    layers: dict[str, Intervals]
    suspect_time: Intervals
    open_time: Intervals
    sums: dict[str, IntArray]  # running sums over the stops
    followed: tuple[FloatArray, FloatArray]  # by machine: in service, and covered by the log
    records: RecordSpans
    has_availability: BoolArray
    memo: Memo = field(default_factory=Memo, init=False, repr=False)  # for whatever is computed from it

    def numbers(self, assets: Sequence[str] | None = None) -> IntArray:
        """The machines' positions in the ledger's arrays."""
        if assets is None:
            return np.arange(len(self.machines.names))
        try:
            return np.fromiter(map(self.machines.number.__getitem__, assets), np.int64, len(assets))
        except KeyError as unknown:
            raise FiaboError(message("No machine is named {name}.", name=unknown.args[0])) from None

    def chosen(self, assets: Sequence[str] | None = None) -> BoolArray:
        """For each machine, whether it is one of these."""
        chosen = np.zeros(len(self.machines.names), bool)
        chosen[self.numbers(assets)] = True
        return chosen

    def instants(self, machine: IntArray, edges: Sequence[datetime]) -> FloatArray:
        """A row per machine: the edges, held within the time for which that machine is followed."""
        low, high = (bound[machine, None] for bound in self.followed)
        return self.clock.instants(wall_seconds(edges)).clip(low, high)

    def required(self, machine: IntArray, instants: FloatArray) -> FloatArray:
        return self.clock.required(self.machines.calendar[machine], instants)

    def hourly_costs(self) -> FloatArray:
        """By machine, the cost of an hour down: its own or its line's; NaN where none is set."""
        register, names = self.plant.register, self.machines.names
        return self.memo.get("hourly_costs", (), lambda: inherited(register, "hourly_cost")[names].to_numpy())

    def up_clock(self, machine: IntArray, instants: FloatArray) -> FloatArray:
        """A clock, in seconds, that runs only while the machine is up. Only its differences mean anything."""
        required = self.required(machine, instants)
        at = keys(machine, required)
        if at.size < _WORTH_ONE_LAYER:
            return required - sum(self.layers[kind].length_before(at) for kind in STOP_KINDS)
        return required - self._stopped.length_before(at)

    @cached_property
    def _stopped(self) -> Intervals:
        return Intervals.joined([self.layers[kind] for kind in STOP_KINDS])

    def stops_before(self, kind: int, machine: IntArray, instants: FloatArray) -> IntArray:
        """The position in `stops` of the machine's first stop of this kind from each instant on."""
        return self._stop_keys.count_below(keys(kind * len(self.machines.names) + machine, instants))

    @cached_property
    def _stop_keys(self) -> KeyIndex:
        return KeyIndex(self.stops.key)


def build_ledger(plant: Plant) -> Ledger:
    """Lay the plant's interventions out in required time. Every figure is then a few binary searches."""
    log, settings, machines = plant.interventions, plant.settings, machines_of(plant)
    if log.empty:
        raise FiaboError(message("There is no intervention to count. Import a log first."))
    clock = _clock(plant, machines)
    written = written_times(log, clock)
    last = _last_covered(log, written, clock)
    if settings.covers_to:
        last = max(last, end_of(settings.covers_to))
    log_end = clock.instants(wall_seconds([last]))[0]
    rows = place(log, written, machines, clock, log_end, settings.downtime_in_clock_hours)
    stops = stops_of(rows, machines, clock, written.end, log["confirmed"].to_numpy())

    earliest = np.fmin.reduce(
        [np.fmin.reduce(t, initial=np.inf) for t in (rows.began, written.start, written.end)]
    )
    first = start_of(wall_time(clock.wall(np.array([earliest]))[0]).date())
    if settings.covers_from:
        first = min(first, start_of(settings.covers_from))
    low = np.fmax(clock.instants(machines.in_service), clock.instants(wall_seconds([first])))
    high = np.fmax(np.fmin(clock.instants(machines.retired), log_end), low)

    sums = _running_sums(stops)
    suspect, still_down = (
        rows.take(stops.first_row[stops.suspect]),
        rows.take(np.flatnonzero(rows.still_down)),
    )
    return Ledger(
        plant=plant,
        coverage=Period(first, last),
        machines=machines,
        clock=clock,
        rows=rows,
        stops=stops,
        layers=_layers(rows),
        suspect_time=_time_of(suspect.machine, suspect.start, suspect.end),
        open_time=_time_of(still_down.machine, still_down.start, still_down.end),
        sums=sums,
        followed=(low, high),
        records=record_spans(rows, machines, (low, high)),
        has_availability=_has_availability(stops, sums, len(machines.names)),
    )


def _clock(plant: Plant, machines: Machines) -> Clock:
    log, settings = plant.interventions, plant.settings
    written = (log[name].to_numpy().view(np.int64) for name in TIMES)
    # A missing time is the lowest integer: one less, it comes round to the highest.
    bounds = [bound for times in written for bound in ((times - 1).min(keepdims=True) + 1, [times.max()])]
    moments: list[date] = [
        moment for moment in np.concatenate(bounds).view("datetime64[s]").tolist() if moment
    ]
    if not moments:
        raise FiaboError(message("No intervention has a date."))
    moments += [bound for bound in (settings.covers_from, settings.covers_to) if bound]
    span = np.concatenate([wall_seconds(moments), machines.in_service])
    first, last = np.nanmin(span) - _CLOCK_MARGIN, np.nanmax(span) + _CLOCK_MARGIN
    return Clock(settings.timezone, machines.calendars, first, last)


def _last_covered(log: pd.DataFrame, written: Written, clock: Clock) -> datetime:
    """The midnight after the last written time. A stop that ends at midnight says nothing of the next day."""
    closes = written.end - (~log["end_is_date"].to_numpy() & (written.end > written.start))
    latest = np.fmax(np.fmax.reduce(written.start), np.fmax.reduce(closes))
    return end_of(wall_time(clock.wall(np.array([latest]))[0]).date())


def _layers(rows: Placed) -> dict[str, Intervals]:
    def union(kind: int, starts: IntArray, ends: IntArray) -> Intervals:
        chosen = slice(*np.searchsorted(rows.kind, np.array([kind, kind + 1], rows.kind.dtype)))
        return _time_of(rows.machine[chosen], starts[chosen], ends[chosen])

    layers: dict[str, Intervals] = {}
    for kind, name in enumerate(STOP_KINDS):
        layers[name] = reduce(Intervals.without, layers.values(), union(kind, rows.start, rows.end))
    layers["repair"] = union(CORRECTIVE, rows.work_start, rows.work_end)
    preventive_work = union(PREVENTIVE, rows.work_start, rows.work_end)
    layers["preventive_work"] = preventive_work.without(layers["corrective"]).without(layers["extrinsic"])
    return layers


def _time_of(machine: IntArray, start: IntArray, end: IntArray) -> Intervals:
    return Intervals.union(keys(machine, start), keys(machine, end))


def _running_sums(stops: Stops) -> dict[str, IntArray]:
    measured = stops.measured
    return {
        "reports": running_sum(stops.reports),
        "unknown": running_sum(~stops.known),
        "hourless": running_sum(~stops.known & ~stops.still_down),
        "open": running_sum(stops.open_order),
        "measured": running_sum(measured),
        "measured_down": running_sum(stops.length * measured),
        "measured_work": running_sum(stops.work * measured),
        "work_stated": running_sum(stops.work_stated & measured),
    }


def _has_availability(stops: Stops, sums: dict[str, IntArray], machine_count: int) -> BoolArray:
    """False for a machine that has failures and no hours for any of them."""
    bounds = np.searchsorted(stops.key, first_keys(np.arange(machine_count + 1)))
    failures = np.diff(bounds)
    return (failures == 0) | (np.diff(sums["hourless"][bounds]) < failures)
