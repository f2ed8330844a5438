"""The losses of the period and scope in view, which the page's tabs share."""

from core.losses import Losses, losses_of
from dashboard.ui.view import View


def losses_in(view: View) -> Losses:
    ledger, period, assets = view.ledger, view.period, view.assets
    # Only the amounts are kept: a ledger that pointed back at itself would be freed late.
    amounts = ledger.memo.get(
        "losses", (period, *assets), lambda: losses_of(ledger, period, assets).amounts, kept=2
    )
    return Losses(ledger, amounts)
