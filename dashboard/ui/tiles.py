"""Figures side by side, each in its box."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from dashboard.ui.components import show_template


@dataclass(frozen=True)
class Tile:
    """Its words are plain text, not Markdown."""

    key: str
    label: str
    value: str
    note: str = ""
    meaning: str = ""
    change: str = ""
    verdict: Literal["better", "worse", "same"] = "same"
    history: Sequence[float] = ()
    against: Sequence[tuple[str, str]] = ()
    warning: str = ""
    warning_meaning: str = ""

    @property
    def sparkline(self) -> str:
        """The history as points in a square of 100, from its top left."""
        values = np.asarray(self.history)
        spread = np.ptp(values)
        is_flat = spread <= 1e-9 * np.abs(values).max()
        down = np.full(len(values), 50) if is_flat else 100 * (values.max() - values) / spread
        return " ".join(f"{x:.1f},{y:.1f}" for x, y in zip(np.linspace(0, 100, len(down)), down, strict=True))


def show_tiles(
    tiles: Sequence[Tile], key: str = "tiles", *, across: int | None = None, button: str = ""
) -> str | None:
    """With a `button` on each, returns the key of the tile whose button was clicked."""
    return show_template("tiles", key, tiles=tiles, across=across or len(tiles), button=button)
