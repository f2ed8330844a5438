"""Weibull maximum likelihood for many samples at once: R(t) = exp(−(t/η)^β)."""

from dataclasses import dataclass

import numpy as np

from core.arrays import FloatArray, IntArray

# A β outside these means that the likelihood has no maximum.
_LOWEST_BETA, _HIGHEST_BETA = 0.02, 1e4
_MOST_STEPS, _TOLERANCE = 60, 1e-7


@dataclass(frozen=True)
class Maximum:
    """By sample; NaN where the likelihood has no maximum."""

    failures: FloatArray
    beta: FloatArray
    log_eta: FloatArray
    centre: FloatArray  # the log age at which the fit is surest
    information: FloatArray  # observed, about β, with η profiled out
    log_likelihood: FloatArray

    @property
    def log_beta_error(self) -> FloatArray:
        return 1 / (self.beta * np.sqrt(self.information))

    def log_age(self, hazard: float) -> tuple[FloatArray, FloatArray]:
        """The log of the age at which (t/η)^β reaches `hazard`, and its standard error."""
        estimate = self.log_eta + np.log(hazard) / self.beta
        variance = 1 / self.failures + (estimate - self.centre) ** 2 / self.information
        return estimate, np.sqrt(variance) / self.beta


def maximise(
    log_time: FloatArray,
    weight: FloatArray,
    sizes: IntArray,
    failures: FloatArray,
    mean_log_failure: FloatArray,
    guess: float = 1,
) -> Maximum:
    """Samples lie end to end, `sizes` long. Each has a failure; a late entry is an age of weight −1.

    For a given β, η^β = Σ w t^β / r. What is left of the log-likelihood is concave in β, and Newton's
    method climbs it from `guess`. The power law of a repaired machine has the same likelihood.
    """
    heads = np.cumsum(sizes) - sizes
    top = np.maximum.reduceat(log_time, heads)
    below = log_time - np.repeat(top, sizes)  # so that no power overflows
    target = mean_log_failure - top
    beta = np.full(len(sizes), float(guess))
    for _step in range(_MOST_STEPS):
        term = np.repeat(beta, sizes)
        term *= below
        np.exp(term, out=term)
        term *= weight
        total = np.add.reduceat(term, heads)
        term *= below
        mean = np.add.reduceat(term, heads) / total
        term *= below
        curvature = np.maximum(1 / beta**2 + np.add.reduceat(term, heads) / total - mean**2, 1e-300)
        step = ((1 / beta + target - mean) / (beta * curvature)).clip(-1, 1)
        moved = (beta * np.exp(step)).clip(_LOWEST_BETA, _HIGHEST_BETA)
        if (np.abs(moved / beta - 1) < _TOLERANCE).all():
            break
        beta = moved
    beta = np.where(np.abs(step) < 10 * _TOLERANCE, beta, np.nan)
    log_eta = top + np.log(total / failures) / beta
    log_likelihood = failures * (np.log(beta) - beta * log_eta + (beta - 1) * mean_log_failure - 1)
    return Maximum(failures, beta, log_eta, top + mean, failures * curvature, log_likelihood)


def maximise_spans(
    entry: FloatArray, leave: FloatArray, sample: IntArray, failure: FloatArray, failed_sample: IntArray
) -> Maximum:
    """`maximise` for units watched from `entry` to `leave`. Samples are numbered from 0, with no gap."""
    late = entry > 0
    owner = np.append(sample, sample[late])
    order = np.argsort(owner, kind="stable")
    failures = np.bincount(failed_sample).astype(np.float64)
    return maximise(
        np.log(np.append(leave, entry[late]))[order],
        np.where(order < len(leave), 1.0, -1.0),
        np.bincount(owner),
        failures,
        np.bincount(failed_sample, np.log(failure)) / failures,
    )
