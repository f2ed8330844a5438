"""A long list, a page at a time."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TypeVar

import streamlit as st

from core.messages import message
from dashboard.ui.components import show_template
from dashboard.ui.text import plain

Item = TypeVar("Item")
_ITEMS_PER_PAGE = 12


@dataclass(frozen=True)
class Pager:
    """For a template that includes `pager.html`, and hands its clicks to `turn`."""

    name: str
    items: int
    size: int

    @classmethod
    def of_list(cls, name: str, items: int, size: int) -> "Pager":
        """A list of another length is another list, and starts at its first page."""
        return cls(f"{name}-{items}", items, size)

    @property
    def pages(self) -> int:
        return max(-(-self.items // self.size), 1)

    @property
    def page(self) -> int:
        return int(min(st.session_state.get(f"{self.name}-page", 1), self.pages))

    @property
    def shown(self) -> slice:
        return slice((self.page - 1) * self.size, self.page * self.size)

    @property
    def numbers(self) -> list[int]:
        """The pages on offer: the first, the last, and those around this one."""
        return sorted({1, self.pages, *range(max(self.page - 2, 1), min(self.page + 3, self.pages))})

    @property
    def label(self) -> str:
        return plain(message("Pages"))

    def turn(self, clicked: str) -> None:
        """Any other button leaves the page as it is."""
        kind, _colon, number = clicked.partition(":")
        if kind == "page" and number.isdecimal():
            self.go_to(int(number))

    def go_to(self, page: int) -> None:
        st.session_state[f"{self.name}-page"] = max(page, 1)


def page_of(items: Sequence[Item], name: str) -> Iterator[Item]:
    """The page numbers are drawn after the last item. Settling an item does not turn the page."""
    pager = Pager(name, len(items), _ITEMS_PER_PAGE)
    yield from items[pager.shown]
    if pager.pages > 1:
        show_template("pager", f"{name}-pager", pager.turn, pager=pager)
