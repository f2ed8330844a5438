"""The failure rate by class of age: the observed bathtub curve."""

import math

import numpy as np
import pandas as pd

from core.arrays import FloatArray
from core.ledger.figures import count_bounds, ratio
from core.life.ages import Ages

_FEWEST_CLASSES, _MOST_CLASSES = 3, 16
_ROUND_WIDTHS = (1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10)


def rate_by_age(ages: Ages, width: float | None = None) -> pd.DataFrame:
    """`from`, `to`, `exposure`, `failures` and `failure_rate` with its 90 % bounds, for classes of one width.

    The rate is the failures at those ages over the time that machines were watched at those ages, so a
    machine adds nothing to the classes that it had passed before the log began. By default there are about
    √n classes, of a round width.
    """
    watched = ages.exit > ages.entry
    youngest, oldest = (ages.entry[watched].min(), ages.exit[watched].max()) if watched.any() else (0, 0)
    wanted = min(max(round(math.sqrt(len(ages.failure))), _FEWEST_CLASSES), _MOST_CLASSES)
    width = width or _round_up((oldest - youngest) / wanted)
    edges = width * np.arange(youngest // width, math.ceil(oldest / width) + 1)

    exposure = np.diff(_time_below(ages.exit, edges) - _time_below(ages.entry, edges))
    failures = np.histogram(ages.failure, edges)[0] if len(edges) > 1 else np.zeros(0, int)
    fewest, most = count_bounds(failures)
    return pd.DataFrame(
        {
            "from": edges[:-1],
            "to": np.minimum(edges[1:], oldest),
            "exposure": exposure,
            "failures": failures,
            "failure_rate": ratio(failures, exposure),
            "failure_rate_low": ratio(fewest, exposure),
            "failure_rate_high": ratio(most, exposure),
        }
    )


def _time_below(ages: FloatArray, edges: FloatArray) -> FloatArray:
    # Rounded, so that a class nobody was watched in comes out as exactly nothing.
    return np.minimum(ages[:, None], edges).sum(axis=0).round(4)


def _round_up(width: float) -> float:
    if width <= 0:
        return 1
    decade = 10.0 ** math.floor(math.log10(width))
    return decade * next(step for step in _ROUND_WIDTHS if step * decade >= width)
