"""Small helpers around Streamlit's widgets."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from itertools import islice
from typing import Any, TypeVar

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from core.messages import FiaboError, Message, message
from core.plant.equipment import name_key
from dashboard.ui import address
from dashboard.ui.text import _, language, plain, say

Item = TypeVar("Item")
_ITEMS_PER_PAGE = 12
_MOST_OPTIONS, _OPTIONS_FOUND = 500, 100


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


def show_headline(*sentences: Message | None) -> None:
    """The answer that leads a page."""
    st.markdown("##### " + " ".join(say(each) for each in sentences if each), anchors=False)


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


def shortlist(names: Sequence[str], key: str, chosen: Sequence[str] = ()) -> list[str]:
    """Options for a select box. Thousands take the browser a second, so those get a search box."""
    if len(names) <= _MOST_OPTIONS:
        return list(names)
    text = st.text_input(
        _("Search the {count}", count=len(names)),
        key=f"{key}-search",
        help=_("The list beside it holds the first {count} that match.", count=_OPTIONS_FOUND),
        type="search",
        live=True,
        width=170,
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
