"""Settling, in one click, the service dates of machines that seem to have joined or left."""

from collections.abc import Mapping, Sequence
from itertools import islice
from typing import Any

import streamlit as st

from core.history import Change
from core.ledger import Ledger
from core.messages import counted
from core.problems.coverage import service_dates_from_records, service_question
from dashboard.ui import data
from dashboard.ui.saving import saving
from dashboard.ui.text import _, say

_MOST_SHOWN, _MOST_LISTED = 3, 100


def recorded_service(ledger: Ledger) -> Mapping[str, Mapping[str, Any]]:
    return ledger.memo.get("service_dates", (), lambda: service_dates_from_records(ledger).equipment)


def offer_service_dates(ledger: Ledger, doubtful: Sequence[str]) -> None:
    if not doubtful:
        return
    found = recorded_service(ledger)
    dates = {name: found[name] for name in doubtful if name in found}
    questions = [say(service_question(name, days)) for name, days in islice(dates.items(), _MOST_LISTED)]
    with st.container(border=True, gap="xsmall"):
        why = _("Records that start late or end early can fake a trend.")
        st.markdown((" " if len(dates) == 1 else "  \n").join([why, *questions[:_MOST_SHOWN]]))
        if len(dates) > _MOST_SHOWN:
            more = counted("And {count} more machine", "And {count} more machines", len(dates) - _MOST_SHOWN)
            unlisted = ["…"] * (len(dates) > _MOST_LISTED)
            st.expander(say(more)).markdown("  \n".join([*questions[_MOST_SHOWN:], *unlisted]))
        with st.container(horizontal=True, vertical_alignment="center"):
            locked = not data.can_edit()
            dated = st.button(_("Take the records as service dates"), type="primary", disabled=locked)
            confirmed = st.button(_("In service all along"), disabled=locked)
            if len(dates) > 1:
                label = _("Check them one by one")
                st.page_link("app_pages/problems.py", label=label, icon=":material/troubleshoot:")
    if dated:
        with saving():
            data.store().apply(Change(equipment=dates))
    if confirmed:
        with saving():
            data.store().apply(Change(equipment={name: {"service_confirmed": True} for name in doubtful}))
