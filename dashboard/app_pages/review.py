"""The weekly meeting: what changed, why, and who does what."""

import streamlit as st

from core.messages import counted
from dashboard.review import dialogs, sentences, words
from dashboard.review.heading import addressed_subject, show_filters
from dashboard.review.meeting import meeting_on
from dashboard.review.presenting import is_presenting, present, show_presentation
from dashboard.review.sections import Sections
from dashboard.ui import data
from dashboard.ui.text import _, escape, language, say
from dashboard.ui.view import ledger_or_stop
from dashboard.warm_up import warm_up_review_before

ledger = ledger_or_stop(_("Weekly review"))
subject = addressed_subject(ledger)
if not is_presenting():  # first, so that the browser draws it while the review is counted
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.title(say(words.TITLES[subject.step]), anchor=False)
        show_filters(ledger, subject)

recount_key = f"recount-{subject.name}-{subject.scope}"
recount = st.session_state.get(recount_key, False) and not is_presenting()
meeting = meeting_on(ledger, data.store(), subject, language(), recount=recount)
content, sections = meeting.content, Sections(ledger, meeting, is_presenting())

if sections.presenting:
    show_presentation(sections)
    st.stop()

with st.container(horizontal=True, vertical_alignment="center"):
    st.button(_("Present"), on_click=present, icon=":material/present_to_all:", type="primary")
    with st.popover(_("Download the pack"), icon=":material/download:"):
        dialogs.show_packs(meeting.review)
    if meeting.closing:
        if data.can_edit() and st.button(_("Reopen"), icon=":material/lock_open:"):
            dialogs.ask_to_reopen(meeting.closing)
        st.badge(
            _("Closed on {day}", day=meeting.closing.value.closed.date()),
            icon=":material/lock:",
            color="gray",
        )
        st.toggle(_("Count again from today's data"), key=recount_key)
    elif data.can_edit() and st.button(_("Close the review"), icon=":material/lock:"):
        dialogs.ask_to_close(meeting)
    fixed = bool(meeting.review.closed) or not data.can_edit()
    months = counted("Baseline: {count} month", "Baseline: {count} months", meeting.review.baseline_months)
    if st.button(say(months), icon=":material/tune:", type="tertiary", disabled=fixed):
        dialogs.edit_baseline(meeting)

for sentence in sentences.restated(meeting.changed, content.language):
    kept = _("It is shown here as it was closed.")
    st.info(f"{escape(content.language(sentence))} {kept}", icon=":material/history:")

sections.show_all()
warm_up_review_before(ledger, subject)
