"""Reading a maintenance log."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from core.export import exported_interventions
from core.messages import Message, counted, message, refusal
from core.plant.answers import (
    NAMES_IT,
    answered,
    answers_for,
    kind_question,
    machine_question,
    unanswered,
    unit_question,
)
from core.plant.fields import EDGES, FIELDS
from core.plant.interventions import interventions_frame
from core.plant.own_columns import OWN
from core.reading.cells.durations import read_durations
from core.reading.cells.moments import lacks_year, read_moments
from core.reading.cells.text import one_spelling
from core.reading.checks import objections
from core.reading.containers.source import Source
from core.reading.date_order import UndecidedOrder, decide_order, hint_of_headers, hint_of_other_dates, unswap
from core.reading.doubts import doubts_in
from core.reading.faults import Faults
from core.reading.fields import FIELDS_TO_MAP
from core.reading.options import NO_OPTIONS, NeedsAnswer, NeedsConfirming, ReadOptions
from core.reading.rivals import Question, questions_on
from core.reading.rows import Reading, RowReader
from core.reading.sheets import RecognisedTable, log_parts, recognised
from core.reading.stand_ins import stand_in_notices, stand_ins
from core.reading.table import Table
from core.reading.times import Written, assemble_times, read_time_cells
from core.reading.units import Spans, agreement_in_any_unit
from core.reading.vocabulary.headers import ideas_of

_SAMPLE_ROWS = 20
_DATE_IDEAS = frozenset({"date", "day", "start", "end"})
# The fields of an intervention that a mapped column gives under another name.
_GIVES = {
    "preventive": ("kind",),
    "planned_downtime": ("kind",),
    "kind": ("kind", "site_kind"),
    "department": ("kind", "site_kind"),
    "status": ("status", "site_status", "cancelled"),
    "condition": ("stopped",),
    "stop_reason": ("kind", "site_kind", "stopped"),
}
_SETS = {"extrinsic": "extrinsic", "left_out": "stopped"}
_AS_EXPORTED = ReadOptions(columns={name: (name,) for name in FIELDS_TO_MAP if name in FIELDS})


@dataclass(frozen=True, eq=False)
class Log:
    """A file as it was understood. Each of its `rows` gave interventions, was `repeated` or was set aside."""

    name: str
    digest: str
    layout: str
    interventions: pd.DataFrame
    rows: int
    repeated: int
    set_aside: pd.DataFrame  # sheet, row, reason
    reading: ReadOptions
    columns: tuple[str, ...]
    fields: frozenset[str]
    remarks: tuple[Message, ...]  # on how it was read
    _tables: tuple[Table, ...] = field(repr=False)
    beside: Mapping[str, bytes] = field(default_factory=dict, repr=False)  # see `Source`
    questions: tuple[Question, ...] = ()  # where another reading is about as likely
    reasons: Mapping[str, Message] = field(default_factory=dict)  # by column, for its meaning
    sheets_left_out: tuple[str, ...] = ()
    filled: frozenset[str] = frozenset()  # its columns that are not empty throughout
    line: str | None = None  # the own column that names each row's line
    currency: str | None = None
    is_exact: bool = False  # it is Fiabo's own export, read as written
    # What the user says on importing it: one of `SOURCE_ROLES`; and that it updates rows whatever its age.
    role: str | None = None
    overwrites: bool = False

    @property
    def notices(self) -> tuple[Message, ...]:
        """The remarks, then what only the user can tell."""
        return (*self.remarks, *(doubt.question for doubt in doubts_in(self.interventions)))

    @property
    def asset_column(self) -> str:
        return " + ".join(self.reading.columns.get("asset", ()))

    def reads_otherwise(self, earlier: Mapping[str, Sequence[str]]) -> set[str]:
        """The fields that an earlier reading took from columns which mean something else in this one."""
        now = self.reading.columns
        other = [
            name
            for name, old in earlier.items()
            if old and tuple(old) != now.get(name) and {*old} <= self.filled
        ]
        stood_in = (name for name, role in stand_ins(earlier).items() if role in other)
        return _given_by([*other, *stood_in]) - {"asset"}

    def answers_to(self, rows: pd.DataFrame) -> dict[str, str]:
        """What its reading says of the kinds and the units that these other rows wait for."""
        said = {kind_question(word): outcome for word, outcome in self.reading.kinds.items()} | {
            unit_question(" + ".join(self.reading.columns.get(field, ()))): unit
            for field, unit in self.reading.units.items()
        }
        said |= {} if self.reading.asset_in_doubt else {machine_question(self.asset_column): NAMES_IT}
        return {key: said[key] for key in unanswered(rows) & said.keys()}

    def cells(self, rows: pd.DataFrame) -> pd.DataFrame:
        """The text of the rows named by `sheet` and `row`, under the same index."""
        wanted = pd.DataFrame({"sheet": rows["sheet"].astype("str").array, "row": rows["row"].to_numpy()})
        found = []
        for table in self._tables:
            origin = table.origin[table.origin["row"].isin(wanted["row"])].astype({"sheet": "str"})
            pairs = wanted.reset_index(names="asked").merge(origin.reset_index(names="at"))
            found.append(table.cells.iloc[pairs["at"]].set_axis(pairs["asked"]))
        return pd.concat(found).reindex(wanted.index, columns=self.columns).fillna("").set_axis(rows.index)

    def values(self, column: str) -> pd.Series:
        """How many rows hold each value of a column, the most frequent first."""
        found = [table.cells[name] for table in self._tables if (name := table.find(column))]
        return pd.concat(found or [pd.Series(dtype="str")]).value_counts().drop("", errors="ignore")


def _given_by(mapped: Iterable[str]) -> set[str]:
    return {given for name in mapped for given in _GIVES.get(name, (name,)) if given in FIELDS}


def read_log(
    source: Source, options: ReadOptions = NO_OPTIONS, progress: Callable[[float], None] | None = None
) -> Log:
    """Recognise what `options` leaves open, and read every row. `progress` gets fractions up to 1."""
    report = progress or (lambda _: None)
    options.check()
    parts, notices = log_parts(source, options)
    as_written = options.only_answers or replace(options, kinds={}, units={}) == _AS_EXPORTED
    if as_written and (exact := _own_export(source, parts[0], options)):
        return exact
    reading = _reading_so_far(parts, options)
    _check_columns(parts, options, reading)
    report(0.2)
    written = [read_time_cells(part.table.cells, part.recognition.used) for part in parts]
    order, date_notices = _date_order(parts, written, reading)
    report(0.5)
    readings = [
        RowReader(part, times, order, options, source.name).read()
        for part, times in zip(parts, written, strict=True)
    ]
    if better := _runner_up(parts[0], readings[0], options, order, source.name):
        parts[0], readings[0] = better
        reading = _reading_so_far(parts, options)
    report(0.9)
    reading = replace(reading, date_order=order, kinds=_kinds(readings, options), units=_units(readings))
    notices = [*source.notices, *notices, *date_notices]
    for part, one in zip(parts, readings, strict=True):
        notices += [notice for sheet in part.table.sheets for notice in sheet.notices]
        notices += [*part.recognition.notices, *stand_in_notices(part.recognition.columns), *one.notices]
    log = _log(source, parts, readings, reading, notices)
    report(1.0)
    questions = tuple(questions_on(parts[0], readings[0], options.columns))
    if not questions and not options.asset_in_doubt:
        return log
    in_doubt = log.interventions.assign(asset_column=log.asset_column)
    return replace(
        log,
        interventions=interventions_frame(in_doubt),
        questions=questions,
        reading=replace(reading, asset_in_doubt=True),
    )


def _runner_up(
    part: RecognisedTable, reading: Reading, options: ReadOptions, order: str | None, name: str
) -> tuple[RecognisedTable, Reading] | None:
    """Where a reading fails a check: the next best, if that one passes them all and loses fewer rows."""
    against = [
        each
        for each in objections(part, reading)
        if not any(each.column in names for names in options.columns.values())
    ]
    if not against:
        return None
    other = recognised(part.table, options, against)
    if (
        not other.recognition.dated
        or other.recognition.guessed_dates
        or other.has("asset") < part.has("asset")
    ):
        return None
    written = read_time_cells(other.table.cells, other.recognition.used)
    try:
        order, _notices = decide_order([each for cells in written.values() for _, each in cells], order)
    except UndecidedOrder:
        return None
    tried = RowReader(other, written, order, options, name).read()
    is_better = len(tried.set_aside) <= len(reading.set_aside) and not any(objections(other, tried))
    return (other, tried) if is_better else None


def _own_export(source: Source, part: RecognisedTable, options: ReadOptions) -> Log | None:
    """Fiabo's own export says everything outright, so none of it is guessed or folded."""
    table = part.table
    if len(source.sheets) > 1 or (rows := exported_interventions(table.cells)) is None:
        return None
    rows["asset"] = one_spelling(rows["asset"])
    notice = message("This is Fiabo's own export, and is read exactly as written.")
    if source.beside:
        notice = message("This is Fiabo's own export. All that it holds comes with it.")
    rows = interventions_frame(rows.assign(file=source.name, **table.origin))
    return Log(
        name=source.name,
        digest=source.digest,
        layout=part.layout,
        interventions=answered(rows, answers_for(rows, options.kinds, options.units)),
        rows=int(rows["piece"].isna().sum()),
        repeated=0,
        set_aside=pd.DataFrame(columns=["sheet", "row", "reason"]),
        reading=replace(_AS_EXPORTED, kinds=options.kinds, units=options.units),
        columns=tuple(table.columns),
        fields=frozenset(FIELDS),
        remarks=(notice,),
        _tables=(table,),
        is_exact=True,
        beside=source.beside,
    )


