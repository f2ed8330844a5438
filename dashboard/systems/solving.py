"""A model's results, worked out once per revision of the store."""

from dataclasses import dataclass

import streamlit as st

from core.ledger import Ledger
from core.messages import FiaboError, Message
from core.plant import Period
from core.systems import Model, Redundancy, Replay, Solution, redundancy, replay, solve
from dashboard.ui import data
from dashboard.ui.text import _


@dataclass(frozen=True)
class Setting:
    """A model, and the log that it follows if there is one."""

    model: Model
    ledger: Ledger | None
    period: Period | None

    @property
    def key(self) -> str:
        return repr((data.store().revision(), self.model, self.period))


def solution_of(setting: Setting) -> Solution | Message:
    """Or why there is none."""
    try:
        with st.spinner(_("Solving…")):
            return _solution(setting, setting.key)
    except FiaboError as refusal:
        return refusal.reason


def replay_of(setting: Setting) -> Replay:
    return _replay(setting, setting.key)


def redundancy_of(setting: Setting, costs: dict[str, float]) -> Redundancy:
    with st.spinner(_("Solving…")):
        return _redundancy(setting, setting.key, costs)


@st.cache_resource(max_entries=8, show_spinner=False)
def _solution(_setting: Setting, key: str) -> Solution:
    return solve(_setting.model, _setting.ledger, _setting.period)


@st.cache_resource(max_entries=4, show_spinner=False)
def _replay(_setting: Setting, key: str) -> Replay:
    return replay(_setting.model, _setting.ledger, _setting.period)


@st.cache_resource(max_entries=4, show_spinner=False)
def _redundancy(_setting: Setting, key: str, costs: dict[str, float]) -> Redundancy:
    return redundancy(_solution(_setting, key), costs)
