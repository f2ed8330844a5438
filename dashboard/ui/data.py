"""The store that this browser tab works on, and what is computed once per revision of it."""

import os
from datetime import date, datetime

import streamlit as st

from core.demo import simulate_plant
from core.demo.actions import demo_actions
from core.demo.systems import demo_systems
from core.ledger import Ledger, build_ledger
from core.plant import Plant
from core.plant.periods import step_start
from core.problems import Problem, find_problems
from dashboard.language import Language
from dashboard.ui import address
from dashboard.ui.text import _, language
from db import Store
from db.connection import default_location, home


def in_demo() -> bool:
    return (address.get("demo") or os.environ.get("FIABO_DEMO")) == "1"


def set_demo(wanted: bool) -> None:
    address.put("demo", "1" if wanted else "0" if os.environ.get("FIABO_DEMO") else None)
    for name in ("period", "scope", "asset"):
        address.put(name, None)


def store() -> Store:
    if not in_demo():
        return _store(default_location())
    code = language().code
    return _demo(str(home() / f"demo-{code}.sqlite"), code, step_start(datetime.now(), "week").date())


def plant() -> Plant:
    return _plant(store(), store().revision())


def ledger() -> Ledger | None:
    """None while the store has no intervention."""
    source, revision = store(), store().revision()
    if _plant(source, revision).interventions.empty:
        return None
    with st.spinner(_("Counting…")):
        return _ledger(source, revision)


def problems() -> list[Problem]:
    return _problems(store(), store().revision(), date.today()) if ledger() else []


# Keyed on the revision, which is unique to a store: hashing the data would read only a sample of it.
@st.cache_resource(show_spinner=False)
def _store(location: str) -> Store:
    return Store(location)


@st.cache_resource(show_spinner=False)
def _demo(location: str, code: str, week: date) -> Store:
    demo = _store(location)
    if demo.demo_week() != week:
        now, say = datetime.now(), Language(code).say
        simulated = simulate_plant(now, say)
        papers = [*demo_actions(simulated, now, say), *demo_systems(simulated, now, say)]
        demo.fill_with_demo(simulated, week, papers)
    return demo


@st.cache_resource(max_entries=2, show_spinner=False)
def _plant(_source: Store, revision: str) -> Plant:
    return _source.plant()


@st.cache_resource(max_entries=2, show_spinner=False)
def _ledger(_source: Store, revision: str) -> Ledger:
    return build_ledger(_plant(_source, revision))


@st.cache_resource(max_entries=2, show_spinner=False)
def _problems(_source: Store, revision: str, today: date) -> list[Problem]:
    dismissed = {settled.problem for settled in _source.settled() if settled.dismissed}
    return find_problems(_ledger(_source, revision), datetime.now(), dismissed)
