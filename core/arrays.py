"""Names for the arrays that core passes around."""

import numpy as np
from numpy.typing import NDArray

FloatArray = NDArray[np.float64]
IntArray = NDArray[np.int64]
BoolArray = NDArray[np.bool_]

HOUR = 3600
DAY = 24 * HOUR


def run_starts(values: NDArray[np.generic]) -> BoolArray:
    """True where a value differs from the one before it."""
    starts = np.ones(len(values), bool)
    starts[1:] = values[1:] != values[:-1]
    return starts


def run_ends(values: NDArray[np.generic]) -> BoolArray:
    """True where a value differs from the one after it."""
    return run_starts(values[::-1])[::-1]


def thinned(size: int, most: int) -> IntArray:
    """At most so many of the positions up to `size`, evenly spread, with the first and the last."""
    return np.linspace(0, size - 1, min(size, most)).round().astype(np.int64)


def running_sum(values: NDArray[np.generic]) -> IntArray:
    """Sums of the first 0, 1, … n values, so a slice's sum is a difference."""
    sums = np.zeros(len(values) + 1, np.int64)
    if values.any():  # zeros that are never written take no memory
        sums[1:] = values
        sums.cumsum(out=sums)
    return sums


def ranges(first: IntArray, last: IntArray) -> tuple[IntArray, IntArray]:
    """Every number from each `first` up to its `last`, end to end, after the position of its range."""
    counts = last - first
    own = np.repeat(np.arange(len(counts)), counts)
    return own, np.arange(len(own)) + np.repeat(last - np.cumsum(counts), counts)
