"""From a file or the store, and the options, to logs, plants and selections."""

import hashlib
from contextlib import closing
from dataclasses import replace
from datetime import date, datetime
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING

from core.export import exported_context
from core.history import Change
from core.history.holdings import with_change
from core.ledger import build_ledger
from core.ledger.machines import Counted
from core.ledger.selection import Selection
from core.messages import counted, message, refusal
from core.plant import Calendar, Period, Plant, Settings
from core.plant.answers import COMPLETE, answers_for, days_question, unanswered
from core.plant.equipment import name_key
from core.plant.periods import FIRST_DAY, LAST_DAY, check_year
from core.plant.plant import headers_of
from core.problems import questions_on
from core.problems.names import look_alikes
from core.problems.unanswered import guessed_kinds_key, guessed_kinds_notice
from core.reading import Log, ReadOptions, Source, ValueRule, open_source, read_log
from core.reading.containers.archive import is_own_export
from core.reading.containers.limits import MAX_BYTES
from core.reading.doubts import Doubt
from core.slices.columns import column_named
from core.slices.filters import Where
from core.work import WorkView, build_book
from dashboard.queries.notices import notify
from dashboard.queries.options import CountingOptions, LogOptions, ReadingOptions, WorkOptions

if TYPE_CHECKING:
    from db import Store

_REASONS_SHOWN = 10


def open_store(location: str | None) -> "Store":
    from db import Store  # slow to import, and not needed to read a file
    from db.folders import hazard

    store = Store(location)
    if warning := hazard(store.database.file):
        notify(warning)
    return store


def store_file(location: str | None) -> Path | None:
    from db.database import default_location
    from db.locations import file_of

    return file_of(location or default_location())


def existing_store(location: str | None) -> "Store":
    """A mistyped name must not give the backup of a new, empty store."""
    if (file := store_file(location)) and not file.exists():
        raise refusal("There is no store at {path}. Check --db, FIABO_DB and FIABO_HOME.", path=str(file))
    return open_store(location)


def store_to_read(location: str | None) -> "Store":
    """Fiabo's own store may be new; one that was named must exist."""
    return existing_store(location) if location else open_store(None)


def was_imported(path: Path, location: str | None) -> bool:
    with closing(store_to_read(location)) as store:
        return store.has_imported(hashlib.sha256(file_bytes(path)).hexdigest())


def read_options(given: ReadingOptions) -> ReadOptions:
    mapped: dict[str, tuple[str, ...]] = {}
    for text in given.map or ():
        field, column = _split(text, "--map FIELD=COLUMN")
        mapped[field] = (*mapped.get(field, ()), column) if column else ()
    rules = []
    for text in given.when or ():
        column, rest = _split(text, "--when COLUMN=VALUE=KIND")
        rules.append(ValueRule(column, *_split(rest, "--when COLUMN=VALUE=KIND", at_last=True)))
    return ReadOptions(
        columns=mapped,
        kinds=dict(_split(text, "--kind VALUE=KIND", at_last=True) for text in given.kind or ()),
        value_rules=tuple(rules),
        units=dict(_split(text, "--unit FIELD=UNIT") for text in given.unit or ()),
        date_order=str(given.date_order) if given.date_order else None,
        sheets=tuple(given.sheet or ()),
        keep_repeats=given.keep_repeats,
    )


def _split(text: str, form: str, at_last: bool = False) -> tuple[str, str]:
    left, sign, right = text.rpartition("=") if at_last else text.partition("=")
    if not sign:
        raise refusal("“{text}” lacks an equals sign. Write it as {form}.", text=text, form=form)
    return left.strip(), right.strip()


def open_file(file: Path | Source) -> Source:
    return file if isinstance(file, Source) else open_source(file_bytes(file), file.name)


def file_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            data = file.read(MAX_BYTES + 1)  # enough to refuse a larger file without loading it
            return data + file.read() if is_own_export(data) else data
    except OSError as error:
        raise refusal(
            "{path} cannot be opened: {cause}. Check its name.", path=str(path), cause=error.strerror
        ) from error


def read_and_tell(source: Source, options: ReadOptions) -> Log:
    """Read a log, and report what was assumed and set aside."""
    log = read_log(source, options)
    for notice in log.remarks:
        notify(notice)
    for names in islice(look_alikes(list(log.interventions["asset"].cat.categories)), _REASONS_SHOWN):
        notify(message("“{rare}” and “{usual}” may be one asset.", rare=names[1], usual=names[0]))
    for question in log.questions:
        notify(question.text)
        for answer in question.answers[1:]:
            notify(message("If it is {answer}, add", answer=answer.label).settled_by(**answer.keywords))
    for sheet, row, reason in log.set_aside[["sheet", "row", "reason"]].head(_REASONS_SHOWN).to_numpy():
        place = f"{row} ({sheet})" if len(log.reading.sheets) > 1 else str(row)
        notify(message("Row {row} is set aside. {reason}", row=place, reason=reason))
    if (more := len(log.set_aside) - _REASONS_SHOWN) > 0:
        notify(counted("{count} more row is set aside.", "{count} more rows are set aside.", more))
    return log


