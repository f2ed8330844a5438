"""What the user can say about a file, and the question asked when the file does not say it."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import pandas as pd

from core.messages import FiaboError, Message, refusal
from core.plant.answers import HOURS_IN, OUTCOMES
from core.plant.fields import DURATIONS
from core.reading.fields import FIELDS_TO_MAP

DATE_ORDERS = ("dmy", "mdy", "ymd")
UNITS = tuple(HOURS_IN)


@dataclass(frozen=True)
class ValueRule:
    """Rows whose `column` holds `value` take one of `OUTCOMES`."""

    column: str
    value: str
    outcome: str


@dataclass(frozen=True)
class CellFix:
    """A cell corrected without touching the file. `row` is the number a spreadsheet shows."""

    sheet: str
    row: int
    column: str
    value: str


@dataclass(frozen=True)
class ReadOptions:
    """What the user said; everything else is recognised."""

    # Several columns of a field are joined; none at all means that the file lacks the field.
    columns: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    kinds: Mapping[str, str] = field(default_factory=dict)
    value_rules: tuple[ValueRule, ...] = ()
    date_order: str | None = None
    units: Mapping[str, str] = field(default_factory=dict)
    sheets: tuple[str, ...] = ()
    keep_repeats: bool = False
    asset_name: str | None = None
    cell_fixes: tuple[CellFix, ...] = ()
    # The asset's column is a guess, kept so that next week's file names the same machines.
    asset_in_doubt: bool = False

    @property
    def only_answers(self) -> bool:
        """Whether these say nothing but kinds and units, which can also be said of rows already read."""
        return replace(self, kinds={}, units={}) == ReadOptions()

    def check(self) -> None:
        """Refuse a word that is not among its choices."""
        outcomes = [*self.kinds.values(), *(rule.outcome for rule in self.value_rules)]
        for words, choices in (
            (self.columns, FIELDS_TO_MAP),
            (outcomes, OUTCOMES),
            ([self.date_order] if self.date_order else [], DATE_ORDERS),
            (self.units, DURATIONS),
            (self.units.values(), UNITS),
        ):
            for word in words:
                if word not in choices:
                    raise refusal(
                        "“{word}” is not known. Choose among: {choices}.", word=word, choices=choices
                    )


NO_OPTIONS = ReadOptions()


class NeedsAnswer(FiaboError):
    """The file can be read once the user answers a question: `columns` or `date_order`."""

    def __init__(self, reason: Message, question: str, reading: ReadOptions, sample: pd.DataFrame) -> None:
        super().__init__(reason)
        self.question = question
        self.reading = reading
        self.sample = sample
        self.columns: tuple[str, ...] = tuple(sample.columns)


class NeedsConfirming(NeedsAnswer):
    """Its `reading` has an asset and a start, which only the values suggest."""
