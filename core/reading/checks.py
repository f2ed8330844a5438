"""Checking a reading as a manager would."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from core.messages import Message, message
from core.plant.fields import EDGES
from core.reading.evidence import RULED_OUT, Evidence
from core.reading.fields import mapped_columns
from core.reading.rows import Reading
from core.reading.sheets import RecognisedTable
from core.reading.table import Table
from core.reading.value_cues import columns_of_names
from core.reading.vocabulary.headers import ideas_of

_MANY = 0.25  # of the rows, set aside
_ENOUGH_ROWS, _ROWS_LOOKED_AT = 200, 100_000
_MOST_YEARS = 40
_HOUR = pd.Timedelta(hours=1)
_MOSTLY_DOWN, _ENOUGH_STOPS = 0.6, 50
_OF_A_REASON = frozenset({"cause", "stop", "delay", "failure", "duration"})
_MOST_REASONS, _MOST_FAILURES_A_DAY = 100, 12


def objections(part: RecognisedTable, reading: Reading) -> Iterator[Evidence]:
    """Against the columns that were recognised, where what they give makes no sense."""
    recognition, rows, aside = part.recognition, reading.interventions, len(reading.set_aside)

    def against(field: str, reason: Message) -> Iterator[Evidence]:
        columns = recognition.used.get(field, ())
        for match in recognition.chosen.values():
            if match.column in columns:
                yield Evidence(match.column, match.role, RULED_OUT, reason)

    many = _MANY * (len(rows) + aside)
    if reading.nameless > many:
        yield from against("asset", message("Many rows have nothing in it."))
    if len(rows) >= _ENOUGH_ROWS and rows["asset"].nunique() > 0.95 * len(rows):
        yield from against("asset", message("Nearly every row would be another machine."))
    dated_by = next((field for field in EDGES if field in rows), "")
    if aside - reading.nameless > many:
        yield from against(dated_by, message("Many rows have nothing in it."))
    elif dated_by and _years_covered(rows[dated_by]) > _MOST_YEARS:
        yield from against(dated_by, message("Its dates span decades."))
    if part.has("stop_reason"):
        return
    if is_mostly_down(rows) and (reasons := list(_reasons_for_stops(part.table, rows))):
        yield from reasons
    elif part.has("asset") and not part.has("kind", "preventive", "department") and _is_every_stop(rows):
        yield from _kinds_of_stops(part)


def _machine_days(rows: pd.DataFrame) -> float:
    """The days that the log spans, times its machines. NaN with no start."""
    start = next((rows[name] for name in ("down_start", "work_start") if name in rows), None)
    days = np.nan if start is None else (start.max() - start.min()) / (24 * _HOUR) + 1
    return float(days * rows["asset"].nunique())


def is_mostly_down(rows: pd.DataFrame) -> bool:
    """By the stops of up to a day: longer ones may be orders left open."""
    most_days = _MOSTLY_DOWN * _machine_days(rows)
    if not len(rows) > max(most_days, _ENOUGH_STOPS):
        return False
    times = rows.reindex(columns=[*EDGES, "downtime"]).astype(dict.fromkeys(EDGES, "datetime64[s]"))
    start, end = times["down_start"].fillna(times["work_start"]), times["down_end"].fillna(times["work_end"])
    hours = times["downtime"].fillna((end - start) / _HOUR)
    short = hours.between(0, 24) & rows["stopped"] & (rows["kind"] != "idle")
    return bool(hours[short].sum() > 24 * most_days)


def _follow_on(rows: pd.DataFrame, among: pd.Series) -> bool:
    """Whether most of these rows end just as another of their machine's begins."""
    if not {"down_start", "down_end"} <= {*rows}:
        return False
    lasting = rows["down_end"] > rows["down_start"]
    starts = pd.MultiIndex.from_frame(rows.loc[lasting, ["asset", "down_start"]])
    ends = pd.MultiIndex.from_frame(rows.loc[lasting & among, ["asset", "down_end"]])
    return 2 * int(ends.isin(starts).sum()) > len(ends)


def _reasons_for_stops(table: Table, rows: pd.DataFrame) -> Iterator[Evidence]:
    """A production report has rows for the time that the machine ran, and gives no reason on those."""
    for column, profile in table.profiles.items():
        in_words = max(profile.numbers, profile.dates, profile.clocks, profile.durations) < 0.5
        of_some_rows = 0.1 < profile.filled < 0.9 and profile.distinct <= _MOST_REASONS
        if ideas_of(column) & _OF_A_REASON and in_words and of_some_rows:
            ran = rows["row"].isin(table.origin["row"][table.cells[column] == ""])
            if _follow_on(rows, ran):
                reason = message("The rows fill the machines' time, and it is empty where they ran.")
                yield Evidence(column, "stop_reason", 99, reason)


def _is_every_stop(rows: pd.DataFrame) -> bool:
    """Whether the machines would fail many times a day, as in a monitoring system's log."""
    failures = int((rows["stopped"] & (rows["kind"] == "corrective")).sum())
    return failures >= _ENOUGH_ROWS and failures > _MOST_FAILURES_A_DAY * _machine_days(rows)


def _kinds_of_stops(part: RecognisedTable) -> Iterator[Evidence]:
    """The reasons, or else the unknown column with the most words, for the user to sort."""
    profiles, columns = part.table.profiles, part.recognition.columns
    taken = mapped_columns(columns)
    unknown = [column for column in columns_of_names(profiles) if column not in taken]
    unknown.sort(key=lambda column: -profiles[column].length)
    reasons = [
        column for name in ("cause", "failure_mode", "description") for column in columns.get(name, ())
    ]
    for column in [*reasons, *unknown]:
        if 1 < profiles[column].distinct <= _MOST_REASONS and profiles[column].numbers < 0.5:
            yield Evidence(column, "kind", 99, message("There are too many stops for all to be failures."))
            return


def _years_covered(times: pd.Series) -> float:
    """By most rows: a few slips do not count."""
    years = times.head(_ROWS_LOOKED_AT).dropna().dt.year
    return float(np.ptp(np.quantile(years, [0.05, 0.95]))) if len(years) else 0
