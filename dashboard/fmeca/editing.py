"""Starting an FMECA, and editing its table and its scales."""

from dataclasses import replace
from typing import Any

import streamlit as st

from core.documents import Saved
from core.fmeca import Fmeca, Record, drafted, read_fmeca, standard_scales
from core.fmeca.scales import Scales
from core.fmeca.sheet import RATINGS, TEXTS, rows_of
from core.ledger.kpis import groups
from core.messages import FiaboError, counted, message
from core.plant.equipment import natural_key
from core.reading import open_source
from dashboard.fmeca.words import COLUMNS, LEVELS, SCALES, subject
from dashboard.language import MISSING
from dashboard.systems.documents import field_key, save_change, store_new
from dashboard.systems.results import show_notes
from dashboard.ui.text import _, labels, language, plain, say
from dashboard.ui.view import View
from dashboard.ui.widgets import saving


def show_starter(view: View) -> None:
    families = sorted(groups(view.ledger, "family")[view.assets].dropna().unique(), key=natural_key)
    subjects = [*((name, True) for name in families), *((name, False) for name in view.assets)]
    reader = language()
    name, is_family = st.selectbox(
        _("Asset or family"), subjects, format_func=lambda each: reader.say(subject(*each))
    )
    levels = st.segmented_control(_("Scales"), LEVELS, default=4, required=True, format_func=labels(LEVELS))
    sheet = Fmeca(name, is_family, standard_scales(levels, plain))
    st.caption(
        _(
            "The draft lists the period's components and failure modes. Occurrence comes from their rate, "
            "and a suggested severity from their down time."
        )
    )
    with st.container(horizontal=True):
        draft, empty = (
            st.button(_("Draft it from the log"), type="primary"),
            st.button(_("Start empty"), help=_("You can then import your own Excel file into it.")),
        )
    if draft or empty:
        with saving():
            store_new(
                drafted(sheet, Record(view.ledger, sheet.machines(view.ledger), view.period))
                if draft
                else sheet
            )


def show_sheet(seen: Saved[Fmeca]) -> None:
    sheet, config = seen.value, st.column_config
    names = [name for name in COLUMNS if name in (*TEXTS, *RATINGS)]
    columns: dict[str, Any] = {
        name: config.TextColumn(plain(COLUMNS[name]), pinned=name == "component") for name in TEXTS
    }
    columns |= {
        name: config.NumberColumn(plain(COLUMNS[name]), min_value=1, max_value=sheet.scales.levels, step=1)
        for name in RATINGS
    }
    with st.form(field_key(seen, "sheet-form"), border=False):
        edited = st.data_editor(
            sheet.ranking().sort_index()[[*names, "action_id"]].reset_index(drop=True),
            hide_index=True,
            num_rows="dynamic",
            placeholder=MISSING,
            column_order=names,
            column_config=columns,
            key=field_key(seen, "sheet"),
        )
        clicked = st.form_submit_button(_("Save"), type="primary")
    if clicked:
        save_change(seen, lambda: replace(sheet, rows=tuple(rows_of(edited))))


def show_importer(seen: Saved[Fmeca]) -> None:
    file = st.file_uploader(_("An FMECA in Excel or CSV: one downloaded here, or your own"))
    if file is None:
        return
    try:
        rows, scales, notices = read_fmeca(open_source(file.getvalue(), file.name))
        highest = max((getattr(row, name) or 0 for row in rows for name in RATINGS), default=0)
        if scales is None and seen.value.scales.levels < highest <= max(LEVELS):
            scales = standard_scales(max(LEVELS), plain)
            notices.append(
                message("Its ratings go up to {highest}, so the scales become 1 to 10.", highest=highest)
            )
        changed = seen.value.with_rows(rows, scales)
    except FiaboError as error:
        st.error(say(error.reason), icon=":material/error:")
        return
    st.markdown(
        say(
            counted(
                "Its {count} row will replace the sheet's {old}.",
                "Its {count} rows will replace the sheet's {old}.",
                len(rows),
                old=len(seen.value.rows),
            )
        )
    )
    show_notes(notices)
    if st.button(_("Replace the rows"), type="primary"):
        save_change(seen, lambda: changed)


def show_scales(seen: Saved[Fmeca]) -> None:
    sheet, scales = seen.value, seen.value.scales
    with st.form(field_key(seen, "scales-form"), border=False, enter_to_submit=False):
        threshold = st.number_input(
            _("Threshold"),
            1,
            scales.levels**3,
            scales.threshold,
            width=170,
            help=_("The criticality from which action is needed."),
        )
        edited = st.data_editor(
            scales.table()[list(SCALES)],
            hide_index=True,
            disabled=["level"],
            placeholder=MISSING,
            column_config={name: plain(heading) for name, heading in SCALES.items()},
            key=field_key(seen, "scales"),
        )
        st.caption(
            _(
                "The bounds place the log's figures on the scales. Failures are per machine; the top level "
                "has no bound."
            )
        )
        clicked = st.form_submit_button(_("Save"), type="primary")
    if clicked:
        save_change(seen, lambda: replace(sheet, scales=Scales.from_table(edited, threshold)))
    other = next(levels for levels in LEVELS if levels != scales.levels)
    with st.popover(_("Switch to scales from {range}", range=LEVELS[other]), key=field_key(seen, "switch")):
        st.markdown(
            _(
                "The standard scales replace these, and each rating moves in proportion. Check them "
                "afterwards."
            )
        )
        if st.button(_("Switch"), type="primary"):
            save_change(seen, lambda: sheet.rescaled(standard_scales(other, plain)))
