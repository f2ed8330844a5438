"""Weibull bounds that keep their 90 % with few failures.

The error of a Weibull estimate, over its standard error, has a distribution that does not depend on β or η,
but with few failures it is far from normal. Its percentiles are therefore read from seeded simulations of
samples like the one at hand, in place of ±1.645.
"""

from functools import cache

import numpy as np

from core.arrays import BoolArray, FloatArray
from core.life.confidence import TAILS, Z
from core.life.laws.weibull import Maximum, maximise

B10_HAZARD = -float(np.log(0.9))
_SEED, _SAMPLES = 189, 8000
_MOST_SIMULATED = 10  # failures; beyond, the gap to the normal percentiles shrinks as 1/√r
_STEPS_PER_DOUBLING = 2  # of the number of survivors


def calibrated_bounds(fit: Maximum, survivors: FloatArray, ends_in_failure: BoolArray) -> FloatArray:
    """Axes: β, η and B10; low and high; sample. Each sample has two failures or more.

    `survivors` is the suspensions' worth in units as old as the oldest, Σ (t / t_max)^β.
    `ends_in_failure` says that the oldest age is a failure's.
    """
    simulated = np.minimum(fit.failures, _MOST_SIMULATED)
    shrink = simulated / fit.failures
    step = np.rint(_STEPS_PER_DOUBLING * np.log2(1 + np.nan_to_num(survivors) * shrink))
    keys = ((step * 2 + ends_in_failure) * (_MOST_SIMULATED + 1) + simulated).astype(np.int64)
    _designs, first, design = np.unique(keys, return_index=True, return_inverse=True)
    tables = [_percentiles(int(simulated[at]), int(step[at]), bool(ends_in_failure[at])) for at in first]
    normal = np.array([Z, -Z])[:, None]
    percentiles = normal + (np.stack(tables, axis=2)[:, :, design] - normal) * np.sqrt(shrink)
    estimate, error = _on_log_scale(fit)
    with np.errstate(over="ignore"):
        return np.exp(estimate[:, None] - percentiles * error[:, None])


def _on_log_scale(fit: Maximum) -> FloatArray:
    """The estimates of ln β, ln η and ln B10, then their standard errors."""
    pairs = (np.log(fit.beta), fit.log_beta_error), fit.log_age(1), fit.log_age(B10_HAZARD)
    return np.array(pairs).swapaxes(0, 1)


@cache
def _percentiles(failures: int, step: int, ends_in_failure: bool) -> FloatArray:
    """The 95th and 5th percentile of each studentised error, in samples with β = η = 1."""
    random = np.random.default_rng(_SEED)
    survivors = 2 ** (step / _STEPS_PER_DOUBLING) - 1
    # The share of the law that lies before the end of watching: at the last failure, or some way past it.
    past = 0 if ends_in_failure else 0.5
    reach = random.beta(failures + past, survivors + 1 - past, (_SAMPLES, 1)).clip(max=1 - 1e-12)
    share = random.random((_SAMPLES, failures + 1))
    share[:, failures - ends_in_failure :] = 1
    log_time = np.log(-np.log1p(-reach * share))
    fit = maximise(
        log_time.ravel(),
        np.tile(np.append(np.ones(failures), survivors), _SAMPLES),
        np.full(_SAMPLES, failures + 1),
        np.full(_SAMPLES, float(failures)),
        log_time[:, :failures].mean(axis=1),
    )
    estimate, error = _on_log_scale(fit)
    truth = np.log([1, 1, B10_HAZARD])[:, None]
    return np.nanquantile((estimate - truth) / error, TAILS[::-1], axis=1).T
