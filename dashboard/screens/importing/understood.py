"""What Fiabo made of a file, in a sentence, and the few questions that are left."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

import streamlit as st

from core.history.outline import Outline, outline_of
from core.messages import FiaboError, Message, Month, counted, message
from core.plant.answers import DOWN, ORDERS
from core.reading import Log, NeedsAnswer, read_log
from core.reading.doubts import Doubt
from core.reading.options import NeedsConfirming
from core.reading.rivals import Question
from dashboard.screens.importing.upload import Upload
from dashboard.ui import data
from dashboard.ui.layout import caption, row, show_headline
from dashboard.ui.questions import choose_kinds
from dashboard.ui.text import _, labels, language, say
from dashboard.ui.widgets import bound, select_several
from dashboard.wording import words

_MOST_QUESTIONS = 3
_MOST_ROWS_TRIED = 100_000  # beyond, the figures of each answer would be slow to work out


def show_understood(upload: Upload, role: str | None) -> bool:
    """Returns whether a question is open. A list of orders beside a log of stops raises none."""
    st.markdown(f"**{_('How Fiabo reads {name}', name=upload.name)}**")
    if (log := upload.log) is None:
        _show_refusal(upload)
        return True
    show_headline(
        *_sentences(
            log, role, upload.once("outline", lambda: outline_of(log.interventions, data.plant().settings))
        )
    )
    if upload.remembered:
        caption("This layout was imported before, and is read the same way.")
    _choose_sheets(upload)
    topics = () if role == ORDERS else ("kind", "unit", "end")
    unanswered = log.questions if any(each.topic == "machine" for each in upload.doubts) else ()
    asking = [partial(_ask_columns, upload, log, each) for each in unanswered]
    asking += [partial(_ask, upload, log, each) for each in upload.doubts if each.topic in topics]
    for ask in asking[:_MOST_QUESTIONS]:
        with st.container(border=True, gap="xsmall"):
            ask()
    return bool(asking or len(log.set_aside))


def _sentences(log: Log, role: str | None, outline: Outline) -> Iterator[Message]:
    first, last = (
        Month(day.year, day.month, 1) for day in (outline.period.first_day, outline.period.last_day)
    )
    yield counted(
        "{count} order on {machines}, {span}.",
        "{count} orders on {machines}, {span}.",
        outline.orders,
        machines=counted("{count} machine", "{count} machines", outline.machines),
        span=first if first == last else message("from {first} to {last}", first=first, last=last),
    )
    yield message("It adds no stop.") if role == ORDERS else _down_time(outline)
    if len(log.set_aside):
        yield counted("{count} row is set aside.", "{count} rows are set aside.", len(log.set_aside))
    if log.sheets_left_out:
        yield counted(
            "From {sheets}; {count} other sheet is left out.",
            "From {sheets}; {count} other sheets are left out.",
            len(log.sheets_left_out),
            sheets=[message("“{name}”", name=name) for name in log.reading.sheets],
        )


def _down_time(outline: Outline) -> Message:
    if math.isnan(outline.down_h):
        return message("The hours down are not known.")
    return message("{hours} down.", hours=language().hours(outline.down_h))


def _show_refusal(upload: Upload) -> None:
    refusal = upload.refusal
    if isinstance(refusal, NeedsAnswer) and refusal.question == "date_order":
        st.warning(
            _("Nothing in this file tells the day from the month. Which comes first?"), icon=":material/help:"
        )
        choose_date_order(upload)
    elif isinstance(refusal, NeedsConfirming):
        proposed = refusal.reading.columns
        question = message(
            "These headers are new to Fiabo. By their values, “{asset}” names the machine and “{date}” gives "
            "the date. Is that right?",
            asset=proposed["asset"],
            date=proposed["down_start"],
        )
        with st.container(border=True, gap="xsmall"):
            st.markdown(f":material/help: **{say(question)}**")
            read = partial(upload.change, columns=proposed)
            st.button(
                _("The meanings below are right"), f"{upload.key}-proposed", on_click=read, type="primary"
            )
        _choose_sheets(upload)
    elif refusal:
        st.error(say(refusal.reason), icon=":material/error:")
        _choose_sheets(upload)


def choose_date_order(upload: Upload) -> None:
    order = upload.understood[0].date_order
    state = bound(f"{upload.key}-order", order, lambda order: upload.change(date_order=order))
    st.segmented_control(_("Dates"), words.DATE_ORDERS, format_func=labels(words.DATE_ORDERS), **state)


def _choose_sheets(upload: Upload) -> None:
    if upload.source and len(names := list(upload.source.sheet_names)) > 1:
        read = [name for name in upload.understood[0].sheets if name in names]
        state = bound(f"{upload.key}-sheets", read, lambda chosen: upload.change(sheets=tuple(chosen)))
        select_several(_("Sheets"), names, **state)


def _ask_columns(upload: Upload, log: Log, question: Question) -> None:
    st.markdown(f":material/help: **{say(question.text)}**")

    def tried(columns: dict[str, tuple[str, ...]]) -> Outline:
        assert upload.source
        other = read_log(upload.source, replace(upload.options, columns=columns))
        return outline_of(other.interventions, data.plant().settings)

    with st.container(horizontal=True):
        for rank, answer in enumerate(question.answers, 1):  # none is recommended
            columns = {**upload.options.columns, **answer.columns}
            choose = partial(upload.change, columns=columns)
            _offer(upload, log, answer.label, str(answer.columns), rank, choose, partial(tried, columns))


def _ask(upload: Upload, log: Log, doubt: Doubt) -> None:
    """The file can go in unanswered: the pages then ask."""
    st.markdown(f":material/help: **{say(doubt.question)}** {say(doubt.consequence)}")
    key, settings = doubt.asked[0].key, data.plant().settings

    def tried(answers: dict[str, str]) -> Outline:
        return outline_of(log.interventions, replace(settings, answers={**settings.answers, **answers}))

    def choose(answer: str) -> None:
        if doubt.topic == "unit":
            upload.change(units={**upload.options.units, doubt.field: answer})
        else:
            ends = log.reading.columns.get("order_end") or log.reading.columns["closed"]
            upload.change(columns={**upload.options.columns, "down_end": ends if answer == DOWN else ()})

    if doubt.topic != "kind":
        with st.container(horizontal=True):
            for rank, (answer, label) in enumerate(doubt.choices.items()):
                _offer(
                    upload,
                    log,
                    label,
                    f"{key}-{answer}",
                    rank,
                    partial(choose, answer),
                    partial(tried, {key: answer}),
                )
        return
    with row():
        chosen, confirmed = choose_kinds(doubt, f"{upload.key}-kind")
    answers = {asked.key: outcome for asked, outcome in chosen.items()}
    _show_figures(upload, log, str(answers), partial(tried, answers))
    if confirmed:
        upload.change(
            kinds={**upload.options.kinds, **{asked.word: outcome for asked, outcome in chosen.items()}}
        )
        st.rerun()


def _offer(
    upload: Upload,
    log: Log,
    label: Message,
    key: str,
    rank: int,
    choose: Callable[[], None],
    tried: Callable[[], Outline],
) -> None:
    with st.container(gap="xsmall", width=250):
        st.button(say(label), f"{upload.key}-{key}", on_click=choose, type="secondary" if rank else "primary")
        _show_figures(upload, log, key, tried)


def _show_figures(upload: Upload, log: Log, key: str, tried: Callable[[], Outline]) -> None:
    if log.rows > _MOST_ROWS_TRIED:
        return
    try:
        outline = upload.once(key, tried)
    except FiaboError as error:
        caption(error.reason)
        return
    counts = [counted("{count} machine", "{count} machines", outline.machines)]
    if not math.isnan(outline.failures):
        counts.append(counted("{count} failure", "{count} failures", int(outline.failures)))
    caption(Message("{counts}.", {"counts": counts}), _down_time(outline))
