"""Answering a data problem where it is shown, with the likeliest answer filled in."""

from collections.abc import Sequence
from contextlib import nullcontext
from functools import partial

import streamlit as st

from core.history import Change
from core.history.change import Settled
from core.messages import FiaboError, Message, counted, labelled, message
from core.plant.answers import OUTCOMES
from core.problems import Problem
from core.problems.effects import effect_of
from core.reading.doubts import NO_KIND, Asked, Doubt
from dashboard.ui import data
from dashboard.ui.layout import caption
from dashboard.ui.pager import page_of
from dashboard.ui.saving import announce, offer_take_back, saving
from dashboard.ui.session import is_second_click
from dashboard.ui.text import _, labels, language, say
from dashboard.ui.widgets import select
from dashboard.wording import words
from dashboard.wording.effects import moves_in_words

_FEW_KINDS = 6
_MOST_KINDS = 18  # the others are asked next


def show_remedies(problem: Problem, *, effects: bool = False) -> None:
    """A button for each, in the container that is open, perhaps with what it would do. A viewer gets none."""
    if not data.can_edit():
        caption("An editor can answer this.")
    elif problem.doubt and problem.doubt.topic == "kind":
        chosen, confirmed = choose_kinds(problem.doubt, problem.key)
        change = Change(answers={each.key: kind for each, kind in chosen.items()})
        if effects:
            show_effect(change)
        if confirmed:
            said = [labelled(each.word or NO_KIND, words.KINDS[kind]) for each, kind in chosen.items()]
            _settle(problem, Message("{answers}", {"answers": said}), change)
    else:
        for rank, remedy in enumerate(problem.remedies):
            # A click on what was drawn before an import must not answer for more than was shown.
            key = f"{problem.key}-{hash((str(problem.summary), *problem.rows))}-{problem.members}-{rank}"
            with st.container(gap="xsmall", width=330) if effects else nullcontext():
                if st.button(say(remedy.label), key=key, type="secondary" if rank else "primary"):
                    _settle(problem, remedy.label, remedy.change)
                if effects:
                    show_effect(remedy.change, key)


def show_effect(change: Change, key: str | None = None) -> None:
    """The figures that it would move, before and after. `key` names it, so that it is tried only once."""
    held, ledger = data.holdings(), data.ledger()
    try:
        effect = partial(effect_of, change, held, ledger)
        moves = ledger.memo.get("effects", key, effect, kept=100) if ledger and key else effect()
    except FiaboError as error:
        caption(error.reason)
    else:
        caption(moves_in_words(moves, language()))


def show_settled(settled: Sequence[Settled], action: str) -> None:
    for each in page_of(settled, "settled"):
        with st.container(border=True, horizontal=True, vertical_alignment="center"):
            st.markdown(say(each.summary), width="stretch")
            offer_take_back(each, action, "list")


def choose_kinds(doubt: Doubt, key: str) -> tuple[dict[Asked, str], bool]:
    """Each site's word with the meaning shown for it, and whether the user has just confirmed those."""
    chosen, for_all = {}, None
    if len(doubt.asked) > _FEW_KINDS:
        for_all = select(
            _("Set all to"), OUTCOMES, None, format_func=labels(words.KINDS), key=f"{key}-all", width=146
        )
    for asked in doubt.asked[:_MOST_KINDS]:
        label = counted(
            "{word} ({count} row)", "{word} ({count} rows)", asked.rows, word=asked.word or NO_KIND
        )
        chosen[asked] = select(
            say(label),
            OUTCOMES,
            for_all or asked.likeliest,
            format_func=labels(words.KINDS),
            key=f"{key}-{asked.key}{for_all or ''}",
            help=_("For example: {examples}", examples=asked.examples) if asked.examples else None,
            width=146,
        )
    more = len(doubt.asked) - len(chosen)
    label = (
        counted("Confirm, and see {count} more", "Confirm, and see {count} more", more)
        if more
        else message("Confirm")
    )
    pressed = st.button(say(label), key=f"{key}-confirm", type="primary")
    return chosen, pressed and not is_second_click("confirm-kinds")  # which would confirm the next, unseen


def _settle(problem: Problem, answer: Message, change: Change) -> None:
    summary = message("{problem} → {remedy}", problem=problem.summary, remedy=answer)
    with saving():
        announce(summary, settled=data.store().settle(problem.key, summary, change))
