"""One machine's bathtub chart and mission reliability."""

import math

import streamlit as st

from core.life import ages, mission_reliability, rate_by_age
from core.messages import counted, message
from dashboard.charts.life import bathtub_chart, mission_chart
from dashboard.ui.charts import show_chart
from dashboard.ui.text import _, labels, language, plain, say
from dashboard.ui.view import View

_FEWEST_FAILURES = 10


@st.fragment
def show_bathtub(view: View) -> None:
    ledger, (asset,) = view.ledger, view.assets
    register = ledger.plant.register.loc[ledger.machines.names]
    family, meter_unit = register.loc[asset, ["family", "meter_unit"]].fillna("")
    relatives = register.index[register["family"] == family].tolist()
    title = _("Bathtub curve: failure rate by age")
    st.markdown(f"**{title}**")

    choices = {"asset": message("This machine")}
    if len(relatives) > 1:
        choices["family"] = message("Its family ({count})", count=len(relatives))
    elif len(register) > 1:
        choices["plant"] = message("All machines ({count})", count=len(register))
    with st.container(horizontal=True, vertical_alignment="center"):
        pooled = st.segmented_control(
            _("Machines"),
            choices,
            default="asset",
            required=True,
            format_func=labels(choices),
            label_visibility="collapsed",
        )
        by_meter = len(ages(ledger, [asset], by_meter=True).entry) > 0 and st.toggle(_("Age by the meter"))
    members = register.loc[{"asset": [asset], "family": relatives, "plant": register.index}[pooled]]
    if by_meter:
        members = members[members["meter_unit"].fillna("") == meter_unit]

    found = ages(ledger, members.index.tolist(), by_meter=by_meter)
    classes = rate_by_age(found)
    if not classes["failures"].any() or not classes["exposure"].any():
        st.caption(_("No failure in the whole log: there is no curve to draw."))
        return
    unit = (meter_unit or plain(message("units"))) if by_meter else "h"
    overall = classes["failures"].sum() / classes["exposure"].sum()
    show_chart(bathtub_chart(classes, overall, unit, language()), "bathtub", title)

    notes = [
        counted(
            "{count} failure over the whole log.", "{count} failures over the whole log.", len(found.failure)
        )
    ]
    if len(found.failure) < _FEWEST_FAILURES:
        notes.append(message("That is too few to tell a shape."))
    else:
        notes.append(
            message(
                "A rate that falls at first is youth; one that rises at the end is wear-out. Where the "
                "ranges overlap, the difference may be chance."
            )
        )
    if not found.from_new.all():
        notes.append(
            message(
                "Without a commissioning date, age runs from the log's first record, {day}.",
                day=ledger.coverage.first_day,
            )
        )
    st.caption(" ".join(map(say, notes)))
    if not found.from_new.all():
        st.page_link(
            "app_pages/equipment.py",
            label=_("Add commissioning dates and families"),
            icon=":material/account_tree:",
        )


@st.fragment
def show_mission(view: View) -> None:
    figures, reader = view.figures, language()
    title = _("Reliability R(t): the chance of no failure")
    st.markdown(f"**{title}**")
    if not math.isfinite(figures["failure_rate_per_h"]):
        st.caption(_("No up time in this period"))
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        label = _("Mission time (h)")
        st.markdown(label, width="content")
        mission = st.number_input(
            label, 0.1, 1e6, 24.0, 8.0, "%g", label_visibility="collapsed", width=150, required=True
        )
    show_chart(mission_chart(figures, mission, reader), "mission", title)
    likely, low, high = (
        reader.percent(float(mission_reliability(figures[f"failure_rate{side}_per_h"], mission)))
        for side in ("", "_high", "_low")
    )
    if figures["failures"]:
        st.write(
            _(
                "It has a **{chance}** chance of running {hours} h without a failure (90 % range {low} to "
                "{high}).",
                chance=likely,
                hours=mission,
                low=low,
                high=high,
            )
        )
    else:
        st.write(
            _(
                "With no failure seen, its chance of running {hours} h is at least **{low}**.",
                hours=mission,
                low=low,
            )
        )
    st.caption(
        _("R(t) = exp(−t ÷ MTBF), with this period's MTBF. It assumes that the failure rate stays constant.")
    )
