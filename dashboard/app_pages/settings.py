"""Operating time, what the log covers, targets and backups."""

import streamlit as st

from dashboard.settings.backups import show_backups
from dashboard.settings.calendars import edit_calendars
from dashboard.settings.log_time import edit_log_time
from dashboard.settings.targets import edit_targets
from dashboard.ui.text import _

st.title(_("Settings"), anchor=False)

st.header(_("Calendars"), anchor=False)
st.write(_("Only the hours in which a machine is required count, up or down."))
edit_calendars()

st.header(_("The log's time"), anchor=False)
edit_log_time()

st.header(_("Targets"), anchor=False)
with st.container(border=True):
    edit_targets()

st.header(_("Backup and export"), anchor=False)
with st.container(border=True):
    show_backups()
