"""Saying, beside the figures, that data problems affect them."""

import streamlit as st

from core.messages import counted, in_a_sentence
from core.problems import Problem
from dashboard.ui import data
from dashboard.ui.text import _, say
from dashboard.ui.view import View

_WORTH_SAYING = 0.001


def problems_in(view: View) -> list[Problem]:
    return [
        each
        for each in data.problems()
        if each.weight >= _WORTH_SAYING and each.affects(view.period, view.assets)
    ]


def show_problem_notice(view: View, *, service_dates: bool = True) -> None:
    """Without `service_dates` for a page that asks about those itself."""
    if problems := [each for each in problems_in(view) if service_dates or not each.doubts_service_dates]:
        count = counted(
            "{count} data problem affects these figures.",
            "{count} data problems affect these figures.",
            len(problems),
        )
        said = say(problems[0].summary)
        if len(view.assets) == 1 and len(problems[0].assets or ()) > 1:  # it may name only the others
            said += " " + _("That includes {asset}.", asset=in_a_sentence(view.assets[0]))
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            st.warning(f"**{say(count)}** {said}", icon=":material/warning:")
            st.page_link("app_pages/problems.py", label=_("Review them"), icon=":material/troubleshoot:")
