"""The chance of running for a given time without a failure."""

import numpy as np
from numpy.typing import ArrayLike

from core.arrays import FloatArray


def mission_reliability(failure_rate: float, duration: ArrayLike) -> FloatArray:
    """R(t) = exp(−λt), which holds while the failure rate is constant."""
    return np.exp(-failure_rate * np.asarray(duration, float))
