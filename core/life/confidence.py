"""What every 90 % interval here is made of."""

from bisect import bisect_left
from collections.abc import Callable

import numpy as np
from scipy.special import ndtri

from core.ledger.figures import CONFIDENCE

TAILS = np.array([(1 - CONFIDENCE) / 2, (1 + CONFIDENCE) / 2])
Z = float(ndtri(TAILS[1]))
Bounds = tuple[float, float]


def count_reaching(chance: float, at_most: Callable[[int], float]) -> int:
    """The smallest count whose cumulative probability `at_most` reaches `chance`."""
    top = 1
    while at_most(top) < chance:
        top *= 2
    return bisect_left(range(top + 1), chance, key=at_most)
