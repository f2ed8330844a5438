"""Each row's kind of work, and whether it stopped the asset, came from outside or was cancelled."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from core.messages import Message, counted, message
from core.plant.equipment import name_key
from core.reading.cells.shapes import Floats, Mask
from core.reading.cells.text import per_value, read_answers, read_text
from core.reading.fields import template_columns
from core.reading.options import OUTCOMES, ReadOptions
from core.reading.table import Table
from core.reading.vocabulary import KINDS, STATUSES, fold, is_plainly_preventive

CORRECTIVE, PREVENTIVE, IDLE, EXTRINSIC, LEFT_OUT = range(len(OUTCOMES))
_NAMED_IN_A_NOTICE = 8
# In the template, an empty cell keeps the default.
_TEMPLATE_HEADERS = {fold(template_columns(language)["stopped"]) for language in ("en", "fr")}


@dataclass
class Sorting:
    """`outcomes` holds each row's place in `OUTCOMES`."""

    outcomes: np.ndarray
    kinds: dict[str, str] = field(default_factory=dict)
    unknown: dict[str, int] = field(default_factory=dict)
    notices: list[Message] = field(default_factory=list)


def sort_rows(
    table: Table, columns: Mapping[str, tuple[str, ...]], options: ReadOptions, counting: Mask
) -> Sorting:
    """By the kind column, the preventive flag, then the user's rules. `counting` are the rows that go in."""
    sorting = Sorting(np.full(len(table.cells), CORRECTIVE, np.int8))
    if names := columns.get("kind"):
        _by_kind(sorting, read_text((table.cells[name] for name in names), " "), options.kinds, counting)
    elif "kind" not in columns and not columns.get("preventive"):
        _by_sheet_name(sorting, table)
        sorting.notices += _not_all_failures(table, columns, options)
    planned = ticked(table, columns.get("preventive", ()))
    sorting.outcomes[planned & (sorting.outcomes == CORRECTIVE)] = PREVENTIVE
    for rule in options.value_rules:
        if column := table.find(rule.column):
            sorting.outcomes[_holding(table.cells[column], rule.value)] = OUTCOMES.index(rule.outcome)
    return sorting


def _key(value: str) -> str:
    return name_key(fold(value))


def _holding(cells: pd.Series, wanted: str) -> Mask:
    return per_value(cells, lambda value: _key(value) == _key(wanted), bool)


def _by_kind(sorting: Sorting, cells: pd.Series, given: Mapping[str, str], counting: Mask) -> None:
    said = {_key(value): outcome for value, outcome in given.items()}
    codes, values = cells.fillna("").factorize()
    counts = np.bincount(codes[counting], minlength=len(values))
    spellings: dict[str, str] = {}
    outcomes = []
    for value, count in zip(values.tolist(), counts.tolist(), strict=True):
        known = said.get(_key(value)) or KINDS.meaning(value)
        outcomes.append(OUTCOMES.index(known or "corrective"))
        if value and count:
            spelling = spellings.setdefault(_key(value), value)
            if known:
                sorting.kinds[spelling] = known
            else:  # left out of the reading that is remembered, so the next file raises it again
                sorting.unknown[spelling] = sorting.unknown.get(spelling, 0) + count
        elif count and not known:
            sorting.notices.append(
                counted(
                    "{count} row has no kind of work, and counts as corrective.",
                    "{count} rows have no kind of work, and count as corrective.",
                    count,
                )
            )
    sorting.outcomes[:] = np.array(outcomes, np.int8)[codes]


def unknown_kinds_notice(unknown: Mapping[str, int]) -> Message:
    return message(
        "Only your site knows what these kinds mean, so they count as corrective: {values}. "
        "Say what each one is (--kind VALUE=KIND).",
        values=[*list(unknown)[:_NAMED_IN_A_NOTICE], *["…"][: len(unknown) > _NAMED_IN_A_NOTICE]],
    )


def _by_sheet_name(sorting: Sorting, table: Table) -> None:
    for name in table.sheet_names:
        if set(KINDS.meanings(name)) == {"preventive"}:
            sorting.outcomes[(table.origin["sheet"] == name).to_numpy()] = PREVENTIVE
            sorting.notices.append(message("The rows of the sheet “{name}” count as preventive.", name=name))


def _not_all_failures(
    table: Table, columns: Mapping[str, tuple[str, ...]], options: ReadOptions
) -> list[Message]:
    """With no kind column every row is a failure, which a reason such as "Changeover" belies."""
    ruled = {table.find(rule.column) for rule in options.value_rules}
    for column in (*columns.get("cause", ()), *columns.get("failure_mode", ())):
        values = table.sample[column].value_counts().index[:60]
        others = [value for value in values if KINDS.meaning(value) == "idle" or is_plainly_preventive(value)]
        if others and column not in ruled:
            return [
                message(
                    "Every row counts as a failure, though “{column}” has values such as: {values}. "
                    "If those are not failures, say what they are (--when COLUMN=VALUE=KIND).",
                    column=column,
                    values=others[:3],
                )
            ]
    return []


def ticked(table: Table, columns: tuple[str, ...]) -> Mask:
    rows = np.zeros(len(table.cells), bool)
    for column in columns:
        rows |= read_answers(table.cells[column]) == 1
    return rows


def cancelled_rows(table: Table, columns: Mapping[str, tuple[str, ...]]) -> Mask:
    rows = ticked(table, columns.get("cancelled", ()))
    for column in columns.get("status", ()):
        rows |= per_value(table.cells[column], lambda value: STATUSES.meaning(value) == "cancelled", bool)
    return rows


def stopped_rows(table: Table, columns: tuple[str, ...], downtime: Floats) -> Mask:
    """Where the column never says no, it is a tick box, and an empty cell is the no."""
    if not columns:
        return np.ones(len(table.cells), bool)
    cells = table.cells[columns[0]]
    answers = read_answers(cells)
    tick_box = (answers == 1).any() and not (answers == 0).any() and fold(columns[0]) not in _TEMPLATE_HEADERS
    return (answers == 1) | (downtime > 0) if tick_box else answers != 0


def stopped_notices(column: str, running: int, rows: int) -> list[Message]:
    if 2 * running > rows:
        return [
            message(
                "“{column}” says that the asset kept running on {running} of {rows} rows, which count in no "
                "figure. If your site does not fill it in, choose no column for it (--map stopped=).",
                column=column,
                running=running,
                rows=rows,
            )
        ]
    notice = counted(
        "“{column}” says that the asset kept running on {count} row, which counts in no figure.",
        "“{column}” says that the asset kept running on {count} rows, which count in no figure.",
        running,
        column=column,
    )
    return [notice] if running else []
