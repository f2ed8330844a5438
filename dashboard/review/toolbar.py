"""What can be done with the review as a whole."""

from functools import partial

import streamlit as st

from core.messages import counted, message
from dashboard.review import dialogs
from dashboard.review.meeting import Meeting
from dashboard.review.presenting import present
from dashboard.ui import data
from dashboard.ui.buttons import Button, show_buttons


def show_toolbar(meeting: Meeting) -> None:
    review, editor = meeting.review, data.can_edit()
    buttons = [
        Button(message("Present"), _start_presenting, "present_to_all", "primary"),
        Button(message("Download the pack"), partial(dialogs.offer_packs, review), "download"),
    ]
    if editor and meeting.closing:
        buttons.append(
            Button(message("Reopen"), partial(dialogs.ask_to_reopen, meeting.closing), "lock_open")
        )
    elif editor:
        buttons.append(Button(message("Close the review"), partial(dialogs.ask_to_close, meeting), "lock"))
    months = counted("Baseline: {count} month", "Baseline: {count} months", review.baseline_months)
    fixed = bool(review.closed) or not editor
    show_buttons(
        "toolbar", *buttons, Button(months, partial(dialogs.edit_baseline, meeting), "tune", "quiet", fixed)
    )


def _start_presenting() -> None:
    present()
    st.rerun()
