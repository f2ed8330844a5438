"""The equipment register and the meter readings."""

import streamlit as st

from dashboard.ui.meters import show_meters
from dashboard.ui.register import add_or_remove, edit_register, import_register
from dashboard.ui.text import _

st.title(_("Equipment"), anchor=False)
register, sheet, meters = st.tabs([_("Register"), _("Import a sheet"), _("Meters")])
with register:
    edit_register()
    add_or_remove()
with sheet:
    import_register()
with meters:
    show_meters()
