"""Each machine's running time and failures, week by week, straight from the ledger's running sums."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property

import numpy as np

from core.arrays import HOUR, BoolArray, FloatArray, IntArray, running_sum
from core.ledger import Ledger
from core.ledger.intervals import keys
from core.ledger.placing import CORRECTIVE
from core.plant import Period


@dataclass(frozen=True)
class Weeks:
    """A row per machine, and a column per edge between two weeks. Only differences mean anything."""

    up_clock: FloatArray
    down_clock: IntArray  # corrective
    suspect_clock: IntArray  # the part of it in stops that are probably orders left open
    next_failure: IntArray  # a position in the ledger's stops

    @classmethod
    def at(cls, ledger: Ledger, machine: IntArray, instants: FloatArray) -> "Weeks":
        column = machine[:, None]
        at = keys(column, ledger.required(column, instants))
        return cls(
            ledger.up_clock(column, instants),
            ledger.layers["corrective"].length_before(at),
            ledger.suspect_time.length_before(at),
            ledger.stops_before(CORRECTIVE, column, instants),
        )

    def _clocks(self) -> tuple[np.ndarray, ...]:
        return self.up_clock, self.down_clock, self.suspect_clock, self.next_failure

    def columns(self, chosen: Sequence[int] | slice) -> "Weeks":
        return Weeks(*(each[:, chosen] for each in self._clocks()))

    def pooled(self, rows: BoolArray) -> "Weeks":
        """These machines as one; it has counts and hours, but no stops of its own."""
        return Weeks(*(each[rows].sum(axis=0, keepdims=True) for each in self._clocks()))

    @cached_property
    def weekly_running_h(self) -> FloatArray:
        """Up time, and suspect stops: a machine that goes on failing inside one was surely running."""
        return np.diff(self.up_clock + self.suspect_clock) / HOUR

    @property
    def running_h(self) -> FloatArray:
        return self.weekly_running_h.sum(axis=1)

    @cached_property
    def weekly_failures(self) -> IntArray:
        return np.diff(self.next_failure)

    @property
    def uptime_h(self) -> FloatArray:
        return (self.up_clock[:, -1] - self.up_clock[:, 0]) / HOUR

    @property
    def needed_h(self) -> FloatArray:
        """The time for which it would have run, had it not failed."""
        return self.uptime_h + (self.down_clock[:, -1] - self.down_clock[:, 0]) / HOUR

    @cached_property
    def failures(self) -> IntArray:
        return self.next_failure[:, -1] - self.next_failure[:, 0]

    @property
    def weeks_run(self) -> IntArray:
        return (self.weekly_running_h > 0).sum(axis=1)

    def each_failure(self) -> tuple[IntArray, IntArray]:
        """For every failure, its machine's row here and its position in the ledger's stops."""
        row = np.repeat(np.arange(len(self.failures)), self.failures)
        return row, np.arange(len(row)) + (self.next_failure[:, 0] - running_sum(self.failures)[:-1])[row]


def weeks_of(
    ledger: Ledger, machine: IntArray, periods: Sequence[Period], since: FloatArray
) -> dict[Period, Weeks]:
    """Each period by the week. The periods overlap, so the ledger is searched once for all their edges.

    `since` is an instant per machine, before which it is not followed; NaN for none.
    """
    own: dict[Period, list[datetime]] = {period: period.edges("week") for period in periods}
    edges = sorted({edge for each in own.values() for edge in each})
    weeks = Weeks.at(ledger, machine, np.fmax(ledger.instants(machine, edges), since[:, None]))
    column = {edge: number for number, edge in enumerate(edges)}
    return {period: weeks.columns([column[edge] for edge in each]) for period, each in own.items()}
