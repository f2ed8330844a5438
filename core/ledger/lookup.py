"""Finding the placed rows of some machines, or of a period, without reading all of them."""

import numpy as np

from core.arrays import FloatArray, IntArray, ranges
from core.ledger.keys import KeyIndex, first_keys, keys
from core.ledger.ledger import Ledger
from core.ledger.placing import STOP_KINDS


def rows_of(ledger: Ledger, machine: IntArray) -> IntArray:
    """Every placed row of these machines, in the ledger's order."""
    group = _group(ledger, np.arange(len(STOP_KINDS))[:, None], np.unique(machine)).ravel()
    first, last = (np.searchsorted(ledger.stops.key, first_keys(each)) for each in (group, group + 1))
    return ranges(_first_rows(ledger, first), _first_rows(ledger, last))[1]


def rows_near(ledger: Ledger, kind: int, machine: IntArray, instants: FloatArray) -> IntArray:
    """Every placed row of this kind that begins or has hours between two instants, and a few that do not.

    `instants` has a pair for each machine.
    """
    opens = keys(_group(ledger, kind, machine), ledger.required(machine, instants[:, 0]))
    first = _reach(ledger).count_below(opens)
    last = _first_rows(ledger, ledger.stops_before(kind, machine, instants[:, 1]))
    return ranges(np.minimum(first, last), last)[1]


def _group(ledger: Ledger, kind: IntArray | int, machine: IntArray) -> IntArray:
    return kind * len(ledger.machines.names) + machine


def _first_rows(ledger: Ledger, stop: IntArray) -> IntArray:
    """The stop after the last has the row after the last."""
    rows, real = np.full(len(stop), len(ledger.rows.position)), stop < len(ledger.stops.key)
    rows[real] = ledger.stops.first_row[stop[real]]
    return rows


def _reach(ledger: Ledger) -> KeyIndex:
    """For each placed row, the furthest end so far among its kind and machine, as a key."""

    def reach() -> KeyIndex:
        rows = ledger.rows
        ends = keys(_group(ledger, rows.kind.astype(np.int64), rows.machine), rows.end)
        return KeyIndex(np.maximum.accumulate(ends, out=ends))

    return ledger.memo.get("reach", (), reach)
