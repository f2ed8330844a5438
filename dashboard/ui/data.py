"""The store that this browser tab works on, and what is computed once per revision of it."""

import os
import threading
from collections.abc import Callable, Hashable
from datetime import date, datetime
from typing import Any, TypeVar

import streamlit as st

from core.demo import simulate_plant
from core.demo.actions import demo_actions
from core.demo.systems import demo_systems
from core.ledger import Ledger, build_ledger
from core.plant import Plant
from core.plant.periods import step_start
from core.problems import Problem, find_problems
from dashboard.language import Language
from dashboard.ui import address, session
from dashboard.ui.text import _, language
from db import Store
from db.database import default_location, home

Result = TypeVar("Result")


def in_demo() -> bool:
    return (address.get("demo") or os.environ.get("FIABO_DEMO")) == "1"


def set_demo(wanted: bool) -> None:
    address.put("demo", "1" if wanted else "0" if os.environ.get("FIABO_DEMO") else None)
    for name in ("period", "scope", "asset"):
        address.put(name, None)
    st.session_state.pop("seen", None)


def real_store() -> Store:
    """It holds the accounts, in the demo too."""
    opened = _store(default_location())
    return opened.used_by(session.actor(opened))


def store() -> Store:
    real = real_store()
    if not in_demo():
        return real
    code, week = language().code, step_start(datetime.now(), "week").date()
    return _demo(str(home() / f"demo-{code}.sqlite"), code, week).used_by(real.actor)


def plant() -> Plant:
    return _once("plant", Store.plant)


def ledger() -> Ledger | None:
    """None while the store has no intervention."""
    if plant().interventions.empty:
        return None
    with st.spinner(_("Counting…")):
        return _once("ledger", lambda _source: build_ledger(plant()))


def problems() -> list[Problem]:
    def find(source: Store) -> list[Problem]:
        dismissed = {settled.problem for settled in source.settled() if settled.dismissed}
        counted = _once("ledger", lambda _source: build_ledger(plant()))
        return find_problems(counted, datetime.now(), dismissed)

    return _once(("problems", date.today()), find) if ledger() else []


class _Shelf:
    """What all tabs share of one store. A new revision empties it first, so only one is ever held."""

    def __init__(self) -> None:
        self.lock, self.revision = threading.RLock(), ""
        self.results: dict[Hashable, Any] = {}


def _once(name: Hashable, compute: Callable[[Store], Result]) -> Result:
    source = store()
    shelf = _shelf(source.database.place)
    with shelf.lock:
        if shelf.revision != (revision := source.revision()):
            shelf.revision, shelf.results = revision, {}
        results = shelf.results
        if name not in results:
            results[name] = compute(source)
        return results[name]


@st.cache_resource(show_spinner=False)
def _shelf(place: str) -> _Shelf:
    return _Shelf()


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
