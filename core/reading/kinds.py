"""Each row's kind of work, and whether it stopped the asset, came from outside or was cancelled.

A code that only the site knows is told by its label in another column, or by a breakdown flag. A reason that
is wholly a phrase such as `Changeover` sets the kind, in a log whose kinds say no more than planned or
unplanned. `Running` and `No failure` count in no figure.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from core.messages import Message, counted, message
from core.plant.answers import OUTCOMES
from core.plant.equipment import name_key
from core.plant.fields import FIELDS
from core.reading.cells.shapes import Floats, Mask
from core.reading.cells.text import per_value, read_answers, read_text
from core.reading.fields import mapped_columns
from core.reading.options import ReadOptions
from core.reading.table import Table
from core.reading.value_cues import is_ours
from core.reading.vocabulary import KINDS, fold, is_plainly_preventive
from core.reading.vocabulary.headers import ideas_of, only_says_planned

CORRECTIVE, PREVENTIVE, IDLE, EXTRINSIC, LEFT_OUT, UNSORTED = range(len(OUTCOMES) + 1)
_MANY_REASONS, _LONGEST_PHRASE = 500, 40
_REASON_IDEAS = frozenset({"cause", "type", "category", "status", "stop", "event"})
_PLANNED: Mapping[str | None, float] = {"preventive": 1, "corrective": 0}
# In the template, an empty cell keeps the default.
_TEMPLATE_HEADERS = set(map(fold, ("Stopped", "Machine arrêtée")))


@dataclass
class Sorting:
    """`outcomes` holds each row's place in `OUTCOMES`, or `UNSORTED`."""

    outcomes: np.ndarray
    kinds: dict[str, str] = field(default_factory=dict)
    site_kinds: pd.Series | None = None  # the words of the unsorted rows
    notices: list[Message] = field(default_factory=list)
    taken_for_failures: Mask | None = None  # of the rows with no kind
    blank: int = UNSORTED  # what the user said of rows with no kind
    of_the_work: np.ndarray | None = None  # with the kinds of the rows in which the machine ran


def sort_rows(
    table: Table, columns: Mapping[str, tuple[str, ...]], options: ReadOptions, counting: Mask, planned: Mask
) -> Sorting:
    """By the kind column, the flags, then the user's rules.

    `counting` are the rows that go in, and `planned` those already known to be preventive.
    """
    sorting = Sorting(np.full(len(table.cells), CORRECTIVE, np.int8))
    outcomes, words = sorting.outcomes, None
    sorting.blank = OUTCOMES.index(options.kinds[""]) if "" in options.kinds else UNSORTED
    if names := columns.get("kind") or columns.get("stop_reason"):
        words = read_text((table.cells[name] for name in names), " ")
        _by_kind(sorting, words, options.kinds, counting)
        _by_label(sorting, words, table, columns)
        if all("failure" in ideas_of(name) for name in names):  # such as `Failure type`, which holds trades
            outcomes[words.notna().to_numpy() & (outcomes == UNSORTED)] = CORRECTIVE
    elif "kind" not in columns and not columns.get("preventive"):
        _by_sheet_name(sorting, table)
    breakdown = tuple(flag for flag in columns.get("stopped", ()) if "failure" in ideas_of(flag))
    failed = ticked(table, (*breakdown, *columns.get("extrinsic", ())))
    for flag in columns.get("preventive", ()):
        answers = _was_planned(table.cells[flag])
        planned, failed = planned | (answers == 1), failed | (answers == 0)
    outcomes[failed & (outcomes == UNSORTED)] = CORRECTIVE
    outcomes[planned & np.isin(outcomes, (CORRECTIVE, UNSORTED))] = PREVENTIVE
    if words is None or all(map(only_says_planned, sorting.kinds)):
        _by_reason(sorting, table, columns)
    if words is None and columns.get("department"):
        words = _by_department(sorting, table.cells[columns["department"][0]], options.kinds)
    for rule in options.value_rules:
        if column := table.find(rule.column):
            outcomes[_holding(table.cells[column], rule.value)] = OUTCOMES.index(rule.outcome)
    if words is not None and (outcomes == UNSORTED).any():
        _settle_blanks(sorting, words.isna().to_numpy(), counting)
        sorting.site_kinds = words.where(outcomes == UNSORTED)
    sorting.notices += _not_all_failures(table, columns, options, outcomes)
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
        outcomes.append(OUTCOMES.index(known) if known else UNSORTED)
        if value and count and known:
            sorting.kinds[spellings.setdefault(_key(value), value)] = known
    sorting.outcomes[:] = np.array(outcomes, np.int8)[codes]
    if running := [
        value for value, kind in sorting.kinds.items() if kind == "left_out" and _key(value) not in said
    ]:
        sorting.notices.append(
            message(
                "Rows of these kinds are not stops, and count in no figure: {values}. "
                "If they are, say of what kind.",
                values=running,
            ).settled_by(kind={"VALUE": "KIND"})
        )


