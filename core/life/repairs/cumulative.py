"""The mean cumulative function: how many failures a machine of the family has had by each age."""

import numpy as np
import pandas as pd

from core.arrays import FloatArray, IntArray, run_ends, run_starts, thinned
from core.life.confidence import Z
from core.life.records.ages import Ages
from core.life.repairs.trend import trend

_MOST_ROWS, _EVEN_ROWS = 500, 100
_FEWEST_TO_COMPARE = 5  # machines


def mean_cumulative(ages: Ages) -> pd.DataFrame:
    """Nelson's estimate: `age`, `mean`, `standard_error`, `mean_low`, `mean_high` and `power_law`.

    A row per age at failure, thinned evenly to 500, and rows at even steps from the start of watching to its
    end; none without a failure. The 90 % bounds are on the log scale. They use Lawless and Nadeau's
    variance, which allows for machines that differ; with under five machines, the Poisson variance if that
    is larger. Ages at which no machine was watched add nothing, to `power_law` either.
    """
    age, step, failures = np.unique(ages.failure, return_inverse=True, return_counts=True)
    first, after = np.searchsorted(age, ages.entry), np.searchsorted(age, ages.exit, side="right")
    joining, leaving = (np.bincount(at, minlength=len(age) + 1) for at in (first, after))
    watched = np.cumsum(joining - leaving)[:-1]
    mean = np.cumsum(failures / watched)
    poisson = np.cumsum(failures / watched**2)

    shown = thinned(len(age), _MOST_ROWS)
    variance = _robust_variance(ages, step, watched, np.append(0, poisson), (first, after), shown)
    if len(ages.entry) < _FEWEST_TO_COMPARE:
        variance = np.maximum(variance, poisson[shown])
    error = np.sqrt(variance)
    spread = np.exp(Z * error / mean[shown])
    steps = {
        "mean": mean[shown],
        "standard_error": error,
        "mean_low": mean[shown] / spread,
        "mean_high": mean[shown] * spread,
    }
    drawn = np.union1d(age[shown], _even_ages(ages)) if len(age) else age
    taken = np.searchsorted(age[shown], drawn, side="right")
    columns = {name: np.append(0, values)[taken] for name, values in steps.items()}
    return pd.DataFrame({"age": drawn, **columns, "power_law": _by_power_law(ages, drawn)})


def _even_ages(ages: Ages) -> FloatArray:
    watched = (ages.exposure > 0) | (ages.failures > 0)
    return np.linspace(ages.entry[watched].min(), ages.exit[watched].max(), _EVEN_ROWS)


def _robust_variance(
    ages: Ages,
    step: IntArray,
    watched: IntArray,
    due: FloatArray,
    spans: tuple[IntArray, IntArray],
    shown: IntArray,
) -> FloatArray:
    """The sum over machines of (Σ (its failures − the mean) / at risk)², up to each step shown."""
    first, after = spans
    order = np.argsort(step)
    machine, weight = ages.failed_machine[order], 1 / watched[step[order]]
    ends = np.searchsorted(step[order], shown, side="right")
    own, variance = np.zeros(len(first)), np.empty(len(shown))
    for row, (start, end) in enumerate(zip(np.append(0, ends), ends, strict=False)):
        own += np.bincount(machine[start:end], weight[start:end], len(own))
        excess = own - (due[np.clip(shown[row] + 1, first, after)] - due[first])
        variance[row] = excess @ excess
    return variance


def _by_power_law(ages: Ages, age: FloatArray) -> FloatArray:
    if not (law := trend(ages).power_law):
        return np.full(len(age), np.nan)
    order = np.argsort(ages.entry)
    entry, reach = ages.entry[order], np.maximum.accumulate(ages.exit[order])
    # The stretches of age over which somebody was watched.
    stretch = np.cumsum(entry > np.append(-1, reach[:-1]))
    start, end = entry[run_starts(stretch)], reach[run_ends(stretch)]
    return (law.expected(age[:, None].clip(start, end)) - law.expected(start)).sum(axis=1)
