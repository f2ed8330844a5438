"""What pages are laid out with."""

from collections.abc import Callable, Iterable, Mapping, Sequence

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from core.messages import Message
from dashboard.ui import address
from dashboard.ui.components import show_template
from dashboard.ui.text import plain, say
from dashboard.ui.widgets import bound


def show_headline(*sentences: Message | None) -> None:
    """The answer that leads a page."""
    st.markdown("##### " + " ".join(say(each) for each in sentences if each), anchors=False)


def show_notices(notices: Iterable[Message]) -> None:
    for notice in notices:
        st.caption(f":material/info: {say(notice)}")


def show_note(name: str, *sentences: Message) -> None:
    """A caption that can go `together` with the tiles or charts above it."""
    show_template("note", name, text=" ".join(map(plain, sentences)))


def boxes(widths: int | Sequence[float]) -> Sequence[DeltaGenerator]:
    """Side by side, and of one height."""
    return st.columns(widths, border=True)


def show_tabs(tabs: Mapping[str, tuple[str, Callable[[], object]]]) -> None:
    """Each has its label and what draws it. Only the open one is worked out; the address names it."""
    codes = {label: code for code, (label, _show) in tabs.items()}
    opened = address.get("tab") or ""
    label, show = tabs.get(opened) or next(iter(tabs.values()))
    address.put("tab", opened if opened in tabs else None)
    state = bound(f"tabs-{'-'.join(tabs)}", label, lambda chosen: address.put("tab", codes.get(chosen)))
    with st.tabs(list(codes), **state)[list(codes).index(label)]:
        show()
