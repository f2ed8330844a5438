"""Small helpers around Streamlit's inputs."""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import islice
from typing import Any

import streamlit as st

from core.messages import message
from core.plant.equipment import name_key
from dashboard.ui.components import show_template, together
from dashboard.ui.text import language, plain

_MOST_OPTIONS, _OPTIONS_FOUND = 500, 50


def bound(name: str, value: Any, on_change: Callable[[Any], None]) -> dict[str, Any]:
    """Arguments for a widget that shows `value` and reports a change, and keeps no state of its own."""
    key = f"{name}-{language().code}"
    st.session_state[key] = value
    return {"key": key, "on_change": lambda: on_change(st.session_state[key])}


def date_format() -> str:
    return "DD/MM/YYYY" if language().code == "fr" else "YYYY-MM-DD"


def choose() -> str:
    """The placeholder of a select box; Streamlit's own is always in English."""
    return plain(message("Choose…"))


def shortlist(names: Sequence[str], key: str, chosen: Sequence[str] = ()) -> list[str]:
    """Options for a select box. Thousands take the browser a second, so those get a search box."""
    if len(names) <= _MOST_OPTIONS:
        return list(names)
    searches = st.session_state.setdefault("searches", {})
    text = searches.get(key, "")
    with together(f"{key}-search", width=170):
        show_template(
            "search",
            "search",
            partial(searches.__setitem__, key),
            label=plain(message("Search the {count}", count=len(names))),
            hint=plain(
                message("The list beside it holds the first {count} that match.", count=_OPTIONS_FOUND)
            ),
            text=text,
        )
    wanted = name_key(text)
    found = islice((name for name in names if not wanted or wanted in name_key(name)), _OPTIONS_FOUND)
    return list(dict.fromkeys([*found, *chosen]))


def choose_assets(
    label: str, names: Sequence[str], key: str, default: Sequence[str] = (), placeholder: str | None = None
) -> list[str]:
    known = set(names)
    chosen = st.session_state[key] = [name for name in st.session_state.get(key, default) if name in known]
    offered = shortlist(names, key, chosen)
    return st.multiselect(label, offered, key=key, placeholder=placeholder or choose(), select_all=False)
