"""What MTBF, or what MTTR, would reach the availability target."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from core.ledger.figures import ratio


def to_reach_target(figures: pd.DataFrame, target: ArrayLike) -> pd.DataFrame:
    """For rows of `kpis`: the `mtbf_h`, `mttr_h` or `mdt_h` that would reach the target, each by itself.

    The other stops keep their hours per running hour. A figure is missing where the target is met already,
    or where that figure cannot reach it: no MTTR makes up for too much waiting.
    """
    up, share = figures["rated_uptime_h"].to_numpy(), np.asarray(target)
    excess = figures["rated_down_h"].to_numpy() - up * (1 - share) / share

    def kept(key: str) -> np.ndarray:
        """The share of these hours that can stay."""
        left = 1 - ratio(excess, figures[key])
        return np.where((excess > 1e-9) & (left > 1e-9), left, np.nan)

    def mean(key: str, hours: str) -> np.ndarray:
        """Stops that overlap, or run past the period, hide hours that shorter ones would no longer hide."""
        return np.minimum(figures[key], ratio(figures[hours], figures["measured_failures"])) * kept(hours)

    return pd.DataFrame(
        {
            # An hour that is no longer down is up, so fewer need go than at a fixed up time.
            "excess_h": np.where(up > 0, np.maximum(excess * share, 0), np.nan),
            "mtbf_h": figures["mtbf_h"] / kept("corrective_down_h"),
            "mttr_h": mean("mttr_h", "repair_h"),
            "mdt_h": mean("mdt_h", "corrective_down_h"),
        }
    )
