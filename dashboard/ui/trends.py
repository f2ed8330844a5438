"""The four trend charts, with their choice of step and window."""

from collections.abc import Callable, Sequence
from datetime import date
from functools import partial

import streamlit as st
from plotly.graph_objects import Figure

from core.ledger import kpis
from core.ledger.trends import baseline_period, natural_step, pooled_target, rolling
from core.messages import counted
from dashboard import words
from dashboard.charts.trends import (
    Trend,
    availability_trend,
    duration_trend,
    mark_actions,
    mtbf_trend,
    rate_trend,
)
from dashboard.kpi_words import KPIS
from dashboard.language import Language
from dashboard.ui.charts import show_chart
from dashboard.ui.text import _, labels, language, say
from dashboard.ui.view import View

_WINDOWS = {"week": (4, 13, 26), "month": (3, 6, 12)}
_SHORTEST_DAYS = 12 * 7


@st.fragment
def show_trends(view: View, done: Sequence[tuple[date, str]] = ()) -> None:
    """`done` is the day and title of each action to mark."""
    span, reader = view.period.reaching_back(_SHORTEST_DAYS), language()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.header(_("Trends"), anchor=False)
        step = st.segmented_control(
            _("By"), words.STEPS, default=natural_step(span), required=True, format_func=labels(words.STEPS)
        )
        lengths = {
            count: counted("{count} week", "{count} weeks", count)
            if step == "week"
            else counted("{count} month", "{count} months", count)
            for count in _WINDOWS[step]
        }
        window = st.segmented_control(
            _("Rolling window"), lengths, default=min(lengths), required=True, format_func=labels(lengths)
        )

    steps = kpis(view.ledger, span, by="plant", per=step, assets=view.assets)
    covered = steps["required_h"] > 0
    baseline = view.over(baseline_period(view.ledger, view.period))
    trend = Trend(
        steps[covered],
        rolling(view.ledger, span, view.assets, step, window)[covered],
        baseline.figures,
        step,
        lengths[window],
    )
    target = pooled_target(view.ledger, view.by_asset)
    no_length = (
        _("The log gives no length for these failures.")
        if steps["failures"].any()
        else _("No failure in this period.")
    )
    charts: tuple[tuple[str, str, Callable[[Trend, Language], Figure], str], ...] = (
        (
            "availability_operational",
            say(KPIS["availability_operational"].name),
            partial(availability_trend, target=target),
            no_length,
        ),
        ("mtbf_h", say(KPIS["mtbf_h"].name), mtbf_trend, _("No failure in this period.")),
        ("mdt_h", _("Time to repair and down time"), duration_trend, no_length),
        (
            "failure_rate_per_h",
            say(KPIS["failure_rate_per_h"].name),
            rate_trend,
            _("No up time in this period"),
        ),
    )
    for pair in (charts[:2], charts[2:]):
        for column, (key, title, draw, why_empty) in zip(st.columns(2), pair, strict=True):
            with column.container(border=True, height="stretch", gap=None):
                direction = _("↑ higher is better") if KPIS[key].higher_is_better else _("↓ lower is better")
                st.markdown(f"**{title}** &nbsp; :gray[{direction}]")
                if trend.steps[key].notna().any():
                    show_chart(mark_actions(draw(trend, reader), trend, done, reader), f"trend-{key}", title)
                else:
                    st.caption(why_empty)
    st.caption(
        _(
            "The baseline is {first} to {last}.",
            first=baseline.period.first_day,
            last=baseline.period.last_day,
        )
    )
