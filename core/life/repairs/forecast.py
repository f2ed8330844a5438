"""The failures to expect in the coming weeks."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy.special import betainc

from core.arrays import FloatArray
from core.life.confidence import TAILS, Z, count_reaching
from core.life.records.ages import Ages
from core.life.repairs.trend import trend
from core.messages import Message, counted, message

Basis = Literal["constant", "power_law", "recent"]
_RECENT_SHARE = 0.2
_CLEAR_MISFIT = 1.5 * Z  # in standard deviations of the recent count
_BASES: dict[Basis, Message] = {
    "constant": message("No trend shows, so the rate is taken to stay at its mean."),
    "power_law": message("The trend is taken to go on as the power law has it."),
    "recent": message(
        "The rate of the last fifth of the record is used: it departs from the long-run trend."
    ),
}


@dataclass(frozen=True)
class Forecast:
    expected: float
    low: int  # the 90 % prediction interval
    high: int
    use: float  # the running to come, summed over the machines
    basis: Basis
    verdict: Message
    assumptions: tuple[Message, ...]

    weight: float  # the number of failures that the precision of `expected` is worth

    def at_most(self, count: int) -> float:
        """The chance of no more than so many failures."""
        return _at_most(count, self.expected, self.weight)


def forecast(ages: Ages, weeks: float = 4) -> Forecast | None:
    """For machines from a ledger, at their recent pace of use. None if none is in use, or none has failed.

    The count is negative binomial: Poisson about a mean that is itself uncertain.
    """
    if not ages.daily_use.any() or not len(ages.failure):
        return None
    use = 7 * weeks * ages.daily_use
    basis, expected, shape = _expectation(ages, use)
    low, high = (count_reaching(tail, lambda count: _at_most(count, expected, shape)) for tail in TAILS)
    verdict = counted(
        "Failures in the next week: about {expected}, and 9 times in 10 from {low} to {high}.",
        "Failures in the next {count} weeks: about {expected}, and 9 times in 10 from {low} to {high}.",
        round(weeks),
        expected=round(expected, 1 if expected >= 1 else 2),
        low=low,
        high=high,
    )
    assumptions = _BASES[basis], message("Use is taken to go on at the pace of the last 13 weeks.")
    return Forecast(expected, low, high, float(use.sum()), basis, verdict, assumptions, shape)


def _expectation(ages: Ages, use: FloatArray) -> tuple[Basis, float, float]:
    """The basis, the expected count, and the number of failures that its precision is worth."""
    found = trend(ages)
    failures = len(ages.failure)
    law = found.power_law if found.direction in ("improving", "worsening") else None

    def between(start: FloatArray, end: FloatArray) -> FloatArray:
        return (
            law.expected(end) - law.expected(start) if law else (end - start) * failures / ages.exposure.sum()
        )

    lately = ages.exit - _RECENT_SHARE * ages.exposure
    recent, due = int((ages.failure > lately[ages.failed_machine]).sum()), between(lately, ages.exit).sum()
    if abs(recent - due) > _CLEAR_MISFIT * np.sqrt(due * (1 - due / failures)) + 0.5:
        # The half, Jeffreys' prior, keeps a quiet spell from promising no failure at all.
        return "recent", float((recent + 0.5) * use.sum() / (ages.exit - lately).sum()), recent + 0.5
    ahead = between(ages.exit, ages.exit + use)
    if not law:
        return "constant", float(ahead.sum()), failures
    running = use > 0
    log_age = np.average(np.log((ages.exit + use / 2)[running]), weights=ahead[running])
    variance = 1 / failures + (log_age + 1 / law.beta - law.centre) ** 2 * law.beta_variance
    return "power_law", float(ahead.sum()), float(1 / variance)


def _at_most(count: int, mean: float, shape: float) -> float:
    return float(betainc(shape, count + 1, shape / (shape + mean)))
