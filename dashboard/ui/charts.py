"""Putting a Plotly figure on the page."""

from functools import cache
from pathlib import Path
from typing import Any

import plotly
import streamlit as st
from babel.dates import get_day_names, get_month_names
from streamlit.components.v1 import declare_component

from core.messages import message
from dashboard.charts.figure import Figure
from dashboard.language import Language
from dashboard.ui.components import show_part
from dashboard.ui.text import language, plain


def show_chart(figure: Figure, key: str, description: str) -> None:
    """`description` is read to those who cannot see it."""
    _show(figure, key, description)


def show_chart_card(figure: Figure, key: str, title: str, hint: str = "") -> None:
    """In a box, under its title. Both are plain text."""
    _show(figure, key, title, card={"title": title, "hint": hint})


def _show(figure: Figure, key: str, description: str, card: dict[str, str] | None = None) -> None:
    chart = {
        "card": card,
        "figure": figure.to_json(),
        "height": figure.layout["height"],
        "config": _config(language().code),
        "description": description,
        "enlarge": plain(message("Full screen")),
        "library": _library_address(),
    }
    show_part("chart", key, chart)


@st.cache_resource(show_spinner=False)
def _library_address() -> str:
    """Has Streamlit serve the plotly.js that comes with the Python package, so no internet is needed."""
    served = declare_component("plotly", path=Path(plotly.__file__).with_name("package_data"))
    return f"component/{served.name}/plotly.min.js?v={plotly.__version__}"


@cache
def _config(code: str) -> dict[str, Any]:
    """Plotly ships English only, and would fetch another language from the internet."""
    reader = Language(code)

    def days(width: Any) -> list[str]:
        names = get_day_names(width, locale=reader.code)
        return [names[day] for day in (6, 0, 1, 2, 3, 4, 5)]

    def months(width: Any) -> list[str]:
        return [name for _number, name in sorted(get_month_names(width, locale=reader.code).items())]

    formats = {
        "days": days("wide"),
        "shortDays": days("abbreviated"),
        "months": months("wide"),
        "shortMonths": months("abbreviated"),
        "dayMonth": "%-d %b",
        "dayMonthYear": "%-d %b %Y",
    }
    hints = {
        "Double-click to zoom back out": reader.say(message("Double-click to zoom back out")),
        "Double-click on legend to isolate one trace": reader.say(
            message("Double-click on a name to see it alone")
        ),
    }
    return {
        "displayModeBar": False,
        "locale": reader.code,
        "locales": {reader.code: {"format": formats, "dictionary": hints}},
    }