def _reading_so_far(parts: list[RecognisedTable], options: ReadOptions) -> ReadOptions:
    columns = {
        name: tuple(dict.fromkeys(c for part in parts for c in part.recognition.columns.get(name, ())))
        for name in FIELDS_TO_MAP
        if any(name in part.recognition.columns for part in parts)
    }
    sheets = tuple(name for part in parts for name in part.table.sheet_names if name)
    return replace(options, columns=columns, sheets=sheets)


def _ask(reason: Message, question: str, parts: list[RecognisedTable], reading: ReadOptions) -> NeedsAnswer:
    return NeedsAnswer(reason, question, reading, _sample(parts))


def _sample(parts: list[RecognisedTable]) -> pd.DataFrame:
    return pd.concat([part.table.cells.head(_SAMPLE_ROWS) for part in parts], ignore_index=True).fillna("")


def _check_columns(parts: list[RecognisedTable], options: ReadOptions, reading: ReadOptions) -> None:
    headers = list(dict.fromkeys(column for part in parts for column in part.table.columns))
    named = [column for columns in options.columns.values() for column in columns]
    for column in [*named, *(rule.column for rule in options.value_rules)]:
        if not any(part.table.find(column) for part in parts):
            reason = message(
                "There is no column “{name}”. Choose among: {names}.", name=column, names=headers[:60]
            )
            raise _ask(reason, "columns", parts, reading)
    if all(part.table.cells.empty for part in parts):
        raise refusal("The file has a header but no rows. Export a period that has interventions.")
    for part in parts:
        if not part.recognition.dated or part.recognition.guessed_dates:
            _check_years(part.table, parts, reading)
        if not part.recognition.dated:
            reason = message(
                "No column of dates was found among: {names}. A log needs a date for each intervention. "
                "If one of these holds it, choose it.",
                names=part.table.columns[:60],
            ).settled_by(map={"down_start": "COLUMN"})
            raise _ask(reason, "columns", parts, reading)
        columns = part.recognition.used
        only_a_date = len({*columns.values()}) == 1 and not (options.columns or options.asset_name)
        # Beside a year and a month, small numbers may as well be counts.
        in_three = len(columns.get("down_start", ())) > 2
        unknown = part.recognition.guessed_dates and (in_three or not part.has("asset"))
        if (unknown or only_a_date) and len(part.table.columns) > len(columns.get("down_start", ())):
            raise _propose(part, parts, reading)


