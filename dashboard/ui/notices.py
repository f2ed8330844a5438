"""Saying, beside the figures, that data problems affect them."""

from collections.abc import Sequence

import streamlit as st

from core.messages import Message, counted, in_a_sentence, message
from core.problems import Problem
from dashboard.ui import data
from dashboard.ui.components import show_template
from dashboard.ui.text import plain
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
        link = counted("Review it", "Review them", len(problems))
        show_caution([" ".join(map(plain, _summary(problems[0], view.assets)))], lead=count, link=link)


def _summary(problem: Problem, assets: Sequence[str]) -> list[Message]:
    """One that gathers several machines may name only others than the one on the page."""
    if len(assets) != 1 or len(problem.assets or ()) <= 1:
        return [problem.summary]
    if own := problem.by_asset.get(assets[0]):
        return [own]
    return [problem.summary, message("That includes {asset}.", asset=in_a_sentence(assets[0]))]


def show_caution(lines: Sequence[str], lead: Message | None = None, link: Message | None = None) -> None:
    """The lines are plain text. `link` labels the way to the Data problems page."""
    if show_template("caution", "caution", lines=lines, lead=lead and plain(lead), link=link and plain(link)):
        st.switch_page("app_pages/problems.py")
