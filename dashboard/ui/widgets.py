"""Small helpers around Streamlit's widgets."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, TypeVar

import streamlit as st

from core.messages import FiaboError, Message, message
from dashboard.ui.text import language, plain, say

Item = TypeVar("Item")
_ITEMS_PER_PAGE = 12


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


def page_of(items: Sequence[Item], name: str) -> Iterator[Item]:
    """A long list, a page at a time; the page numbers are drawn after its last item."""
    key, pages = f"{name}-page", -(-len(items) // _ITEMS_PER_PAGE)
    first = (min(st.session_state.get(key, 1), pages) - 1) * _ITEMS_PER_PAGE
    yield from items[first : first + _ITEMS_PER_PAGE]
    if pages > 1:
        st.pagination(pages, key=key)


def announce(news: Message) -> None:
    """Shown at the top of the next page drawn."""
    st.session_state["news"] = news


def show_news() -> None:
    slot = st.empty()  # always there, so that what follows keeps its place and its state
    if news := st.session_state.pop("news", None):
        slot.success(say(news), icon=":material/check_circle:")


@contextmanager
def saving(news: Message | None = None) -> Iterator[None]:
    """Redraw the page once the block has written; if it refuses, show why and leave the form as it is."""
    try:
        yield
    except FiaboError as error:
        st.error(say(error.reason), icon=":material/error:")
    else:
        announce(news or message("Saved."))
        st.rerun()
