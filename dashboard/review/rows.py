"""A table of text on the page, each row with its button. Unlike a grid, it wraps and grows with the type."""

from collections.abc import Callable, Sequence
from html import escape

import streamlit as st

from dashboard.review.actions import edit_action, stored_actions
from dashboard.review.tables import Row, Table
from dashboard.ui.text import _

_STYLE = """
.text-row { width: 100%; table-layout: fixed; border-collapse: collapse; margin: 0; }
.text-row td, .text-row th { padding: 0.3rem 0.5rem; overflow-wrap: anywhere; line-height: 1.3; }
.text-row th { font-size: 0.85rem; font-weight: 600; opacity: 0.7; vertical-align: bottom; }
.text-row [style*="right"] + [style*="left"] { padding-left: 1.2rem; }
.text-row td:first-child { font-weight: 600; }
.text-row :is(td, th):first-child { padding-left: 0; }
[class*="st-key-row-"] { border-bottom: 1px solid #8899aa44; }
[class*="st-key-row-"] button { min-height: 2.1rem; }
[class*="st-key-row-"] > :nth-child(2) { flex: 0 0 6rem; }
[class*="st-key-row-head-"] > :first-child { padding-right: 6rem; }
"""


def show_text_table(
    table: Table, name: str, on_click: Callable[[Row], None] | None = None, page_size: int = 10
) -> None:
    """With `on_click`, each row has a button that edits its action, or raises one."""
    page_key, pages = f"{name}-rows-page", -(-len(table.rows) // page_size)
    first = (min(st.session_state.get(page_key, 1), pages) - 1) * page_size
    with st.container(gap=None):
        st.html(f"<style>{_STYLE}</style>")
        with st.container(horizontal=True, gap=None, key=f"row-{'head' if on_click else 'top'}-{name}"):
            st.html(_line(table, [column.heading for column in table.columns], "th"))
        for number, row in enumerate(table.rows[first : first + page_size], first):
            with st.container(
                horizontal=True, gap=None, vertical_alignment="center", wrap=False, key=f"row-{name}-{number}"
            ):
                st.html(_line(table, row.cells, "td"))
                if on_click and _button(row, name, number):
                    on_click(row)
    if pages > 1:
        st.pagination(pages, key=page_key)


def _button(row: Row, name: str, number: int) -> bool:
    if row.action_id is None:
        return st.button(_("Action"), f"raise-{name}-{number}", icon=":material/add_task:", type="tertiary")
    return st.button(_("Edit"), f"edit-{name}-{row.action_id}", icon=":material/edit:", type="tertiary")


def edit_row_action(row: Row) -> None:
    if saved := next((each for each in stored_actions() if each.id == row.action_id), None):
        edit_action(saved)


def _line(table: Table, cells: Sequence[str], tag: str) -> str:
    parts = (
        f'<{tag} style="width:{share:.1%};text-align:{"right" if column.numeric else "left"}">'
        f"{escape(text)}</{tag}>"
        for text, column, share in zip(cells, table.columns, table.shares, strict=True)
    )
    return f'<table class="text-row"><tr>{"".join(parts)}</tr></table>'
