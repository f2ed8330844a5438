"""The fitted bathtub curve: a floor, with an excess that fades in youth and one that grows with wear."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import xlogy

from core.arrays import FloatArray, IntArray, thinned

# A ramp is a step, a line or a parabola. The line is kept unless another fits clearly better: a step cannot
# be projected, and a parabola puts the knee where nothing shows yet.
_POWERS, _HANDICAPS = np.array([0, 1, 2]), np.array([2.0, 0, 1.5])
_MOST_KNEES = 60
_SHORTEST_PLATEAU = 0.1  # of the ages seen
_ROUNDS, _EM_STEPS = 2, 60


@dataclass(frozen=True)
class Ramp:
    """An excess rate that is 0 at the age `knee`, and `height` at `knee + reach`. In youth, reach < 0."""

    knee: float
    reach: float
    power: int
    height: float

    def rate(self, age: FloatArray) -> FloatArray:
        along = (age - self.knee) / self.reach
        return self.height * np.where(along > 0, np.abs(along) ** self.power, 0)


@dataclass(frozen=True)
class Curve:
    floor: float
    youth: Ramp | None = None
    wear: Ramp | None = None

    def rate(self, age: ArrayLike) -> FloatArray:
        """λ at these ages."""
        ages = np.asarray(age, float)
        return sum(
            (ramp.rate(ages) for ramp in (self.youth, self.wear) if ramp), np.full(ages.shape, self.floor)
        )


@dataclass(frozen=True)
class Cells:
    start: FloatArray
    end: FloatArray
    exposure: FloatArray
    failures: IntArray

    def mean_of(self, knee: FloatArray, reach: FloatArray, power: IntArray) -> FloatArray:
        """A row per ramp of height 1: its mean over each cell."""
        knee, reach, power = knee[:, None], reach[:, None], power[:, None]
        before, after = (np.maximum((age - knee) / reach, 0) ** (power + 1) for age in (self.start, self.end))
        return (after - before) * reach / ((power + 1) * (self.end - self.start))


def fit_curve(cells: Cells, youth: bool, wear_out: bool, youth_ended: bool) -> Curve:
    """Poisson maximum likelihood, with the ramps asked for. Each knee is searched with the other held."""
    youngest, oldest = cells.start[0], cells.end[-1]
    edges = np.union1d(cells.start, cells.end)
    if len(edges) < _MOST_KNEES / 2:
        edges = np.union1d(edges, (cells.start + cells.end) / 2)
    knees = edges[thinned(len(edges), _MOST_KNEES)]
    plateau = _SHORTEST_PLATEAU * (oldest - youngest)
    curve = Curve(float(cells.failures.sum() / cells.exposure.sum()))
    for _round in range(_ROUNDS if youth and wear_out else 1):
        if wear_out:
            after = curve.youth.knee if curve.youth else youngest
            # A youth needs some room. Without one, a sliver of plateau is no better than none.
            room = knees > youngest if youth else (knees == youngest) | (knees >= youngest + plateau)
            choices = knees[(knees >= after) & (knees < oldest) & room]
            floor, wear, held = _best_ramp(cells, choices, oldest, curve.youth)
            curve = Curve(floor, held, wear)
        if youth:
            before = curve.wear.knee if curve.wear else oldest - plateau * youth_ended
            choices = knees[(knees > youngest) & (knees <= max(before, knees[1]))]
            curve = Curve(*_best_ramp(cells, choices, youngest, curve.wear))
    return curve


def _best_ramp(
    cells: Cells, knees: FloatArray, peak: float, held: Ramp | None
) -> tuple[float, Ramp, Ramp | None]:
    """The floor, the best ramp that rises toward the age `peak`, and `held` at its new height."""
    knee, power = np.repeat(knees, len(_POWERS)), np.tile(_POWERS, len(knees))
    tried = cells.mean_of(knee, peak - knee, power)
    terms = [np.ones_like(tried), tried]
    if held:
        fixed = cells.mean_of(np.array([held.knee]), np.array([held.reach]), np.array([held.power]))
        terms.append(np.broadcast_to(fixed, tried.shape))
    heights, likelihood = _heights(np.stack(terms, axis=1) * cells.exposure, cells.failures)
    best = int((likelihood - _HANDICAPS[power]).argmax())
    floor, height, *other = heights[best].tolist()
    ramp = Ramp(float(knee[best]), float(peak - knee[best]), int(power[best]), height)
    return floor, ramp, held and Ramp(held.knee, held.reach, held.power, other[0])


def _heights(terms: FloatArray, failures: IntArray) -> tuple[FloatArray, FloatArray]:
    """Additive Poisson regressions by EM, which keeps every height positive. Axes: candidate, term, cell."""
    totals = np.maximum(terms.sum(axis=2), 1e-300)
    heights = failures.sum() / terms.shape[1] / totals
    # A cell with no failure adds only to the totals.
    terms, failures = terms[:, :, failures > 0], failures[failures > 0]
    for _step in range(_EM_STEPS):
        expected = np.einsum("ct,ctk->ck", heights, terms)
        heights = heights * np.einsum("ctk,ck->ct", terms, failures / expected) / totals
    return heights, xlogy(failures, np.einsum("ct,ctk->ck", heights, terms)).sum(axis=1)
