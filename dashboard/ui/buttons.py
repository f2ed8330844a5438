"""A row of buttons, which can go `together` with the parts around it."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from core.messages import Message
from dashboard.ui.components import afterwards, show_template
from dashboard.ui.text import plain


@dataclass(frozen=True)
class Button:
    label: Message
    press: Callable[[], object]
    icon: str = ""
    look: Literal["primary", "framed", "quiet"] = "framed"
    disabled: bool = False


def show_buttons(name: str, *buttons: Button, title: Message | None = None) -> None:
    by_label = {plain(button.label): button for button in buttons}
    clicked = show_template("buttons", name, buttons=by_label, title=title and plain(title))
    if clicked in by_label and not by_label[clicked].disabled:
        afterwards(by_label[clicked].press)
