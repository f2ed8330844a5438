"""Parts of a page that the browser draws from Fiabo's own scripts and templates, in `assets/`.

Each Streamlit element has a price in the browser, so a table or a row of tiles is sent as one.
"""

from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import streamlit as st
from jinja2 import Environment, FileSystemLoader, StrictUndefined

ASSETS = Path(__file__).parents[1] / "assets"
_TEMPLATES = Environment(
    loader=FileSystemLoader(ASSETS), autoescape=True, undefined=StrictUndefined, auto_reload=False
)


@cache
def asset_text(name: str) -> str:
    return (ASSETS / name).read_text(encoding="utf-8")


def mount(
    script: str, key: str, data: dict[str, Any], on_click: Callable[[str], None] | None = None
) -> str | None:
    """Hands `data` to the script. What it reports as clicked goes to `on_click` before the page runs."""

    def clicked() -> None:
        if on_click and (value := st.session_state[key].get("clicked")):
            on_click(value)

    component = st.components.v2.component(script, js=asset_text(f"{script}.js"), isolate_styles=False)
    return component(key=key, data=data, on_clicked_change=clicked).get("clicked")


def show_template(
    name: str, key: str, on_click: Callable[[str], None] | None = None, **values: Any
) -> str | None:
    """Its values are escaped. Returns the `value` of the button that was clicked in it."""
    return mount("markup", key, {"html": _TEMPLATES.get_template(f"{name}.html").render(values)}, on_click)
