"""What only the user can tell of a log's rows: the machine, a kind of work, a unit, and an end."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, Literal

import pandas as pd

from core.messages import Message, counted, message, shortened
from core.plant.answers import (
    DOWN,
    NAMES_IT,
    NOT_KNOWN,
    end_question,
    held_columns,
    kind_question,
    machine_question,
    site_kinds,
    unit_question,
    unitless_columns,
)
from core.plant.equipment import name_key, natural_key
from core.plant.fields import DATES, DURATIONS
from core.plant.interventions import first_time
from core.reading.ends import USUAL_STOP_H
from core.reading.units import UNIT_NAMES, likeliest_unit
from core.reading.vocabulary import KINDS, is_other_department

NO_KIND = message("(empty)")
_ENDS = {NOT_KNOWN: message("No: the lengths are not known"), DOWN: message("Yes: down all that time")}
_NAMED, _EXAMPLES, _TEXTS_READ, _KINDS_READ = 8, 3, 200, 60


@dataclass(frozen=True)
class Asked:
    """One thing to answer."""

    word: str  # the site's kind, or the column's header
    key: str  # in `Answers`
    likeliest: str
    rows: int
    examples: tuple[str, ...]  # of its rows' descriptions


@dataclass(frozen=True, eq=False)
class Doubt:
    topic: Literal["machine", "kind", "unit", "end"]
    question: Message
    consequence: Message
    asked: tuple[Asked, ...]  # those with most rows first
    ids: pd.Index  # of the rows that wait for the answer
    field: str = "kind"

    @property
    def likeliest(self) -> Mapping[str, str]:
        return {each.key: each.likeliest for each in self.asked}

    @property
    def choices(self) -> dict[str, Message]:
        """The answers on anything but a kind, each with its label, the likeliest first."""
        if self.topic == "machine":
            return {NAMES_IT: message("Yes")}
        if self.topic == "end":
            return {answer: _ENDS[answer] for answer in (self.asked[0].likeliest, *_ENDS)}
        units = dict.fromkeys((self.asked[0].likeliest, "minutes", "hours", "seconds", "days"))
        return {unit: message("In {unit}", unit=UNIT_NAMES[unit]) for unit in units}

    @property
    def options(self) -> dict[str, Any]:
        """The likeliest answers, as in `Message.options`."""
        if self.topic in ("machine", "end"):
            return {"map": {self.field: self.asked[0].word}}
        if self.topic == "unit":
            return {"unit": {self.field: self.asked[0].likeliest}}
        return {"kind": {each.word: each.likeliest for each in self.asked[:_KINDS_READ]}}


def doubts_in(rows: pd.DataFrame) -> Iterator[Doubt]:
    """Among these interventions. A cancelled order raises none."""
    live = ~rows["cancelled"] & rows["stopped"]
    for column in rows["asset_column"].dropna().unique():
        yield _machine(column, rows.index[rows["asset_column"] == column])
    if len(words := site_kinds(rows)[live]):
        yield _kinds(words, rows)
    for field in DURATIONS:
        columns = unitless_columns(rows, field)[live]
        for column in columns.unique():
            yield _unit(field, column, rows[f"bare_{field}"][columns.index[columns == column]])
    columns = held_columns(rows)[live]
    for column in columns.unique():
        yield _end(column, rows[[*DATES, "held_end"]].loc[columns.index[columns == column]])


def _machine(column: str, ids: pd.Index) -> Doubt:
    question = (
        message("Does “{column}” name the machine?", column=column)
        if column
        else message("Is this the log of one machine?")
    )
    consequence = message(
        "Until you say, MTBF, λ and availability are not known. If not, import the file again and choose the "
        "column."
    )
    asked = Asked(column, machine_question(column), NAMES_IT, len(ids), ())
    return Doubt("machine", question, consequence, (asked,), ids, "asset")


def _end(column: str, rows: pd.DataFrame) -> Doubt:
    hours = (rows["held_end"] - first_time(rows)).median().total_seconds() / 3600
    question = message(
        "Up to “{column}”, half of the stops would last {length} or more. Were the machines down all "
        "that time?",
        column=column,
        length=Message("{n} min", {"n": 60 * hours}) if hours < 1 else Message("{n} h", {"n": hours}),
    )
    consequence = counted(
        "Until you say, the length that it gives {count} row is not known.",
        "Until you say, the lengths that it gives {count} rows are not known.",
        len(rows),
    )
    asked = Asked(column, end_question(column), DOWN if hours < USUAL_STOP_H else NOT_KNOWN, len(rows), ())
    return Doubt("end", question, consequence, (asked,), rows.index, "down_end")


def _kinds(words: pd.Series, rows: pd.DataFrame) -> Doubt:
    spelling: dict[str, str] = {}
    words = words.map({word: spelling.setdefault(name_key(word), word) for word in words.unique()})
    counts = words.value_counts()
    # Sites list breakdowns first, unless the log already has its word for them.
    first = (
        None
        if (rows["kind"] == "corrective").any()
        else min(filter(None, counts.index), key=natural_key, default="")
    )
    described = rows["description"][words.index].dropna().groupby(words).head(_TEXTS_READ)
    asked = []
    for rank, (word, count) in enumerate(counts.items()):
        texts = described[words[described.index] == word] if rank < _KINDS_READ else described[:0]
        stray = first is None and 20 * count <= len(rows)  # it counts as a failure already
        usual = "corrective" if word in (first, "") or stray else "preventive"
        examples = tuple(texts.value_counts().index[:_EXAMPLES])
        likeliest = "idle" if is_other_department(word) else _told_by(texts) or usual
        asked.append(Asked(word, kind_question(word), likeliest, count, examples))
    question = counted(
        "Only your site knows one kind of work ({values}). Is it a breakdown?",
        "Only your site knows these kinds of work ({values}). Which are breakdowns?",
        len(asked),
        values=shortened([each.word or NO_KIND for each in asked], _NAMED),
    )
    if [each.word for each in asked] == [""]:
        question = counted(
            "{count} row has no kind of work. Is it a breakdown?",
            "{count} rows have no kind of work. Are they breakdowns?",
            len(words),
        )
    consequence = counted(
        "Until you say, a figure of failures is not known where this row could change it.",
        "Until you say, a figure of failures is not known where these {count} rows could change it.",
        len(words),
    )
    return Doubt("kind", question, consequence, tuple(asked), words.index)


def _told_by(texts: pd.Series) -> str | None:
    """The kind whose words these descriptions hold clearly more often."""
    meanings = [KINDS.meaning(text) for text in texts.tolist()]
    failures, services = meanings.count("corrective"), meanings.count("preventive")
    return "corrective" if failures > 2 * services else "preventive" if services > 2 * failures else None


def _unit(field: str, column: str, bare: pd.Series) -> Doubt:
    question = message(
        "“{column}” gives no unit for its lengths ({values}). Which unit is it?",
        column=column,
        values=shortened(bare.head(_EXAMPLES + 1).tolist(), _EXAMPLES),
    )
    consequence = counted(
        "Until you say, the length that it gives {count} row is not known.",
        "Until you say, the lengths that it gives {count} rows are not known.",
        len(bare),
    )
    asked = Asked(column, unit_question(column), likeliest_unit(bare.to_numpy()), len(bare), ())
    return Doubt("unit", question, consequence, (asked,), bare.index, field)
