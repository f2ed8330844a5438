"""Rows that tell of several stops: two kinds of downtime, a count of breakdowns, or several machines."""

import re
from collections.abc import Iterator

import numpy as np
import pandas as pd

from core.messages import Message, counted, message
from core.plant.fields import DURATIONS, of_role
from core.reading.lengths import Length

MOST_STOPS = 500  # in one row
_SHARED = (*DURATIONS, *(f"bare_{name}" for name in DURATIONS))
_BOOKED_ONCE = [*of_role("booking"), "cost", "part_lines"]
_BETWEEN_NAMES = re.compile(r"\s*[,;+&]\s*|\s+(?:and|et|und|y|e)\s+|(?<=\d)\s+|/")


def split_rows(
    rows: pd.DataFrame, planned: Length | None, counts: np.ndarray | None
) -> tuple[pd.DataFrame, list[Message]]:
    """A row for each stop. `planned` and `counts` are by row of the table, which indexes `rows`."""
    notices: list[Message] = []
    parts = [rows]
    if counts is not None:
        parts = [_by_count(rows, counts[rows.index], notices)]
    if planned is not None:
        parts += _planned(rows, planned, notices)
    if len(parts) == 1 and parts[0] is rows and not _several_machines(rows):
        return rows, []
    split = pd.concat(parts).sort_index(kind="stable")
    split = _by_machine(split, notices)
    piece = split.groupby(level=0).cumcount().to_numpy()
    booked = {name: split[name].where(piece == 0) for name in _BOOKED_ONCE if name in split}
    return split.assign(piece=np.where(piece > 0, piece, np.nan), **booked), notices


def _by_count(rows: pd.DataFrame, counts: np.ndarray, notices: list[Message]) -> pd.DataFrame:
    """The row's hours are shared equally. When each stop began is not known, so it keeps only its date."""
    several = (
        (counts > 1) & (counts <= MOST_STOPS) & (counts % 1 == 0) & (rows["kind"] != "preventive").to_numpy()
    )
    if not several.any():
        return rows
    notices.append(
        counted(
            "{count} row counts several stops, which share its hours equally.",
            "{count} rows count several stops, which share their hours equally.",
            several.sum(),
        )
    )
    times = np.where(several, counts, 1).astype(int)
    rows = rows.assign(**{name: rows[name] / times for name in _SHARED if name in rows})
    return _dated(rows, several).iloc[np.repeat(np.arange(len(rows)), times)]


def _dated(rows: pd.DataFrame, chosen: np.ndarray) -> pd.DataFrame:
    starts = {
        name: rows[name].mask(chosen, rows[name].dt.normalize())
        for name in ("down_start", "work_start")
        if name in rows
    }
    ends = {name: rows[name].mask(chosen) for name in ("down_end", "work_end") if name in rows and starts}
    return rows.assign(
        **starts,
        **ends,
        start_is_date=rows["start_is_date"] | (chosen & bool(starts)),
        ends_recorded=rows["ends_recorded"] & ~chosen,
    )


def _planned(rows: pd.DataFrame, planned: Length, notices: list[Message]) -> Iterator[pd.DataFrame]:
    """The planned hours of the rows that have unplanned ones too."""
    both = rows[(planned.amounts > 0)[rows.index] & (rows["kind"] != "preventive").to_numpy()]
    if len(both):
        notices.append(
            counted(
                "{count} row has both kinds of downtime, and counts as two stops.",
                "{count} rows have both kinds of downtime, and count as two stops each.",
                len(both),
            )
        )
        lengths = {"downtime": planned.hours[both.index]}
        if "bare_downtime" in both:
            lengths["bare_downtime"] = np.where(planned.unitless, planned.amounts, np.nan)[both.index]
        kind = pd.Categorical(["preventive"] * len(both), dtype=rows["kind"].dtype)
        both = both.drop(columns=["repair_time", "bare_repair_time"], errors="ignore")
        yield _dated(both.assign(kind=kind, **lengths), np.ones(len(both), bool))


def _several_machines(rows: pd.DataFrame) -> dict[str, list[str]]:
    """The cells that are nothing but a list of names that the log also gives alone, and more often."""
    counts = rows["asset"].value_counts()
    alone = counts[counts > 0].to_dict()
    lists = {name: _BETWEEN_NAMES.split(name) for name in alone}
    return {
        name: list(dict.fromkeys(names))
        for name, names in lists.items()
        if names[1:] and all(alone.get(each, 0) >= alone[name] and not each.isdigit() for each in names)
    }


def _by_machine(rows: pd.DataFrame, notices: list[Message]) -> pd.DataFrame:
    if not (lists := _several_machines(rows)):
        return rows
    notices.append(
        message("“{cell}” names several machines, so its stop counts for each.", cell=next(iter(lists)))
    )
    names = rows["asset"].astype(object).map(lambda name: lists.get(name, name))
    return rows.assign(asset=names).explode("asset").astype({"asset": "str"}).astype({"asset": "category"})
