"""Sets of intervals for many machines at once.

A machine's number and a time are packed into one integer key. The machines then lie end to end on one
axis, and a single sort or binary search serves them all.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from core.arrays import IntArray, running_sum

_TIME_BITS = 36
_TIME_ORIGIN = 1 << (_TIME_BITS - 1)  # a thousand years of seconds either side of 1970


def keys(group: IntArray, seconds: NDArray[np.number]) -> IntArray:
    return (group << _TIME_BITS) + _TIME_ORIGIN + seconds.astype(np.int64, copy=False)


def first_keys(group: IntArray) -> IntArray:
    """Below every key of the group, and above every key of the one before."""
    return group << _TIME_BITS


def seconds_of(packed: IntArray) -> IntArray:
    return (packed & ((1 << _TIME_BITS) - 1)) - _TIME_ORIGIN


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

    def plus(self, starts: IntArray, ends: IntArray) -> "Intervals":
        if not len(starts):
            return self
        return self.union(np.concatenate([self.starts, starts]), np.concatenate([self.ends, ends]))

    def length_before(self, at: IntArray) -> IntArray:
        if not len(self.starts):
            return np.zeros_like(at)
        begun = np.searchsorted(self.starts, at)
        return self.sums[begun] - np.where(begun > 0, np.maximum(self.ends[begun - 1] - at, 0), 0)

    def edges_within(self, low: int, high: int) -> IntArray:
        inside = slice(np.searchsorted(self.ends, low), np.searchsorted(self.starts, high))
        return np.concatenate([self.starts[inside], self.ends[inside]]).clip(low, high)
