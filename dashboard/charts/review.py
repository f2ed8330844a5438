"""A review's shapes, drawn for the page."""

from dashboard.charts.base import FIGURE, FIGURE_FAINT, add_level, chart_text, new_figure
from dashboard.charts.figure import Figure
from dashboard.charts.review_shapes import Bars, Course, Shape
from dashboard.language import Language


def review_chart(shape: Shape, language: Language, height: int) -> Figure:
    if isinstance(shape, Bars):
        return bars_chart(shape, language, height)
    return _course(shape, language, height)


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


def _course(course: Course, language: Language, height: int) -> Figure:
    places = list(range(len(course.labels)))
    edges, (low, high) = [-0.6, len(places) - 0.4], course.span
    figure = new_figure(
        language,
        height,
        showlegend=True,
        xaxis={
            "tickvals": places,
            "ticktext": course.labels,
            "range": edges,
            "showgrid": False,
            "fixedrange": True,
        },
        # Or the legend would cover a point at 100 %.
        yaxis={"range": [low, high + 0.06 * (high - low)], "fixedrange": True},
    )
    points = {
        "x": places,
        "y": course.values,
        "showlegend": False,
        "hovertemplate": "%{y:,.4~r}<extra></extra>",
    }
    if course.columns:
        figure.add_bar(marker={"color": [*[FIGURE_FAINT] * (len(places) - 1), FIGURE]}, **points)
    else:
        marker = {"size": [*[7] * (len(places) - 1), 13], "opacity": 1}
        figure.add_scatter(
            mode="lines+markers",
            line={"color": FIGURE, "width": 2.5},
            marker=marker,
            cliponaxis=False,
            **points,
        )
    for level in course.levels:
        add_level(figure, edges, level.value, level.name, "dot" if level.dotted else "dash")
    return figure