def _by_label(
    sorting: Sorting, words: pd.Series, table: Table, columns: Mapping[str, tuple[str, ...]]
) -> None:
    """A code's own label in another column, such as `Preventive maintenance` beside every `ZM02`."""
    if not (sorting.outcomes == UNSORTED).any():
        return
    codes = words[table.sample.index].dropna()
    taken = {column for field, group in columns.items() if field != "description" for column in group}
    for column in (column for column in table.columns if column not in taken):
        pairs = pd.DataFrame({"code": codes, "label": table.sample[column][codes.index]}).drop_duplicates()
        one_to_one = len(pairs) == pairs["code"].nunique() == pairs["label"].nunique()
        if not one_to_one or not 1 < len(pairs) <= len(codes) / 2:
            continue
        for code, label in pairs.itertuples(index=False):
            rows = (words == code).to_numpy() & (sorting.outcomes == UNSORTED)
            if rows.any() and len(meanings := set(KINDS.meanings(label))) == 1:
                sorting.kinds[code] = meaning = meanings.pop()
                sorting.outcomes[rows] = OUTCOMES.index(meaning)
                sorting.notices.append(
                    message(
                        "“{code}” is “{label}”, as “{column}” shows.", code=code, label=label, column=column
                    )
                )


def _was_planned(cells: pd.Series) -> Floats:
    """1 or 0, from a yes or a no under its header, or from words such as `Unplanned`."""
    answers = read_answers(cells)
    if ideas_of(str(cells.name)) & {"unplanned", "corrective"}:
        answers = 1 - answers
    in_words = per_value(cells, lambda value: _PLANNED.get(KINDS.meaning(value), np.nan), float)
    return np.where(np.isnan(answers), in_words, answers)


def _by_reason(sorting: Sorting, table: Table, columns: Mapping[str, tuple[str, ...]]) -> None:
    """A reason that is wholly a phrase such as "No order" or "Planned maintenance" gives the kind."""
    fields = ("cause", "failure_mode", "description", "report", "condition")
    for column in (column for name in fields for column in columns.get(name, ())):
        cells = table.cells[column]
        if table.profiles[column].distinct > _MANY_REASONS:  # then only the sample's are looked at
            values = table.profiles[column].cells.unique().tolist()
        else:
            values = cells.unique().tolist()
        short = [value for value in values if len(value) <= _LONGEST_PHRASE]
        for outcome, phrases in (
            (IDLE, [value for value in short if KINDS.wholly(value) == "idle"]),
            (PREVENTIVE, list(filter(is_plainly_preventive, short))),
        ):
            if phrases:
                rows = (
                    cells.isin(phrases).to_numpy()
                    & (sorting.outcomes <= PREVENTIVE)
                    & (sorting.outcomes != outcome)
                )
                sorting.outcomes[rows] = outcome
                kind = FIELDS["kind"].choices[OUTCOMES[outcome]]
                notice = message(
                    "Rows with {values} in “{column}” count as: {kind}.",
                    values=phrases[:3],
                    column=column,
                    kind=kind,
                )
                sorting.notices += [notice] * bool(rows.any())


def _by_department(sorting: Sorting, cells: pd.Series, given: Mapping[str, str]) -> pd.Series:
    """Whether another department's stop is a failure, only the site knows. Returns each row's department."""
    said = {_key(value): outcome for value, outcome in given.items()}
    others = [value for value in cells.unique().tolist() if value and not is_ours(value)]
    for value in others:
        outcome = said.get(_key(value))
        sorting.kinds |= {value: outcome} if outcome else {}
        rows = (cells == value).to_numpy() & (sorting.outcomes == CORRECTIVE)
        sorting.outcomes[rows] = OUTCOMES.index(outcome) if outcome else UNSORTED
    if others:
        sorting.notices.append(
            message("“{column}” says which department answers for each stop.", column=cells.name)
        )
    return cells.where(cells.isin(others))