def _propose(part: RecognisedTable, parts: list[RecognisedTable], reading: ReadOptions) -> NeedsAnswer:
    """The question on unknown headers, with the answer that the values suggest."""
    proposed = {"asset": part.recognition.used.get("asset") or tuple(part.recognition.asset_rivals)[:1]} | {
        name: part.recognition.used.get(name, ()) for name in ("down_start", "down_end")
    }
    proposed = {name: columns for name, columns in proposed.items() if columns}
    reason = message(
        "The headers are missing or not known: {names}. Choose the columns of the asset and the date.",
        names=part.table.columns[:60],
    ).settled_by(map={"asset": "COLUMN"} | {name: list(columns) for name, columns in proposed.items()})
    known = {name: columns for name, columns in reading.columns.items() if name != "order_end"}
    needs = NeedsConfirming if {"asset", "down_start"} <= proposed.keys() else NeedsAnswer
    return needs(reason, "columns", replace(reading, columns=known | proposed), _sample(parts))


def _check_years(table: Table, parts: list[RecognisedTable], reading: ReadOptions) -> None:
    for column, cells in table.sample.items():
        values = cells[cells != ""].tolist()
        yearless = list(filter(lacks_year, values))
        if ideas_of(column) & _DATE_IDEAS and 2 * len(yearless) > len(values):
            reason = message(
                "The dates in “{column}”, such as “{value}”, have no year. Add it in the file. "
                "If the spreadsheet only hides it, import the workbook itself, not a CSV.",
                column=column,
                value=yearless[0],
            )
            raise _ask(reason, "columns", parts, reading)


