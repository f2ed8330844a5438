"""Where the hours and the money go, and what would win them back."""

from collections.abc import Callable

import pandas as pd
import streamlit as st

from core.losses import Losses, losses_of
from core.plant import Period
from dashboard.losses.levers import show_costs, show_target, show_waits
from dashboard.losses.ranking import show_jack_knife, show_pareto
from dashboard.ui import data
from dashboard.ui.notices import show_problem_notice
from dashboard.ui.text import _
from dashboard.ui.view import heading, stop_without_data

revision = data.store().revision()
view = heading(_("Losses"))
stop_without_data(view)
show_problem_notice(view)


@st.cache_resource(max_entries=2, show_spinner=False)
def _amounts(revision: str, period: Period, assets: str) -> pd.DataFrame:
    return losses_of(view.ledger, period, view.assets).amounts


def losses() -> Losses:
    # One string is hashed far faster than thousands of names.
    return Losses(view.ledger, _amounts(revision, view.period, "\n".join(view.assets)))


tabs: dict[str, Callable[[], None]] = {
    _("Pareto"): lambda: show_pareto(losses()),
    _("Chronic or acute"): lambda: show_jack_knife(losses()),
    _("Repair and waiting"): lambda: show_waits(view, losses()),
    _("Preventive and cost"): lambda: show_costs(view),
    _("Reaching the target"): lambda: show_target(view),
}
for tab, show in zip(st.tabs(list(tabs), key="losses-tab", on_change="rerun"), tabs.values(), strict=True):
    if tab.open:
        with tab:
            show()
