"""A figure's last weeks or months, at the top of the review. A template draws it faster than Plotly."""

import math

from dashboard.charts.base import FIGURE, REFERENCE
from dashboard.charts.review_shapes import Course
from dashboard.language import Language
from dashboard.ui.components import show_template

_MOST_GAPS = 4  # between grid lines


def show_course(course: Course, reader: Language) -> None:
    """Places are in per cent of the plot, from its top left corner."""
    low, high = course.span
    width = 100 / len(course.values)

    def down(value: float) -> float:
        return round(100 * (high - value) / (high - low), 2)

    steps = [
        {
            "label": label,
            "x": round((place + 0.5) * width, 2),
            "y": down(value) if math.isfinite(value) else None,
            "text": reader.fixed(value) if course.columns else reader.percent(value / 100),
        }
        for place, (label, value) in enumerate(zip(course.labels, course.values, strict=True))
    ]
    ticks = {reader.number(tick): down(tick) for tick in _ticks(low, high)}
    show_template(
        "course",
        f"review-{course.key}",
        course=course,
        steps=steps,
        width=width,
        ticks=ticks,
        levels=[(level, down(level.value)) for level in course.levels],
        colours={"figure": FIGURE, "reference": REFERENCE},
    )


def _ticks(low: float, high: float) -> list[float]:
    least = (high - low) / _MOST_GAPS
    power = 10 ** math.floor(math.log10(least))
    gap = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= least)
    return [gap * count for count in range(math.ceil(low / gap), math.floor(high / gap) + 1)]
