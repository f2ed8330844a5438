"""How much running was watched at each age."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from core.arrays import FloatArray


@dataclass(frozen=True)
class Exposure:
    """The total time on test as a function of age. At a constant rate, failures fall evenly along it."""

    age: FloatArray
    total: FloatArray

    @classmethod
    def of(cls, entry: FloatArray, leave: FloatArray, weight: ArrayLike = 1.0) -> "Exposure":
        weight = np.broadcast_to(weight, entry.shape)
        watched = (leave > entry) & (weight > 0)
        if not watched.any():
            return cls(np.zeros(1), np.zeros(1))
        age, at = np.unique(np.append(entry[watched], leave[watched]), return_inverse=True)
        running = np.cumsum(np.bincount(at, np.append(weight[watched], -weight[watched])))
        # Rounding must not leave a trace of exposure at ages that nobody was watched at.
        running[running < weight[watched].min() / 2] = 0
        return cls(age, np.append(0, np.cumsum(running[:-1] * np.diff(age))))

    def below(self, age: ArrayLike) -> FloatArray:
        return np.interp(np.asarray(age, float), self.age, self.total)

    def equal_edges(self, count: int) -> FloatArray:
        """The ages that cut it into equal parts."""
        return np.interp(np.linspace(0, self.total[-1], count + 1), self.total, self.age)
