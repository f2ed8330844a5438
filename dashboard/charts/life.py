"""The failure rate by age, and the chance of getting through a mission."""

import numpy as np
import pandas as pd
from plotly.graph_objects import Figure

from core.life import mission_reliability
from core.messages import counted, message
from dashboard.charts.base import FIGURE, FIGURE_FAINT, REFERENCE, add_band, add_level, chart_text, new_figure
from dashboard.kpi_words import RATE_HOURS
from dashboard.language import Language


def bathtub_chart(classes: pd.DataFrame, overall_rate: float, unit: str, language: Language) -> Figure:
    """`classes` are of `rate_by_age`, with ages in `unit`."""
    classes, unit = classes[classes["exposure"] > 0], chart_text(unit)
    rate, low, high = (classes[f"failure_rate{side}"] * RATE_HOURS for side in ("", "_low", "_high"))
    middle = (classes["from"] + classes["to"]) / 2
    text = [
        language.say(
            counted(
                "Age {first} to {last}: {count} failure in {exposure} {unit}",
                "Age {first} to {last}: {count} failures in {exposure} {unit}",
                row["failures"],
                first=row["from"],
                last=row["to"],
                exposure=row["exposure"],
                unit=unit,
            )
        )
        for row in classes.to_dict("records")
    ]
    # A class watched only briefly has a huge range, which must not flatten the others.
    top = min(high.max(), 2 * max(rate.max(), high.median()))
    figure = new_figure(
        language,
        340,
        xaxis={"title": language.say(message("Operating age ({unit})", unit=unit)), "showgrid": False},
        yaxis={"title": language.say(message("λ per 1,000 {unit}", unit=unit)), "range": [0, 1.05 * top]},
    )
    figure.add_scatter(
        x=middle,
        y=rate,
        mode="lines+markers",
        line={"color": FIGURE, "width": 2.5},
        marker={"size": 8},
        error_y={
            "array": high - rate,
            "arrayminus": rate - low,
            "color": FIGURE_FAINT,
            "thickness": 2,
            "width": 4,
        },
        name=language.say(message("Observed, with its 90 % range")),
        text=text,
        hovertemplate="%{text}<extra></extra>",
    )
    span = (classes["from"].min(), classes["to"].max())
    add_level(figure, span, overall_rate * RATE_HOURS, language.say(message("All ages")))
    return figure


def mission_chart(figures: pd.Series, mission_h: float, language: Language) -> Figure:
    """R(t) at the failure rate of a row of `kpis`. With no failure, only the range is known."""
    hours = np.linspace(0, max(1.25 * mission_h, 3 * figures["mtbf_low_h"]), 120)
    best, worst = (
        100 * mission_reliability(figures[f"failure_rate_{side}_per_h"], hours) for side in ("low", "high")
    )
    figure = new_figure(
        language,
        340,
        xaxis={"title": language.say(message("Hours of running")), "showgrid": False},
        yaxis={"title": language.say(message("Chance of no failure (%)")), "range": [0, 102]},
    )
    add_band(figure, hours, worst, best, language.say(message("90 % range")))
    if figures["failures"]:
        figure.add_scatter(
            x=hours,
            y=100 * mission_reliability(figures["failure_rate_per_h"], hours),
            mode="lines",
            line={"color": FIGURE, "width": 2.5},
            name="R(t)",
            hovertemplate="%{x:,.0f} h: %{y:.1f} %<extra></extra>",
        )
    line = {"color": REFERENCE, "dash": "dash", "width": 1.5}
    figure.add_scatter(
        x=[mission_h] * 2,
        y=[0, 100],
        mode="lines",
        line=line,
        name=language.say(message("Mission")),
        hoverinfo="skip",
    )
    return figure
