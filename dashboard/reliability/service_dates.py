"""Settling, in one click, the service dates of machines that seem to have joined or left."""

from collections.abc import Sequence

import streamlit as st

from core.history import Change
from core.ledger import Ledger
from core.problems.coverage import service_dates_from_records
from dashboard.ui import data
from dashboard.ui.saving import saving
from dashboard.ui.text import _


def offer_service_dates(ledger: Ledger, doubtful: Sequence[str]) -> None:
    if not doubtful:
        return
    with st.container(border=True, gap="xsmall"):
        st.markdown(
            _(
                "Records that start late or end early can fake a trend. Were these machines commissioned or "
                "retired then? {names}",
                names=[*doubtful[:5], *["…"] * (len(doubtful) > 5)],
            )
        )
        with st.container(horizontal=True, vertical_alignment="center"):
            locked = not data.can_edit()
            dated = st.button(_("Take the records as service dates"), type="primary", disabled=locked)
            confirmed = st.button(_("In service all along"), disabled=locked)
            st.page_link(
                "app_pages/problems.py", label=_("Check them one by one"), icon=":material/troubleshoot:"
            )
    if dated:
        with saving():
            _date_from_records(ledger, doubtful)
    if confirmed:
        with saving():
            data.store().apply(Change(equipment={name: {"service_confirmed": True} for name in doubtful}))


def _date_from_records(ledger: Ledger, assets: Sequence[str]) -> None:
    dates = service_dates_from_records(ledger).equipment
    data.store().apply(Change(equipment={name: dates[name] for name in assets if name in dates}))
