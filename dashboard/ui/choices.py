"""A few choices, perhaps beside a heading. They can go `together` with what they govern."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

import streamlit as st

from core.messages import Message
from dashboard.ui.components import show_template
from dashboard.ui.text import plain

Code = TypeVar("Code")


@dataclass(frozen=True)
class Choice(Generic[Code]):
    name: str
    label: str
    options: Mapping[Code, str]
    chosen: Code


def choice_of(name: str, label: Message, options: Mapping[Code, Message], usual: Code) -> Choice[Code]:
    """What the user picks holds for as long as the `usual` one stays the same."""
    name = f"{name}-{usual}"
    picked = st.session_state.get("choices", {}).get(name)
    chosen = next((code for code in options if str(code) == picked), usual)
    return Choice(name, plain(label), {code: plain(text) for code, text in options.items()}, chosen)


def show_choices(name: str, *choices: Choice[Any], title: Message | None = None) -> None:
    def pick(clicked: str) -> None:
        choice, _colon, code = clicked.partition(":")
        st.session_state.setdefault("choices", {})[choice] = code

    show_template("choices", name, pick, title=title and plain(title), choices=choices)
