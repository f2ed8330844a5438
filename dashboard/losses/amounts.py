"""The losses of the period and scope in view, which the page's tabs share."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from core.losses import Losses, losses_of, pareto
from core.messages import message
from dashboard.ui.view import View

HIDDEN_HOURS = message("Some stops overlap or run past the period, so failures × MDT exceeds the down time.")
_NOTICEABLY = 1.02


def losses_in(view: View) -> Losses:
    ledger, period, assets = view.ledger, view.period, view.assets
    # Only the amounts are kept: a ledger that pointed back at itself would be freed late.
    amounts = ledger.memo.get(
        "losses", (period, *assets), lambda: losses_of(ledger, period, assets).amounts, kept=2
    )
    return Losses(ledger, amounts)


def usual_measure(losses: Losses) -> str:
    return "down_h" if losses.amounts["down_h"].to_numpy().any() else "failures"


def pareto_in(view: View, by: str = "asset", measure: str | None = None) -> pd.DataFrame:
    losses = losses_in(view)
    ranked = by, measure or usual_measure(losses)
    return view.ledger.memo.get(
        "pareto", (*ranked, view.period, *view.assets), lambda: pareto(losses, *ranked)
    )


def hides_hours(whole_lengths: ArrayLike, down_h: ArrayLike) -> bool:
    """Whether, in any row, the stops' lengths exceed the down time by enough to fail a check by hand."""
    return bool(np.any(np.asarray(whole_lengths) > _NOTICEABLY * np.asarray(down_h)))
