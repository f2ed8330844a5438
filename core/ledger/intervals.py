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
    packed = seconds.astype(np.int64)
    packed += _TIME_ORIGIN
    packed += group << _TIME_BITS
    return packed


def order_by(group: IntArray, values: NDArray[np.number]) -> IntArray:
    """The stable order that sorts by group, then by whole value."""
    if not len(values):
        return np.empty(0, np.int64)
    rank = (values - values.min()).astype(np.int64, copy=False)
    rank += group * (rank.max() + 1)
    position_bits = len(rank).bit_length()
    if rank.max() >> (63 - position_bits):
        return np.argsort(rank, kind="stable")
    # Sorting numbers that carry their own position is several times faster than argsort.
    rank <<= position_bits
    rank |= np.arange(len(rank))
    rank.sort()
    rank &= (1 << position_bits) - 1
    return rank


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

    def without(self, other: "Intervals") -> "Intervals":
        # Each interval is cut into the gaps of `other` that it meets; gap i ends where its interval i starts.
        first_gap = np.searchsorted(other.starts, self.starts, side="right")
        pieces = np.maximum(np.searchsorted(other.ends, self.ends), first_gap) - first_gap + 1
        own = np.repeat(np.arange(len(pieces)), pieces)
        gap = np.arange(len(own)) + (first_gap - running_sum(pieces)[:-1])[own]
        starts = np.maximum(self.starts[own], np.append(np.iinfo(np.int64).min, other.ends)[gap])
        ends = np.minimum(self.ends[own], np.append(other.starts, np.iinfo(np.int64).max)[gap])
        starts, ends = starts[ends > starts], ends[ends > starts]
        return Intervals(starts, ends, running_sum(ends - starts))

    def length_before(self, at: IntArray) -> IntArray:
        if not len(self.starts):
            return np.zeros_like(at)
        begun = np.searchsorted(self.starts, at)
        return self.sums[begun] - np.where(begun > 0, np.maximum(self.ends[begun - 1] - at, 0), 0)

    def edges_within(self, low: int, high: int) -> IntArray:
        inside = slice(np.searchsorted(self.ends, low), np.searchsorted(self.starts, high))
        return np.concatenate([self.starts[inside], self.ends[inside]]).clip(low, high)
