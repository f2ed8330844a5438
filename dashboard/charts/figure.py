"""A Plotly figure as the plain data that plotly.js takes.

Plotly's own `Figure` checks and copies each property as it is set, which was a third of a page's time on
the server. The tests make that check instead, on every chart that they draw.
"""

from typing import Any, Self

import pandas as pd
from plotly.io.json import to_json_plotly


class Figure:
    def __init__(self) -> None:
        self.data: list[dict[str, Any]] = []
        self.layout: dict[str, Any] = {"shapes": [], "annotations": []}

    def add_trace(self, kind: str, **properties: Any) -> Self:
        # Plotly writes the dates of an array far faster than those of a series.
        arrays = {
            name: value.to_numpy() for name, value in properties.items() if isinstance(value, pd.Series)
        }
        self.data.append({"type": kind, **properties, **arrays})
        return self

    def add_scatter(self, **properties: Any) -> Self:
        return self.add_trace("scatter", **properties)

    def add_bar(self, **properties: Any) -> Self:
        return self.add_trace("bar", **properties)

    def update_traces(self, **properties: Any) -> Self:
        self.data = [_merged(trace, properties) for trace in self.data]
        return self

    def update_layout(self, **properties: Any) -> Self:
        """An axis's `title` may be given as its text."""
        self.layout = _merged(self.layout, properties)
        return self

    def to_json(self) -> str:
        return str(to_json_plotly({"data": self.data, "layout": self.layout}, engine="json"))


def _merged(old: dict[str, Any], new: dict[str, Any]) -> dict[str, Any]:
    merged = dict(old)
    for name, value in new.items():
        given = {"text": value} if name == "title" and isinstance(value, str) else value
        merged[name] = _merged(old.get(name, {}), given) if isinstance(given, dict) else given
    return merged
