"""A table of text on the page, each row with its button. Unlike a grid, it wraps and grows with the type."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from core.messages import message
from dashboard.review.actions import edit_action, stored_actions
from dashboard.review.tables import Row, Table
from dashboard.ui.components import afterwards, show_template
from dashboard.ui.pager import Pager
from dashboard.ui.text import plain


@dataclass(frozen=True)
class Words:
    """Plain text around a table. It is sent with it: the browser is slow over Markdown."""

    heading: str = ""
    label: str = ""  # in bold, before the lead
    lead: str = ""
    footnote: str = ""


def show_words(words: Words, name: str) -> None:
    if words != Words():
        show_template("review-part", f"rows-{name}", table=None, words=words)


def show_text_table(
    table: Table,
    name: str,
    on_click: Callable[[Row], None] | None = None,
    page_size: int = 10,
    words: Words | None = None,
) -> None:
    """With `on_click`, each row has a button that edits its action, or raises one."""
    pager = Pager.of_list(f"{name}-rows", len(table.rows), page_size)
    rows = table.rows[pager.shown]
    clicked = show_template(
        "review-part",
        f"rows-{name}",
        pager.turn,
        table=table,
        rows=rows,
        buttons=[_button(row) for row in rows] if on_click else [],
        words=words or Words(),
        pager=pager,
    )
    if on_click and (row := next((row for row in rows if _identity(row) == clicked), None)):
        afterwards(partial(on_click, row))


def _identity(row: Row) -> str:
    """Not its place, which a colleague's change could give to another row before the click arrives."""
    return repr((row.action_id, row.asset, row.origin))


def _button(row: Row) -> tuple[str, str, str]:
    icon, label = ("add_task", message("Action")) if row.action_id is None else ("edit", message("Edit"))
    return _identity(row), icon, plain(label)


def edit_row_action(row: Row) -> None:
    if saved := next((each for each in stored_actions() if each.id == row.action_id), None):
        edit_action(saved)
