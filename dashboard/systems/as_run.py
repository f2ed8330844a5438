"""The system as it really ran, beside what its model predicts."""

import streamlit as st

from core.messages import FiaboError, counted, message
from core.systems import Solution
from core.systems.replay import Replay
from dashboard.charts.systems import BARS, ranking_chart
from dashboard.kpi_words import WARNING_LABELS
from dashboard.language import MISSING
from dashboard.systems.solving import Setting
from dashboard.systems.words import chance
from dashboard.ui.charts import show_chart
from dashboard.ui.layout import show_notices
from dashboard.ui.tables import headed, show_table
from dashboard.ui.text import _, language, plain, say
from dashboard.ui.tiles import Tile, show_tiles

_OUTAGES = {
    "start": message("Start"),
    "end": message("End"),
    "hours": message("Hours"),
    "element": message("Stopped by"),
}


def show_replay(setting: Setting, solution: Solution) -> None:
    try:
        ran = setting.replay()
    except FiaboError as refusal:
        st.info(say(refusal.reason))
        return
    reader = language()
    failures, down_h = ran.expected(solution.availability, solution.failure_frequency)
    story = counted(
        "Played through the model, the recorded failures stopped the system {count} time in {required}.",
        "Played through the model, the recorded failures stopped the system {count} times in {required}.",
        ran.failures,
        required=reader.hours(ran.required_h),
    )
    st.markdown(f"**{say(story)}**")
    pairs = {
        "failures": (message("Failures"), reader.fixed(ran.failures), reader.number(failures, 2)),
        "down_h": (message("Down time"), reader.hours(ran.down_h), reader.hours(down_h)),
        "availability": (
            message("Availability"),
            chance(reader, ran.availability),
            chance(reader, solution.availability),
        ),
        "mtbf": (message("MTBF"), reader.hours(ran.mtbf_h), reader.hours(solution.mtbf)),
        "mdt": (message("MDT"), reader.hours(ran.mdt_h), reader.hours(solution.mdt)),
    }
    tiles = [
        Tile(key, plain(label), real, plain(message("Model: {value}", value=model)) * (model != MISSING))
        for key, (label, real, model) in pairs.items()
        if (real, model) != (MISSING, MISSING)
    ]
    show_tiles(tiles)
    _show_caveats(ran)
    if not ran.failures:
        return
    with st.container(border=True, gap="xsmall"):
        title, causes = _("What stopped it"), ran.by_element.head(BARS)
        st.markdown(f"**{title}**")
        if causes["hours"].notna().any():
            values, axis = causes["hours"].fillna(0), message("Hours")
            texts = [f"{reader.hours(hours)} ({count})" for count, hours in causes.itertuples(index=False)]
        else:
            values, axis, texts = (
                causes["failures"],
                message("Failures"),
                list(map(reader.fixed, causes["failures"])),
            )
        show_chart(ranking_chart(values, texts, [False] * len(values), axis, reader), "stopped-by", title)
    show_table(
        headed(dict(ran.outages.iloc[::-1].dropna(axis=1, how="all").items()), _OUTAGES), "system-failures"
    )


def _show_caveats(ran: Replay) -> None:
    reader = language()
    if ran.maintenance_down_h > ran.down_h:
        st.caption(
            _(
                "With preventive work and outside causes as well, it was down for {hours}: an operational "
                "availability of {share}.",
                hours=reader.hours(ran.maintenance_down_h),
                share=chance(reader, ran.availability_operational),
            )
        )
    show_notices(ran.notes)
    if warnings := [WARNING_LABELS[name] for name in ran.warnings]:
        show_notices([message("Some figures rest on: {warning}.", warning=warnings)])
