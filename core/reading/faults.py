"""The rows that cannot be read, each with its first reason."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from core.messages import Message
from core.reading.cells.shapes import Mask
from core.reading.cells.text import per_value


class Faults:
    def __init__(self, rows: int) -> None:
        self.found = np.zeros(rows, bool)
        self.reasons = np.empty(rows, object)

    def add(self, rows: Mask, reason: Message) -> None:
        self.reasons[rows & ~self.found] = reason
        self.found |= rows

    def add_cells(self, rows: Mask, cells: pd.Series, reason: Callable[..., Message]) -> None:
        """`reason` takes the `column` and the `value` at fault."""
        new = np.flatnonzero(rows & ~self.found)
        if len(new):
            self.reasons[new] = per_value(cells.iloc[new], lambda value: reason(str(cells.name), value[:60]))
            self.found[new] = True