def by_condition(sorting: Sorting, ran: Floats, column: str, counting: Mask) -> None:
    """Rows in which the machine ran are no stops. Where most did, a row that does not say is in doubt."""
    running = ran == 1
    if running[counting].sum() > 2 * (ran == 0)[counting].sum():
        sorting.outcomes[np.isnan(ran) & (sorting.outcomes == CORRECTIVE)] = sorting.blank
    sorting.of_the_work, sorting.outcomes = (
        sorting.outcomes,
        np.where(running, np.int8(LEFT_OUT), sorting.outcomes),
    )
    sorting.notices += [kept_running(column, int(running[counting].sum()))] * bool(running[counting].any())


def _settle_blanks(sorting: Sorting, blank: Mask, counting: Mask) -> None:
    """In a log that has no planned work, a row with no kind is one more breakdown."""
    blank = blank & (sorting.outcomes == UNSORTED)
    if not np.isin(sorting.outcomes[counting & ~blank], (PREVENTIVE, UNSORTED)).any():
        sorting.outcomes[blank], sorting.taken_for_failures = CORRECTIVE, blank
        notice = counted(
            "{count} row has no kind of work, and counts as corrective.",
            "{count} rows have no kind of work, and count as corrective.",
            (blank & counting).sum(),
        )
        sorting.notices += [notice] * bool(notice.values["count"])


def _by_sheet_name(sorting: Sorting, table: Table) -> None:
    for name in table.sheet_names:
        if set(KINDS.meanings(name)) == {"preventive"}:
            sorting.outcomes[(table.origin["sheet"] == name).to_numpy()] = PREVENTIVE
            sorting.notices.append(message("The rows of the sheet “{name}” count as preventive.", name=name))


def _not_all_failures(
    table: Table, columns: Mapping[str, tuple[str, ...]], options: ReadOptions, outcomes: np.ndarray
) -> list[Message]:
    """A reason such as "Changeover", or a state such as "Running", belies the kind that its row was given."""
    telling = [column for name in ("cause", "failure_mode", "status") for column in columns.get(name, ())]
    settled = mapped_columns(columns)
    telling += [
        column for column in table.columns if column not in settled and ideas_of(column) & _REASON_IDEAS
    ]
    passed = {table.find(rule.column) for rule in options.value_rules} | {
        *columns.get("kind", ()),
        *columns.get("stop_reason", ()),
    }
    sampled = outcomes[table.sample.index]
    has_kinds = bool((sampled != CORRECTIVE).any())
    for column in telling:
        values = table.sample[column][sampled <= PREVENTIVE].value_counts().index[:60]
        meanings = ("left_out",) if column in columns.get("status", ()) else ("idle", "left_out")
        others = [
            value
            for value in values
            if KINDS.meaning(value) in meanings or (not has_kinds and is_plainly_preventive(value))
        ]
        if others and column not in passed:
            return [_other_reasons(column, others[:3], has_kinds)]
    return []


def _other_reasons(column: str, values: list[str], has_kinds: bool) -> Message:
    if has_kinds:
        return message(
            "Some rows count as maintenance, though “{column}” has values such as: {values}. "
            "If those are not maintenance, say what they are.",
            column=column,
            values=values,
        ).settled_by(when={"COLUMN": {"VALUE": "KIND"}})
    return message(
        "Every row counts as a failure, though “{column}” has values such as: {values}. "
        "If those are not failures, say what they are.",
        column=column,
        values=values,
    ).settled_by(when={"COLUMN": {"VALUE": "KIND"}})


def ticked(table: Table, columns: tuple[str, ...]) -> Mask:
    rows = np.zeros(len(table.cells), bool)
    for column in columns:
        rows |= read_answers(table.cells[column]) == 1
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
                "“{column}” says that the asset kept running on {running} of {rows} rows, which are no "
                "stops. If your site does not fill it in, choose no column for it.",
                column=column,
                running=running,
                rows=rows,
            ).settled_by(map={"stopped": ""})
        ]
    return [kept_running(column, running)] if running else []


def kept_running(column: str, rows: int) -> Message:
    return counted(
        "“{column}” says that the asset kept running on {count} row, which is no stop.",
        "“{column}” says that the asset kept running on {count} rows, which are no stops.",
        rows,
        column=column,
    )
