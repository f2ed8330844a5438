"""The operating age of machines: while the log watched them, and at each failure."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import compress

import numpy as np
import pandas as pd

from core.arrays import DAY, HOUR, BoolArray, FloatArray, IntArray, ranges, run_ends, run_starts
from core.ledger import Ledger
from core.ledger.figures import ratio
from core.ledger.keys import keys
from core.ledger.meters import meters_of
from core.ledger.placing import CORRECTIVE
from core.life.records.parts import Part
from core.messages import Message, counted, message
from core.plant import Period

RECENT_DAYS = 91
_BY_MACHINE = ("entry", "exit", "from_new", "daily_use", "exit_time", "doubtful_dates")


@dataclass(frozen=True)
class Ages:
    """In hours of up time, or in the meter's unit. All but the failures are by machine.

    The failures are sorted by machine, then by age.
    """

    entry: FloatArray  # when watching began
    exit: FloatArray
    from_new: BoolArray  # age runs from commissioning, and not merely from the log's first record
    failure: FloatArray
    failed_machine: IntArray  # a position in the arrays above
    names: tuple[str, ...] = ()
    unit: str = ""
    # Positions in `failure` of those that a table ends with, for want of a later age.
    ending: IntArray = field(default_factory=lambda: np.empty(0, np.int64))
    # Only a log tells these three.
    daily_use: FloatArray = field(default_factory=lambda: np.empty(0))  # lately; 0 once retired
    exit_time: FloatArray = field(default_factory=lambda: np.empty(0))  # on the wall clock, in seconds
    doubtful_dates: BoolArray = field(default_factory=lambda: np.empty(0, bool))
    notes: tuple[Message, ...] = ()
    # Positions in `failure` of those that a record begins or ends with, and so are at its edge by design.
    at_edges: IntArray = field(default_factory=lambda: np.empty(0, np.int64))

    @property
    def without_edges(self) -> "Ages":
        """For judging a shape: a log that opens with a failure would otherwise lean toward youth."""
        return replace(
            self,
            failure=np.delete(self.failure, self.at_edges),
            failed_machine=np.delete(self.failed_machine, self.at_edges),
            at_edges=self.at_edges[:0],
        )

    def use_in(self, weeks: float) -> FloatArray:
        """By machine: the running to come, at its recent pace."""
        return 7 * weeks * self.daily_use

    def only(self, chosen: BoolArray) -> "Ages":
        """Some machines of a log."""
        kept = chosen[self.failed_machine]
        return replace(
            self,
            **{name: getattr(self, name)[chosen] for name in _BY_MACHINE},
            failure=self.failure[kept],
            failed_machine=(np.cumsum(chosen) - 1)[self.failed_machine[kept]],
            names=tuple(compress(self.names, chosen)),
            at_edges=(np.cumsum(kept) - 1)[self.at_edges[kept[self.at_edges]]],
        )

    @property
    def failures(self) -> IntArray:
        """By machine."""
        return np.bincount(self.failed_machine, minlength=len(self.entry))

    @property
    def exposure(self) -> FloatArray:
        """By machine: the age gained while it was watched."""
        return self.exit - self.entry


def ages(
    ledger: Ledger,
    assets: Sequence[str] | None = None,
    *,
    component: str | None = None,
    mode: str | None = None,
    by_meter: bool = False,
    period: Period | None = None,
) -> Ages:
    """The machines' ages at their own failures, or at those of one component or mode.

    By default over all that the log covers. Between commissioning and the log, all required time counts as
    age. `by_meter` takes the meter as the age, from its first reading to its last, for the machines that
    have one.
    """
    clock = AgeClock(ledger, assets, by_meter)
    everyone = np.arange(len(clock.machine))
    watched = clock.watched(period)
    stop, failed = clock.stops_within(CORRECTIVE, watched)
    if component is not None or mode is not None:
        chosen = Part(ledger, assets, component, mode).failing_stops[stop]
        stop, failed = stop[chosen], failed[chosen]

    entry, leave = clock.age(everyone[:, None], watched).T
    lately = np.maximum(watched[:, 1] - RECENT_DAYS * DAY, watched[:, 0])
    daily_use = ratio(leave - clock.age(everyone, lately), (watched[:, 1] - lately) / DAY)
    exit_time = ledger.clock.wall(watched[:, 1])
    return Ages(
        entry=entry,
        exit=leave,
        from_new=clock.from_new,
        failure=clock.age_at_stops(failed, stop),
        failed_machine=failed,
        names=clock.names,
        unit=clock.unit,
        daily_use=np.where(clock.retired, 0, np.nan_to_num(daily_use)),
        exit_time=exit_time,
        doubtful_dates=clock.doubtful_dates,
        notes=(*clock.unknown_age_notes, *clock.notes, *clock.pile_notes(failed, stop)),
        at_edges=clock.at_edges(failed, stop, watched),
    )


class AgeClock:
    """Reads the age of some machines at any instant. `which` is a position among them."""

    def __init__(self, ledger: Ledger, assets: Sequence[str] | None, by_meter: bool) -> None:
        self.ledger, self.by_meter = ledger, by_meter
        machine = pd.unique(ledger.numbers(assets))
        self.machine = machine = machine[meters_of(ledger).metered[machine]] if by_meter else machine
        self.names = tuple(ledger.machines.names[machine].tolist())
        self.doubtful_dates = (ledger.records.starts_late | ledger.records.ends_early)[machine] & (
            not by_meter
        )
        in_service = ledger.clock.instants(ledger.machines.in_service[machine])
        self.from_new = ~np.isnan(in_service) | by_meter
        first = ledger.instants(machine, ledger.coverage.edges())[:, 0]
        self._commissioned = in_service == first
        self.retired = ledger.machines.retired[machine] <= ledger.clock.wall(ledger.followed[1][machine])
        self._age_at_first = ledger.required(machine, first) - ledger.required(
            machine, np.fmin(in_service, first)
        )
        self._up_at_first = ledger.up_clock(machine, first)
        self._units = ["h"]
        if by_meter:
            self._units = sorted(ledger.plant.register["meter_unit"][list(self.names)].dropna().unique())
        self.unit: str = self._units[0] if len(self._units) == 1 else ""

    def watched(self, period: Period | None = None) -> FloatArray:
        """A row per machine: the instants between which its age is followed."""
        instants = self.ledger.instants(self.machine, (period or self.ledger.coverage).edges())
        if self.by_meter:
            return meters_of(self.ledger).within_readings(self.machine[:, None], instants)
        return instants

    def age(self, which: IntArray, instants: FloatArray) -> FloatArray:
        if self.by_meter:
            return meters_of(self.ledger).use_at(self.machine[which], instants)
        up = self.ledger.up_clock(self.machine[which], instants) - self._up_at_first[which]
        return (self._age_at_first[which] + up) / HOUR

    def age_at_stops(self, which: IntArray, stop: IntArray) -> FloatArray:
        return self.age(which, self.ledger.stops.began(stop))

    def stops_within(self, kind: int, watched: FloatArray) -> tuple[IntArray, IntArray]:
        """The stops of this kind that began while their machine was watched, and which machine's each is."""
        first, last = self.ledger.stops_before(kind, self.machine[:, None], watched).T
        which, stop = ranges(first, last)
        return stop, which

    def at_edges(self, which: IntArray, stop: IntArray, watched: FloatArray) -> IntArray:
        """Which of these stops may have set an end of their machine's watch, within a day of running.

        The log's own ends come from its first and last row. Service dates and meter readings often do too.
        """
        ledger, settings = self.ledger, self.ledger.plant.settings
        found = []
        for side, outermost, by_machine, stated, log_edge in (
            (
                0,
                run_starts(which),
                self._commissioned,
                settings.covers_from,
                np.fmin.reduce(ledger.records.first),
            ),
            (
                1,
                run_ends(which),
                self.retired,
                settings.covers_to,
                np.fmax.reduce(ledger.records.last),
            ),
        ):
            own, began = which[outermost], ledger.stops.began(stop[outermost])
            up = ledger.up_clock(self.machine[own, None], np.column_stack([began, watched[own, side]]))
            by_log = not stated and began == log_edge
            near = np.ptp(up, axis=1) <= DAY
            found.append(np.flatnonzero(outermost)[near & (by_machine[own] | by_log | self.by_meter)])
        return np.union1d(*found)

    def pile_notes(self, which: IntArray, stop: IntArray) -> tuple[Message, ...]:
        suspect, machine = self.ledger.suspect_time, self.machine[which]
        if self.by_meter or not len(suspect.starts):
            return ()
        at = keys(machine, self.ledger.required(machine, self.ledger.stops.began(stop)))
        inside = np.count_nonzero(suspect.length_before(at + 1) - suspect.length_before(at - 1) == 2)
        note = counted(
            "{count} failure lies inside a suspect stop, where age stands still.",
            "{count} failures lie inside suspect stops, where age stands still. They pile up at one age, "
            "which can look like a bad spell or like wear: settle those stops first.",
            int(inside),
        )
        return (note,) if inside else ()

    @property
    def unknown_age_notes(self) -> tuple[Message, ...]:
        if self.from_new.all():
            return ()
        note = message(
            "Without a commissioning date, age runs from the log's first record, {day}.",
            day=self.ledger.coverage.first_day,
        )
        return (note,)

    @property
    def notes(self) -> list[Message]:
        notes = []
        if self.doubtful_dates.any():
            notes.append(
                counted(
                    "{count} machine seems to have joined or left while the log ran. Its silence counts as "
                    "running without failure, which can fake a trend: set its service dates.",
                    "{count} machines seem to have joined or left while the log ran. Their silence counts as "
                    "running without failure, which can fake a trend: set their service dates.",
                    self.doubtful_dates.sum(),
                )
            )
        if len(self._units) > 1:
            notes.append(
                message(
                    "These meters count different things ({units}), so their ages cannot be compared.",
                    units=self._units,
                )
            )
        return notes
