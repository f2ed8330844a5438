"""The equipment register and the meter readings."""

import streamlit as st

from dashboard.equipment.meters import show_meters
from dashboard.equipment.register import add_or_remove, edit_register, import_register
from dashboard.ui.layout import show_tabs
from dashboard.ui.text import _

st.title(_("Equipment"), anchor=False)
show_tabs(
    {
        "register": (_("Register"), edit_register),
        "add": (_("Add or remove"), add_or_remove),
        "sheet": (_("Import a sheet"), import_register),
        "meters": (_("Meters"), show_meters),
    }
)
