"""How one element fails and is put back in service."""

import math
from dataclasses import dataclass

import numpy as np

from core.arrays import FloatArray
from core.life import Weibull
from core.life.laws.distributions import Exponential, Law
from core.messages import Message, message
from core.systems.model import Element


@dataclass(frozen=True)
class Behaviour:
    """A life law in hours, or else a fixed `probability` of failing during the mission."""

    basis: Message  # where the figures come from
    law: Law | None = None
    probability: float = 0
    mdt_h: float = math.nan
    failures: int | None = None  # in the log
    notes: tuple[Message, ...] = ()
    # For what-ifs: like units in active parallel, and a factor on each one's life.
    units: int = 1
    stretch: float = 1

    @property
    def mtbf_h(self) -> float:
        """Of one unit; NaN for a fixed probability, which says nothing of time."""
        if self.law:
            return self.stretch * self.law.mean
        return math.nan if self.probability else math.inf

    def chances(self, hours: FloatArray) -> tuple[FloatArray, FloatArray]:
        """Of having failed by each time, and of not having failed, from new and without repair."""
        with np.errstate(divide="ignore"):
            if self.law:
                hazard = self.law.cumulative_hazard(hours / self.stretch)
            else:
                hazard = np.full(len(hours), -np.log1p(-self.probability) / self.stretch)
            failed, working = -np.expm1(-hazard), np.exp(-hazard)
            return failed**self.units, -np.expm1(self.units * np.log1p(-working))

    @property
    def steady_state(self) -> tuple[float, float]:
        """With each unit repaired on its own: the share of time down, and the failures per hour."""
        if self.mtbf_h == math.inf:
            return 0, 0
        cycle = self.mtbf_h + self.mdt_h
        down = self.mdt_h / cycle
        return down**self.units, self.units * down ** (self.units - 1) / cycle


def typed_behaviour(element: Element) -> Behaviour:
    law: Law | None = None
    if element.failure_rate:
        law = Exponential(element.failure_rate)
    elif element.beta and element.eta_h:
        law = Weibull(element.beta, element.eta_h, element.gamma_h or 0)
    mdt_h = math.nan if element.mdt_h is None else element.mdt_h
    return Behaviour(message("Typed in"), law, element.probability or 0, mdt_h)
