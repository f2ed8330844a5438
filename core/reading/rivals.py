"""The question that is left when another column may name the machine."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from core.messages import Message, message
from core.reading.checks import is_mostly_down
from core.reading.fields import mapped_columns
from core.reading.recognition import Recognition
from core.reading.rows import Reading
from core.reading.sheets import RecognisedTable
from core.reading.value_cues import may_name_machines

_CLOSE = 12  # points between two readings of the asset
_PLAIN = 80  # from this score, the asset has no rival


@dataclass(frozen=True)
class Answer:
    label: Message
    columns: Mapping[str, tuple[str, ...]]

    @property
    def keywords(self) -> dict[str, Any]:
        """As in `Message.options`."""
        return {"map": {field: list(names) or "" for field, names in self.columns.items()}}


@dataclass(frozen=True)
class Question:
    """Two readings of a file, the one in use first."""

    text: Message
    answers: tuple[Answer, ...]


def _finer_names(part: RecognisedTable) -> list[str]:
    """The user's own columns that would give more machines, whatever their header."""
    profiles, columns = part.table.profiles, part.recognition.columns
    taken = mapped_columns(columns)
    machines = max((profiles[column].distinct for column in columns.get("asset", ())), default=1)
    return [
        column
        for column, profile in profiles.items()
        if column not in taken and profile.distinct > machines and may_name_machines(profile)
    ]


def _close_rivals(recognition: Recognition) -> list[str]:
    best, rivals = recognition.chosen.get("asset"), recognition.asset_rivals
    return [name for name in rivals if not best or best.score < min(_PLAIN, rivals[name] + _CLOSE)]


def _behind_numbers(part: RecognisedTable) -> list[str]:
    """Machine "1" may be the first of each work centre. Gives the columns that split each number."""
    asset, sample = part.recognition.columns.get("asset"), part.table.sample
    if not asset or not (numbers := part.table.profiles[asset[0]]).cells.str.fullmatch(r"\d{1,2}").all():
        return []
    return [
        column
        for column in _finer_names(part)
        if part.table.profiles[column].distinct <= 3 * numbers.distinct
        and numbers.cells.groupby(sample[column]).value_counts().groupby(level=0).max().sum()
        > 0.95 * len(numbers.cells)
    ]


def questions_on(
    part: RecognisedTable, reading: Reading, said: Mapping[str, tuple[str, ...]]
) -> Iterator[Question]:
    recognition = part.recognition
    asset = recognition.columns.get("asset", ())
    if "asset" in said or len(asset) > 1:
        return
    if is_mostly_down(reading.interventions):
        text = message("The machines would be down most of the time. Which column names them?")
        rivals = list(dict.fromkeys([*recognition.asset_rivals, *_finer_names(part)]))
    elif rivals := _close_rivals(recognition) or _behind_numbers(part):
        text = message("Which column names the machine?")
    else:
        return
    now = message("“{name}”", name=asset[0]) if asset else message("None: it is one machine")
    others = (Answer(message("“{name}”", name=name), {"asset": (name,)}) for name in rivals[:2])
    yield Question(text, (Answer(now, {"asset": asset}), *others))
