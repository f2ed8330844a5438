"""A machine's number and a time, packed into one integer key.

The machines then lie end to end on one axis, and a single sort or binary search serves them all.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from core.arrays import IntArray

_TIME_BITS = 36
_TIME_ORIGIN = 1 << (_TIME_BITS - 1)  # a thousand years of seconds either side of 1970
# With fewer keys, numpy's calls cost more than the search. With more, neighbours share the cache.
_WORTH_STEPPING_TOGETHER = range(1_000, 40_000)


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


@dataclass(frozen=True)
class KeyIndex:
    ascending: IntArray

    def count_below(self, at: IntArray) -> IntArray:
        """`np.searchsorted(ascending, at)`, in about half the time for a few keys of each machine.

        A lone search waits for memory at each step. Here all take each step together, each from the head
        of its own group, so that the waits overlap.
        """
        if at.size not in _WORTH_STEPPING_TOGETHER or not len(self.ascending):
            return np.searchsorted(self.ascending, at)
        lowest, before_heads, steps = self._groups
        last = before_heads.take((at >> _TIME_BITS) - lowest, mode="clip")
        for step in steps:
            last += step * (self.ascending.take(last + step, mode="clip") < at)
        return np.minimum(last + 1, len(self.ascending))

    @cached_property
    def _groups(self) -> tuple[int, IntArray, list[int]]:
        """The first group, the position before each one's head, and steps that can cross the largest."""
        lowest, highest = self.ascending[[0, -1]] >> _TIME_BITS
        heads = np.searchsorted(self.ascending, first_keys(np.arange(lowest, highest + 2)))
        bits = int(np.diff(heads).max()).bit_length()
        return lowest, heads - 1, [1 << bit for bit in reversed(range(bits))]
