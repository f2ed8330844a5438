"""Sets of intervals for many machines at once, whose ends are `keys`."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from core.arrays import IntArray, ranges, running_sum
from core.ledger.keys import KeyIndex


def reach_before(ends: IntArray) -> IntArray:
    """For each interval, the furthest end among those before it."""
    reach = np.full(len(ends), np.iinfo(np.int64).min // 2)
    np.maximum.accumulate(ends[:-1], out=reach[1:])
    return reach


@dataclass(frozen=True)
class Intervals:
    """Sorted and disjoint, with running sums of their lengths."""

    starts: IntArray
    ends: IntArray
    sums: IntArray

    @classmethod
    def union(cls, starts: IntArray, ends: IntArray) -> "Intervals":
        # Starts and ends can be sorted apart: a gap opens wherever as many have ended as have started.
        # The stable sort is the one that gains from input that is nearly in order.
        starts, ends = np.sort(starts, kind="stable"), np.sort(ends, kind="stable")
        gap = np.ones(len(starts) + 1, bool)
        gap[1:-1] = starts[1:] > ends[:-1]
        starts, ends = starts[gap[:-1]], ends[gap[1:]]
        return cls(starts, ends, running_sum(ends - starts))

    @classmethod
    def joined(cls, sets: Sequence["Intervals"]) -> "Intervals":
        starts, ends = [each.starts for each in sets], [each.ends for each in sets]
        return cls.union(np.concatenate(starts), np.concatenate(ends))

    def without(self, other: "Intervals") -> "Intervals":
        if not len(other.starts):
            return self
        # Gap i of `other` ends where its interval i starts. Most intervals lie within one gap.
        first_gap = np.searchsorted(other.ends, self.starts, side="right")
        gap_ends = np.append(other.starts, np.iinfo(np.int64).max)
        cut = np.flatnonzero(gap_ends[first_gap] < self.ends)
        starts, ends = self.starts, self.ends.copy()
        ends[cut] = gap_ends[first_gap[cut]]
        # The others go on after each interval of `other` that they meet.
        own, met = ranges(first_gap[cut], np.searchsorted(other.starts, self.ends[cut]))
        starts = np.insert(starts, cut[own] + 1, other.ends[met])
        ends = np.insert(ends, cut[own] + 1, np.minimum(self.ends[cut[own]], gap_ends[met + 1]))
        kept = ends > starts
        starts, ends = starts[kept], ends[kept]
        return Intervals(starts, ends, running_sum(ends - starts))

    def length_before(self, at: IntArray) -> IntArray:
        if not len(self.starts):
            return np.zeros_like(at)
        last = self._later_starts.count_below(at)  # the last begun; before the first, the first
        start = self.starts.take(last)
        before = self.sums.take(last)
        return np.minimum(before + np.maximum(at - start, 0), self.sums[1:].take(last))

    @cached_property
    def _later_starts(self) -> KeyIndex:
        return KeyIndex(self.starts[1:])

    def edges_within(self, low: int, high: int) -> IntArray:
        inside = slice(np.searchsorted(self.ends, low), np.searchsorted(self.starts, high))
        return np.concatenate([self.starts[inside], self.ends[inside]]).clip(low, high)
