"""Writing from a page, and saying how it went."""

from collections.abc import Iterator
from contextlib import contextmanager

import streamlit as st

from core.messages import FiaboError, Message, message
from dashboard.ui.text import say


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