def _date_order(
    parts: list[RecognisedTable], written: list[Written], reading: ReadOptions
) -> tuple[str | None, list[Message]]:
    columns = [moments for times in written for cells in times.values() for _, moments in cells]
    try:
        order, notices = decide_order(columns, reading.date_order, _order_hints(parts[0], written[0]))
    except UndecidedOrder as undecided:
        raise _ask(undecided.reason, "date_order", parts, replace(reading, date_order=None)) from None
    if order and (swapped := sum(unswap(moments, order) for moments in columns)):
        notices.append(
            counted(
                "Excel had swapped the day and the month of {count} date, which was put back.",
                "Excel had swapped the day and the month of {count} dates, which were put back.",
                swapped,
            )
        )
    return order, notices


def _order_hints(part: RecognisedTable, written: Written) -> Iterator[str | None]:
    """From the headers, the other columns of dates, then the order under which stated lengths fit."""
    table, columns = part.table, part.recognition.used
    yield hint_of_headers(column for name in EDGES for column in columns.get(name, ()))
    yield hint_of_other_dates(read_moments(cells) for _, cells in table.sample.items())
    for column in columns.get("downtime", ()):
        stated, fits = read_durations(table.cells[column], table.notation), {}
        for order in ("dmy", "mdy"):
            times = assemble_times(written, order, Faults(len(table.cells)))
            fits[order] = agreement_in_any_unit(stated, Spans.between(times.start, times.end))
        if fits["dmy"] != fits["mdy"] and max(fits.values()) > 0.9:
            yield max(fits, key=fits.__getitem__)


def _kinds(readings: list[Reading], options: ReadOptions) -> dict[str, str]:
    """The kinds met, and those that the user sorted earlier, which next week's file may have again."""
    met = {value: outcome for one in readings for value, outcome in one.sorting.kinds.items()}
    known = {value.casefold() for value in met}
    return met | {value: outcome for value, outcome in options.kinds.items() if value.casefold() not in known}


def _units(readings: list[Reading]) -> dict[str, str]:
    """A unit on which the sheets differ is left out, so that each is recognised again next time."""
    pairs = {pair for one in readings for pair in one.units.items()}
    counts = Counter(name for name, _ in pairs)
    return {name: unit for name, unit in sorted(pairs) if counts[name] == 1}


def _log(
    source: Source,
    parts: list[RecognisedTable],
    readings: list[Reading],
    reading: ReadOptions,
    notices: list[Message],
) -> Log:
    rows = pd.concat([one.interventions for one in readings], ignore_index=True)
    set_aside = pd.concat([one.set_aside for one in readings], ignore_index=True).astype({"sheet": "str"})
    if rows.empty:
        reason = message("No row holds an intervention. Check the columns chosen for the asset and the date.")
        if len(set_aside):
            row, cause = set_aside.iloc[0][["row", "reason"]]
            reason = message("No row could be read. Row {row}: {reason}", row=str(row), reason=cause)
        raise _ask(reason, "columns", parts, reading)
    rows["asset"] = one_spelling(rows["asset"])
    rows["file"] = pd.Categorical.from_codes(np.zeros(len(rows), np.int8), [source.name])
    repeated = sum(one.repeated for one in readings)
    filled = {column for part in parts for column in part.table.filled}
    used = {name for part in parts for name, columns in part.recognition.used.items() if filled & {*columns}}
    # A kind can also say that a stop was no failure of the machine's.
    used |= {_SETS[kind] for kind in reading.kinds.values() if kind in _SETS and "kind" in used}
    line = parts[0].recognition.chosen.get("line")
    return Log(
        name=source.name,
        digest=source.digest,
        layout=parts[0].layout,
        interventions=interventions_frame(rows),
        rows=len(rows) - (rows["piece"].count() if "piece" in rows else 0) + repeated + len(set_aside),
        repeated=repeated,
        set_aside=set_aside,
        reading=reading,
        columns=tuple(dict.fromkeys(column for part in parts for column in part.table.columns)),
        fields=frozenset(_given_by([*used, *{"confirmed", "part_lines"} & {*rows}])),
        filled=frozenset(filled),
        line=OWN + line.column if line else None,
        currency=next(filter(None, (one.currency for one in readings)), None),
        remarks=tuple({str(notice): notice for notice in notices}.values()),
        _tables=tuple(part.table for part in parts),
        reasons={column: why for part in parts for column, why in part.recognition.reasons.items()},
        sheets_left_out=tuple(name for name in source.sheet_names if name and name not in reading.sheets),
        beside=source.beside,
    )
