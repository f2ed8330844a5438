"""The operating age of machines: while the log watched them, and at each failure."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from core.arrays import HOUR, BoolArray, FloatArray, IntArray
from core.ledger import Ledger
from core.ledger.intervals import seconds_of
from core.ledger.meters import meters_of
from core.ledger.placing import CORRECTIVE


@dataclass(frozen=True)
class Ages:
    """In hours of up time, or in the meter's unit. All but the failures are by machine."""

    entry: FloatArray  # when watching began
    exit: FloatArray
    from_new: BoolArray  # age runs from commissioning, and not merely from the log's first record
    failure: FloatArray
    failed_machine: IntArray  # a position in the arrays above


def ages(ledger: Ledger, assets: Sequence[str] | None = None, *, by_meter: bool = False) -> Ages:
    """Over all that the log covers. Between commissioning and the log, all required time counts as age.

    `by_meter` takes the meter as the age, from its first reading to its last, for the machines that have one.
    """
    machine = ledger.numbers(assets)
    watched = ledger.instants(machine, ledger.coverage.edges())
    if by_meter:
        meters = meters_of(ledger)
        machine, watched = machine[meters.metered[machine]], watched[meters.metered[machine]]
        watched = meters.within_readings(machine[:, None], watched)

    first, last = ledger.stops_before(CORRECTIVE, machine[:, None], watched).T
    failed = np.repeat(np.arange(len(machine)), last - first)
    stop = first[failed] + np.arange(len(failed)) - np.searchsorted(failed, failed)
    began = seconds_of(ledger.stops.key[stop]).astype(np.float64)
    if by_meter:
        entry, leave = meters.use_at(machine[:, None], watched).T
        return Ages(entry, leave, np.ones(len(machine), bool), meters.use_at(machine[failed], began), failed)

    in_service = ledger.clock.instants(ledger.machines.in_service[machine])
    born = np.fmin(in_service, watched[:, 0])
    entry = (ledger.required(machine, watched[:, 0]) - ledger.required(machine, born)) / HOUR
    up = ledger.up_clock(machine[:, None], watched) / HOUR
    failure = entry[failed] + ledger.up_clock(machine[failed], began) / HOUR - up[failed, 0]
    return Ages(entry, entry + up[:, 1] - up[:, 0], ~np.isnan(in_service), failure, failed)
