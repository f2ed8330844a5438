"""The components of a machine or family that call for a scheduled replacement."""

from dataclasses import replace

import streamlit as st

from core.life import Study
from core.life.decisions.given import Subject
from core.life.records.parts import components
from core.messages import message
from dashboard.reliability.given import stored_figures
from dashboard.reliability.subjects import open_study, study_of
from dashboard.ui.text import _, say

_MOST_PARTS, _FEWEST_FAILURES = 5, 3
_MOST_MACHINES = 500  # each part is a study of its own


def show_worn_parts(whole: Study, subject: Subject) -> None:
    """Among those that fail most. The machine as a whole often hides their wear."""
    assert whole.part and whole.ages
    ledger, assets = whole.part.ledger, list(whole.ages.names)
    if not whole.part.is_whole_machine or len(assets) > _MOST_MACHINES:
        return
    failures = components(ledger, assets).head(_MOST_PARTS)
    for name in failures.index[failures >= _FEWEST_FAILURES]:
        about = replace(subject, component=name)
        part = study_of(ledger, assets, about, whole.period)
        if part.in_doubt or not part.wears_tightly:
            continue
        saved = stored_figures().get(about)
        schedule = part.replacement(*(saved.value.costs if saved else ()))
        sentence = (
            schedule.verdict
            if schedule and schedule.age
            else message("“{part}” wears out, so replacing it on a schedule may pay.", part=name)
        )
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(f":material/build: {say(sentence)}", width="content")
            if st.button(_("See why"), key=f"worn-{name}"):
                open_study(about)
