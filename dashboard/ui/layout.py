"""What pages are laid out with."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from core.messages import Message
from dashboard.ui import address
from dashboard.ui.components import afterwards, show_template
from dashboard.ui.text import plain, say


def show_headline(*sentences: Message | str | None, listed: bool = False) -> None:
    """The answer that leads a page. A string is plain text, already in the reader's language."""
    said = [each if isinstance(each, str) else plain(each) for each in sentences if each]
    show_template("headline", "headline", sentences=said, listed=listed)


def show_notices(notices: Iterable[Message]) -> None:
    for notice in notices:
        st.caption(f":material/info: {say(notice)}")


def show_note(name: str, *sentences: Message, between: str = " ") -> None:
    """A caption that can go `together` with the tiles or charts above it."""
    show_template("note", name, text=between.join(map(plain, sentences)))


def boxes(widths: int | Sequence[float]) -> Sequence[DeltaGenerator]:
    """Side by side, and of one height."""
    return st.columns(widths, border=True)


def show_tabs(tabs: Mapping[str, tuple[Message, Callable[[], object]]]) -> None:
    """Each has its label and what draws it. Only the open one is worked out; the address names it."""
    named = address.get("tab") or ""
    address.put("tab", named if named in tabs else None)
    opened = named if named in tabs else next(iter(tabs))
    labels = {code: plain(label) for code, (label, _show) in tabs.items()}
    show_template("tabs", "tabs", partial(address.put, "tab"), labels=labels, opened=opened)
    _label, show = tabs[opened]
    afterwards(show)
