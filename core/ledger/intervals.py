"""Sets of intervals for many machines at once.

A machine's number and a time are packed into one integer key. The machines then lie end to end on one
axis, and a single sort or binary search serves them all.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from core.arrays import IntArray, ranges, running_sum

_TIME_BITS = 36
_TIME_ORIGIN = 1 << (_TIME_BITS - 1)  # a thousand years of seconds either side of 1970


def keys(group: IntArray, seconds: NDArray[np.number]) -> IntArray:
    packed = np.add(seconds, _TIME_ORIGIN, dtype=np.int64, casting="unsafe")
    packed += group << _TIME_BITS
    return packed


def sort_by(group: IntArray, values: NDArray[np.number]) -> tuple[IntArray, IntArray, IntArray]:
    """The stable order that sorts by group, then by whole value; and the groups and values in that order."""
    rank = values.astype(np.int64)
    if not len(rank):
        return rank, rank, rank
    lowest = rank.min()
    value_bits, position_bits = int(rank.max() - lowest).bit_length(), len(rank).bit_length()
    rank -= lowest
    rank |= group << value_bits
    if rank.max() >> (64 - position_bits):
        order = np.argsort(rank, kind="stable")
        rank = rank[order]
    else:
        # Sorting numbers that carry their own position is several times faster than argsort.
        carrying = rank.view(np.uint64)
        carrying <<= position_bits
        rank |= np.arange(len(rank))
        carrying.sort()
        order = rank & ((1 << position_bits) - 1)
        carrying >>= position_bits
    group = rank >> value_bits
    rank &= (1 << value_bits) - 1
    rank += lowest
    return order, group, rank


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
        last = np.searchsorted(self.starts[1:], at)  # the last begun; before the first, the first
        start = self.starts.take(last)
        before = self.sums.take(last)
        return np.minimum(before + np.maximum(at - start, 0), self.sums[1:].take(last))

    def edges_within(self, low: int, high: int) -> IntArray:
        inside = slice(np.searchsorted(self.ends, low), np.searchsorted(self.starts, high))
        return np.concatenate([self.starts[inside], self.ends[inside]]).clip(low, high)