def plant_of(log: Log) -> Plant:
    """With the register, settings and readings that Fiabo's own export brings."""
    settings, headers = Settings(currency=log.currency), headers_of(log.reading.columns)
    plant = Plant(log.interventions, settings=settings, headers=headers)
    return with_change(plant, exported_context(log.beside)) if log.beside else plant


def plant_from(file: Path | Source | None, reading: ReadingOptions, db: str | None) -> Plant:
    options = read_options(reading)
    if file:
        return plant_of(read_and_tell(open_file(file), options))
    if not options.only_answers:
        raise refusal("The options for reading a log need a FILE. Name one, or leave them out.")
    options.check()
    with closing(store_to_read(db)) as store:
        plant, guessed = store.plant(), store.guessed_kinds()
        if guessed and guessed_kinds_key(guessed) not in plant.pending.dismissed:
            notify(guessed_kinds_notice(guessed))
    answers = answers_for(plant.interventions, options.kinds, options.units)
    waiting = unanswered(plant.interventions) | (set() if plant.orders is None else unanswered(plant.orders))
    if answers.keys() - waiting or (options.units and not answers):
        raise refusal(
            "No stored row waits for that answer. To change what was said, import the file again with "
            "it, or take the answer back on the Data problems page."
        )
    return with_change(plant, Change(answers=answers)) if answers else plant


def selection_for(request: LogOptions) -> Selection:
    return counted_over(plant_from(request.file, request.reading, request.db), request.counting)


def counted_over(plant: Plant, counting: CountingOptions) -> Selection:
    """The whole plant, as these options count it. Dates given vouch that the log covers them."""
    settings = replace(
        plant.settings.covering(*bounds_of(counting)),
        timezone=counting.timezone or plant.settings.timezone,
        calendar=plant.settings.calendar if counting.calendar is None else Calendar(counting.calendar),
        downtime_in_clock_hours=counting.clock_hours or plant.settings.downtime_in_clock_hours,
    )
    ledger = build_ledger(_as_answered(replace(plant, settings=settings), counting))
    return Selection.of(ledger, _period(counting, ledger.coverage))


def work_for(request: WorkOptions) -> WorkView:
    plant, dates = (
        plant_from(request.file, request.reading, request.db),
        CountingOptions(request.first, request.last),
    )
    settings = plant.settings.covering(*bounds_of(dates))
    if request.grace is not None:
        settings = replace(settings, grace_days=request.grace)
    book = build_book(replace(plant, settings=settings))
    return WorkView(book, _period(dates, book.coverage), where=where_of(book, request.where))


def where_of(rows: Counted, given: list[str] | None) -> Where:
    pairs = (_split(text, "--where COLUMN=VALUE") for text in given or ())
    return tuple((column_named(rows, name), value) for name, value in pairs)


def bounds_of(counting: CountingOptions) -> tuple[date | None, date | None]:
    return _moment(counting.first), _moment(counting.last)


def _period(counting: CountingOptions, coverage: Period) -> Period:
    start, end = bounds_of(counting)
    return Period.between(start or coverage.start, end or coverage.end)


def _as_answered(plant: Plant, counting: CountingOptions) -> Plant:
    spelling = {name_key(name): name for name in plant.register.index} if counting.in_service else {}
    for name in counting.in_service or ():
        if name_key(name) not in spelling:
            raise refusal("No machine is named {name}.", name=name)
    all_along = {"service_confirmed": True, "in_service": None, "retired": None}
    change = Change(
        equipment={spelling[name_key(name)]: all_along for name in counting.in_service or ()},
        answers={days_question(Period.between(FIRST_DAY, LAST_DAY)): COMPLETE} if counting.complete else {},
    )
    plant = with_change(plant, change) if change else plant
    if counting.down_throughout:
        return replace(plant, interventions=plant.interventions.assign(confirmed=True))
    return plant


def tell_questions(view: Selection) -> None:
    """What the figures wait for, each with the option that answers it."""
    for problem in questions_on(view.unsliced):
        if problem.doubt:
            tell_doubt(problem.doubt)
            continue
        notify(problem.summary, problem.consequence)
        for label in (remedy.label for remedy in problem.remedies if remedy.label.options):
            answer = replace(label, options={})
            notify(message("To answer “{answer}”, add", answer=answer).settled_by(**label.options))


def tell_doubt(doubt: Doubt) -> None:
    notify(doubt.question, doubt.consequence)
    lead = {
        "end": message("If they were, read the file with"),
        "machine": message("To answer “{answer}”, add", answer=message("Yes")),
    }.get(doubt.topic, message("The likeliest answer, to check, is"))
    notify(lead.settled_by(**doubt.options))


def _moment(text: str | None) -> date | None:
    if text is None:
        return None
    try:
        moment = datetime.fromisoformat(text) if len(text) > len("2025-03-31") else date.fromisoformat(text)
    except ValueError:
        moment = None
    if moment is None or getattr(moment, "tzinfo", None):
        raise refusal(
            "“{text}” is not a date. Write 2025-03-31, or 2025-03-31T18:00 in the plant's own time.",
            text=text,
        )
    check_year(moment)
    return moment
