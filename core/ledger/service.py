"""Machines that seem to have joined or left the plant while the log ran."""

from dataclasses import dataclass

import numpy as np

from core.arrays import DAY, FloatArray, IntArray, run_starts
from core.ledger.machines import Machines
from core.ledger.placing import Placed

# A silence is doubtful if it is this long, and this unlikely for the machine's own rate of records.
SHORTEST_SILENCE = 28 * DAY
CHANCE = 1e-4


@dataclass(frozen=True)
class RecordSpans:
    """By machine, as instants; NaN for a machine with no stop."""

    first: FloatArray
    last: FloatArray
    starts_late: np.ndarray
    ends_early: np.ndarray


def record_spans(rows: Placed, machines: Machines, covered: tuple[FloatArray, FloatArray]) -> RecordSpans:
    """`covered` is the instants between which the log follows each machine."""
    count = len(machines.names)
    new_run = run_starts(rows.machine) | run_starts(rows.kind)
    heads = np.flatnonzero(new_run)
    tails = np.append(heads[1:], len(new_run))[: len(heads)] - 1
    first, last = np.full(count, np.nan), np.full(count, np.nan)
    np.fmin.at(first, rows.machine[heads], rows.began[heads])
    np.fmax.at(last, rows.machine[tails], rows.began[tails])

    # Records come in bursts, so days with a record are counted, not rows.
    new_day = new_run | run_starts(rows.began.astype(np.int64) // DAY)
    days: IntArray = np.bincount(rows.machine[new_day], minlength=count)
    low, high = covered

    def doubtful(silence: FloatArray) -> np.ndarray:
        # If n days fell at random in a span T, none is in a given stretch g with chance (1 − g/T)ⁿ.
        share = (silence / np.maximum(high - low, DAY)).clip(0, 1)
        return (silence >= SHORTEST_SILENCE) & ((1 - share) ** days < CHANCE) & ~machines.service_confirmed

    return RecordSpans(
        first=first,
        last=last,
        starts_late=np.isnan(machines.in_service) & doubtful(first - low),
        ends_early=np.isnan(machines.retired) & doubtful(high - last),
    )
