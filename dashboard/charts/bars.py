"""Horizontal bars, drawn for the page."""

from dashboard.charts.base import chart_text, new_figure
from dashboard.charts.figure import Figure
from dashboard.charts.review_shapes import Bars
from dashboard.language import Language


def bars_chart(bars: Bars, language: Language, height: int, fewest: int = 5) -> Figure:
    """Room is left for the `fewest` bars, so that a lone one is not drawn thick."""
    places = list(range(len(bars.labels)))
    figure = new_figure(
        language,
        height,
        barmode="stack",
        bargap=0.3,
        showlegend=bars.legend,
        hovermode=False,
        xaxis={"range": bars.span, "visible": False, "fixedrange": True},
        yaxis={
            "tickvals": places,
            "ticktext": [f"{chart_text(label, None)} " for label in bars.labels],
            "range": [max(len(places), fewest) - 0.5, -0.5],
            "showgrid": False,
            "fixedrange": True,
        },
    )
    look = {"y": places, "orientation": "h"}
    figure.add_bar(x=bars.starts, marker={"color": "rgba(0,0,0,0)"}, showlegend=False, **look)
    for series in bars.series:
        figure.add_bar(x=series.values, name=series.name, marker={"color": series.colour}, **look)
    return figure.add_scatter(
        x=bars.ends,
        y=places,
        text=[f" {text}" for text in bars.texts],
        mode="text",
        textposition="middle right",
        cliponaxis=False,
        showlegend=False,
    )
