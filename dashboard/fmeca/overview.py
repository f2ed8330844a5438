"""An FMECA at a glance: its answer in a sentence, its ranking and its matrix."""

from collections.abc import Mapping

import streamlit as st

from core.documents import Saved
from core.fmeca import Fmeca
from core.messages import Message, counted, message
from core.review.actions import Action
from dashboard.charts.fmeca import criticality_chart, matrix_chart
from dashboard.fmeca.words import COLUMNS
from dashboard.review.words import ACTION_STATUSES
from dashboard.ui.charts import show_chart
from dashboard.ui.layout import boxes
from dashboard.ui.tables import headed, show_table
from dashboard.ui.text import _, language, plain

Actions = Mapping[int, Saved[Action]]
_LISTED = (
    "component",
    "mode",
    "cause",
    "severity",
    "occurrence",
    "detection",
    "criticality",
    "action",
    "criticality_after",
)


def headline(sheet: Fmeca) -> list[Message]:
    ranking, sentences = sheet.ranking(), []
    unrated, critical = int(ranking["criticality"].isna().sum()), int(ranking["critical"].sum())
    if not sheet.rows:
        return [message("This FMECA has no failure mode yet. Add some in its table.")]
    if critical:
        worst = sheet.rows[ranking.index[0]]
        sentences.append(
            counted(
                "{count} failure mode reaches the threshold of {threshold}: {name}, at {value}.",
                "{count} failure modes reach the threshold of {threshold}. The worst is {name}, at {value}.",
                critical,
                threshold=sheet.scales.threshold,
                name=worst.title,
                value=worst.criticality,
            )
        )
    elif unrated < len(ranking):
        sentences.append(
            message(
                "No rated failure mode reaches the threshold of {threshold}.",
                threshold=sheet.scales.threshold,
            )
        )
    if unrated:
        sentences.append(
            counted(
                "{count} failure mode is still to be rated.",
                "{count} failure modes are still to be rated.",
                unrated,
            )
        )
    return sentences


def show_ranking(sheet: Fmeca, actions: Actions) -> None:
    if not sheet.rows:
        return
    reader, ranking = language(), sheet.ranking()
    left, right = boxes([3, 2])
    with left:
        title = _("The most critical")
        st.markdown(f"**{title}**")
        if ranking["criticality"].notna().any():
            show_chart(criticality_chart(sheet, reader), "criticality", title)
        else:
            st.info(
                _(
                    "Criticality is severity × occurrence × detection. The log cannot give detection: rate "
                    "it in the next tab."
                )
            )
    with right:
        title = _("Matrix")
        st.markdown(f"**{title}**")
        after = st.toggle(_("After the actions"))
        show_chart(matrix_chart(sheet, after, reader), "matrix", title)
    statuses = {number: plain(ACTION_STATUSES[each.value.status]) for number, each in actions.items()}
    every = ranking.assign(status=ranking["action_id"].map(statuses))
    columns = {str(name): column for name, column in every.items() if (column.notna() & (column != "")).any()}
    show_table(
        headed(columns, {**{name: COLUMNS[name] for name in _LISTED}, "status": message("Status")}),
        "fmeca-ranking",
    )
