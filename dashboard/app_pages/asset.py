"""One machine: its figures, timeline, trends, actions, bathtub curve and interventions."""

import pandas as pd
import streamlit as st

from core.ledger import timeline
from core.ledger.evidence import accounts
from core.messages import message
from dashboard import words
from dashboard.charts.hours import timeline_chart
from dashboard.headlines import asset_headline
from dashboard.review.asset_actions import actions_on, done_marks, show_asset_actions
from dashboard.ui.charts import show_chart
from dashboard.ui.intervention_form import add_intervention, show_interventions
from dashboard.ui.life import show_bathtub, show_mission
from dashboard.ui.notices import show_problem_notice
from dashboard.ui.text import _, language, say
from dashboard.ui.tiles import show_tiles
from dashboard.ui.trends import show_trends
from dashboard.ui.view import heading, stop_without_data

view, reader = heading(_("Asset"), one_asset=True), language()
(asset,) = view.assets
entry, figures = view.ledger.plant.register.loc[asset], view.figures

facts = [_("{name}", name=entry[field]) for field in ("parent", "family") if pd.notna(entry[field])]
if entry["criticality"] != "standard":
    facts.append(say(words.CRITICALITIES[entry["criticality"]]))
if pd.notna(entry["in_service"]):
    facts.append(_("In service since {day}", day=entry["in_service"]))
if pd.notna(entry["retired"]):
    facts.append(_("Retired on {day}", day=entry["retired"]))
if facts:
    st.caption(" · ".join(facts))
stop_without_data(view)

sentences = asset_headline(reader, view.period, figures, view.ledger.plant.targets[asset])
if pd.notna(figures.get("mtbf_meter")):
    sentences.append(
        message(
            "By its meter, MTBF is {mtbf} {unit} ({use} ÷ {failures}) and λ is {rate} per 1,000 {unit}.",
            mtbf=figures["mtbf_meter"],
            use=figures["meter_use"],
            failures=figures["meter_failures"],
            rate=1000 * figures["failure_rate_per_meter"],
            unit=entry["meter_unit"] if pd.notna(entry["meter_unit"]) else message("units"),
        )
    )
st.markdown("##### " + " ".join(map(say, sentences)), anchors=False)
show_problem_notice(view)
show_tiles(view)

with st.container(border=True, gap=None):
    title = _("Timeline")
    st.markdown(f"**{title}** &nbsp; :gray[{_('drag across it to zoom in')}]")
    rows = accounts(view.ledger, view.period, view.assets)
    unknown = rows.loc[rows["first_report"] & ~rows["known"] & ~rows["still_down"], "began"]
    show_chart(timeline_chart(timeline(view.ledger, asset, view.period), unknown, reader), "timeline", title)

actions = actions_on(view.ledger, asset)
show_trends(view, done_marks(actions))
show_asset_actions(view.ledger, asset, actions)

st.header(_("Age and reliability"), anchor=False)
for column, show in zip(st.columns(2), (show_bathtub, show_mission), strict=True):
    with column.container(border=True, height="stretch", gap="xsmall"):
        show(view)

with st.container(horizontal=True, vertical_alignment="bottom"):
    st.header(_("Interventions"), anchor=False)
    if st.button(_("Add an intervention"), icon=":material/add:"):
        add_intervention(asset)
if rows.empty:
    st.caption(_("No intervention in this period."))
else:
    show_interventions(rows.iloc[::-1], "interventions")
