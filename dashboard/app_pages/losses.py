"""Where the hours and the money go, and what would win them back."""

from core.losses import Losses, losses_of
from dashboard.losses.costs import show_costs
from dashboard.losses.jack_knife import show_jack_knife
from dashboard.losses.pareto import show_pareto
from dashboard.losses.target import show_target
from dashboard.losses.waits import show_waits
from dashboard.ui.layout import show_tabs
from dashboard.ui.notices import show_problem_notice
from dashboard.ui.text import _
from dashboard.ui.view import heading, stop_without_data

view = heading(_("Losses"))
stop_without_data(view)
show_problem_notice(view)


def losses() -> Losses:
    ledger, period, assets = view.ledger, view.period, view.assets
    # Only the amounts are kept: a ledger that pointed back at itself would be freed late.
    amounts = ledger.memo.get(
        "losses", (period, *assets), lambda: losses_of(ledger, period, assets).amounts, kept=2
    )
    return Losses(ledger, amounts)


show_tabs(
    {
        "pareto": (_("Pareto"), lambda: show_pareto(losses())),
        "chronic": (_("Chronic or acute"), lambda: show_jack_knife(losses())),
        "waiting": (_("Repair and waiting"), lambda: show_waits(view, losses())),
        "cost": (_("Preventive and cost"), lambda: show_costs(view)),
        "target": (_("Reaching the target"), lambda: show_target(view)),
    }
)
