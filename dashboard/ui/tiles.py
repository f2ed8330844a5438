"""The KPIs as tiles: each against the previous period, with its history and what it rests on."""

import math

import pandas as pd
import streamlit as st

from core.ledger import kpis
from core.ledger.trends import natural_step
from dashboard import formulas
from dashboard.kpi_words import KPIS, WARNING_LABELS, WARNING_MEANINGS, value_text
from dashboard.ui.explain import explain
from dashboard.ui.text import _, language, say
from dashboard.ui.view import View

_ROWS = (
    ("availability_operational", "mtbf_h", "mttr_h", "mdt_h"),
    ("availability_achieved", "availability_intrinsic", "failure_rate_per_h", "mtbm_h"),
)
_SHORTEST_HISTORY_DAYS = 12 * 7


def show_tiles(view: View) -> None:
    earlier = view.over(view.period.previous())
    span = view.period.reaching_back(_SHORTEST_HISTORY_DAYS)
    history = kpis(view.ledger, span, by="plant", per=natural_step(span), assets=view.assets)
    for keys in _ROWS:
        for column, key in zip(st.columns(len(keys)), keys, strict=True):
            with column.container(border=True, height="stretch", gap="xxsmall", key=f"tile-{key}"):
                _tile(view, key, earlier.figures, history[key].dropna())
    covered = view.ledger.coverage
    if earlier.figures["required_h"] > 0:
        first = max(earlier.period.first_day, covered.first_day)
        st.caption(
            _(
                "Changes are against {first} to {last}.",
                first=first,
                last=min(earlier.period.last_day, covered.last_day),
            )
        )
    else:
        st.caption(
            _("The log has no earlier period to compare with. Choose a shorter period to see changes.")
        )


def _tile(view: View, key: str, before: pd.Series, history: pd.Series) -> None:
    kpi, row, reader = KPIS[key], view.figures, language()
    change = _change(key, row[key], before[key])
    st.metric(
        say(kpi.name if kpi.unit in ("share", "rate") else kpi.short),
        value_text(reader, row, key),
        change,
        delta_color="off" if not change else "normal" if kpi.higher_is_better else "inverse",
        help=f"**{say(kpi.name)}.** {say(kpi.meaning)}",
        chart_data=(history * kpi.scale).round(2).tolist() if len(history) > 1 else None,
    )
    st.caption(say(formulas.footnote(reader, row, key)))
    with st.container(horizontal=True, gap="xsmall", vertical_alignment="center"):
        if st.button(_("Explain"), key=f"explain-{key}", type="tertiary", icon=":material/function:"):
            explain(view, key)
        if raised := _warnings(row, key):
            label = say(WARNING_LABELS[raised[0]]) + (f" +{len(raised) - 1}" if raised[1:] else "")
            meanings = "\n\n".join(say(WARNING_MEANINGS[warning]) for warning in raised)
            st.badge(label, icon=":material/warning:", color="orange", help=meanings)


def _warnings(row: pd.Series, key: str) -> list[str]:
    # How long a machine was in service does not change how long its repairs take.
    return [
        name
        for name in row["warnings"]
        if not (name == "doubtful_service_dates" and key in ("mttr_h", "mdt_h"))
    ]


def _change(key: str, now: float, before: float) -> str | None:
    """In points for an availability, and in per cent for the others."""
    in_points = KPIS[key].unit == "share"
    if not math.isfinite(now - before) or (before == 0 and not in_points):
        return None
    change = round(100 * (now - before), 1) if in_points else round(100 * (now / before - 1))
    if change == 0:
        return "0"
    size = (
        _("{points} pt", points=float(abs(change)))
        if in_points
        else f"{language().fixed(abs(change))}\u00a0%"
    )
    return ("+" if change > 0 else "-") + size
