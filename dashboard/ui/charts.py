"""Putting a Plotly figure on the page."""

from typing import Any

import streamlit as st
from babel.dates import get_day_names, get_month_names
from plotly.graph_objects import Figure

from core.messages import message
from dashboard.language import Language
from dashboard.ui.text import language


def show_chart(figure: Figure, key: str, description: str) -> None:
    st.plotly_chart(figure, key=key, alt=description, config=_config(language()))


def _config(reader: Language) -> dict[str, Any]:
    """Plotly ships English only, and would fetch another language from the internet."""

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
