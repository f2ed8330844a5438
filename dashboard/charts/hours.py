"""Where the hours went: for a whole period, and along one machine's timeline."""

import numpy as np
import pandas as pd

from core.ledger.timeline import hours_by_state
from core.messages import message
from dashboard import words
from dashboard.charts.base import REFERENCE, STATE_COLOURS, new_figure
from dashboard.charts.figure import Figure
from dashboard.language import Language

_TICK, _ALL_TICKS = 1.5, 300  # widths, in pixels


def hours_waterfall(figures: pd.Series, language: Language, height: int) -> Figure:
    """From required time down to up time, one loss at a time."""
    losses, required = hours_by_state(figures), figures["required_h"]
    up, left = losses.pop("up"), required
    bars = [(message("Required time"), 0, required, REFERENCE)]
    for state in ("idle", "preventive_waiting", "preventive_work", "extrinsic", "waiting", "repair"):
        if losses[state] > 1e-9:
            left -= losses[state]
            unsplit = state == "repair" and figures["repair_time_share"] == 0
            bars.append(
                (
                    message("Failures") if unsplit else words.STATES[state],
                    left,
                    losses[state],
                    STATE_COLOURS[state],
                )
            )
    bars.append((message("Up time"), 0, up, STATE_COLOURS["up"]))

    names, bases, hours, colours = zip(*bars, strict=True)
    figure = new_figure(
        language,
        height,
        xaxis={"range": [0, 1.45 * required], "showticklabels": False, "showgrid": False},
        yaxis={"autorange": "reversed", "showgrid": False},
        bargap=0.3 if len(bars) > 4 else 0.55,
    )
    return figure.add_bar(
        y=[language.say(name) for name in names],
        x=hours,
        base=bases,
        orientation="h",
        # The outline keeps a loss of a few hours visible.
        marker={"color": colours, "line": {"color": colours, "width": 1.5}},
        text=[f" {language.hours(value)} · {language.percent(value / required)}" for value in hours],
        textposition="outside",
        cliponaxis=False,
        hoverinfo="skip",
    )


def timeline_chart(stretches: pd.DataFrame, unknown: pd.Series, language: Language) -> Figure:
    """A lane per state, and one for the times at which stops of `unknown` length began."""
    states = [state for state in words.STATES if (stretches["state"] == state).any()]
    lanes = [words.STATES[state] for state in states] + [message("Unknown length")] * (len(unknown) > 0)
    figure = new_figure(
        language,
        50 + 34 * len(lanes),
        showlegend=False,
        xaxis={"type": "date", "showgrid": True, "range": [stretches["start"].min(), stretches["end"].max()]},
        yaxis={
            "tickvals": list(range(len(lanes))),
            "ticktext": [language.say(lane) for lane in lanes],
            "range": [len(lanes) - 0.5, -0.5],
            "fixedrange": True,
            "showgrid": False,
        },
    )
    for lane, state in enumerate(states):
        part, colour = stretches[stretches["state"] == state], STATE_COLOURS[state]
        # One line with breaks in it draws far faster than thousands of bars.
        x, y = part[["start", "end", "end"]].to_numpy().ravel(), np.tile([lane, lane, np.nan], len(part))
        line = {"color": colour, "width": 22, "simplify": False}  # which drops stretches under a pixel
        figure.add_scatter(x=x, y=y, mode="lines", line=line, hoverinfo="skip")
        if state != "up":
            text = [language.hours(hours) for hours in part["hours"]]
            # Thousands of ticks must not merge into one long stop.
            _add_ticks(figure, lane, part["start"], colour, text, min(_TICK, _ALL_TICKS / len(part)))
    if len(unknown):
        _add_ticks(figure, len(states), unknown, REFERENCE, [""] * len(unknown), _TICK)
    return figure


def _add_ticks(
    figure: Figure, lane: int, times: pd.Series, colour: str, text: list[str], width: float
) -> None:
    """A tick per stop, so that a short one shows on a long period too."""
    figure.add_scatter(
        x=times,
        y=np.full(len(times), lane),
        mode="markers",
        marker={"symbol": "line-ns", "size": 15.5, "line": {"color": colour, "width": width}},
        text=text,
        hovertemplate="%{x|%-d %b %Y %H:%M}  %{text}<extra></extra>",
    )
