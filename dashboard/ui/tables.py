"""Tables that read in the user's language, sort by their true values, and download as Excel."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import pandas as pd
import streamlit as st

from core.messages import Message, message
from core.plant.interventions import FLAGS
from dashboard import words
from dashboard.kpi_words import KPIS, WARNING_LABELS
from dashboard.language import MISSING
from dashboard.ui.text import _, labels, language, plain
from dashboard.workbooks import XLSX, table_workbook

_ROWS_SHOWN = 500
_ROWS_AT_A_GLANCE, _ROW_HEIGHT = 12, 35


def show_table(
    table: pd.DataFrame,
    name: str,
    *,
    action: str | None = None,
    formats: Mapping[str, Callable[[Any], str]] | None = None,
    page_size: int = _ROWS_SHOWN,
) -> Any:
    """`name` is the download's. An `action` gives each row a button; returns the clicked row's index."""
    page_key, pages = f"{name}-page", -(-len(table) // page_size)
    page = min(st.session_state.get(page_key, 1), max(pages, 1))
    shown = table.iloc[(page - 1) * page_size : page * page_size]
    cells, buttons = shown.reset_index(drop=True), {}
    if action:
        cells.insert(0, " ", action)
        buttons[" "] = st.column_config.ButtonColumn(key=f"{name}-click", pinned=True, width=90)
    st.dataframe(
        cells.style.format({**_formats(shown), **(formats or {})}, na_rep=MISSING),
        hide_index=True,
        column_config=buttons,
        placeholder=MISSING,
        height=(min(len(shown), _ROWS_AT_A_GLANCE) + 1) * _ROW_HEIGHT + 3,
        row_height=_ROW_HEIGHT,
    )
    with st.container(horizontal=True, vertical_alignment="center"):
        download(_("Download as Excel"), name, lambda: table_workbook(table))
        if pages > 1:
            st.pagination(pages, key=page_key)
    click = st.session_state.get(f"{name}-click")
    return shown.index[click.row] if click else None


def download(label: str, name: str, workbook: Callable[[], bytes]) -> None:
    st.download_button(
        label,
        workbook,
        f"fiabo-{name}.xlsx",
        XLSX,
        key=f"{name}-download",
        on_click="ignore",
        type="tertiary",
        icon=":material/download:",
    )


def _formats(table: pd.DataFrame) -> dict[str, Callable[[Any], str]]:
    reader = language()
    by_type: dict[str, Callable[[Any], str]] = {"f": reader.number, "i": reader.fixed, "M": reader.moment}
    return {
        name: by_type[column.dtype.kind] for name, column in table.items() if column.dtype.kind in by_type
    }


def headed(columns: Mapping[str, Any], headings: Mapping[str, Message]) -> pd.DataFrame:
    """The columns that have a heading, under that heading and in its order."""
    return pd.DataFrame(
        {plain(heading): columns[name] for name, heading in headings.items() if name in columns}
    )


def show_figures(
    figures: pd.DataFrame, name: str, targets: pd.Series | None = None, action: str | None = None
) -> Any:
    """Rows of `kpis`. A figure that is not known stays empty; the last column holds the warnings."""
    order = ["availability_operational", "failures", "mtbf_h", "mttr_h", "mdt_h", *KPIS]
    no_data, warning, reader = figures["required_h"] == 0, labels(WARNING_LABELS), language()
    values = {key: (figures[key] * KPIS[key].scale).mask(no_data) for key in order}
    notes = figures["warnings"].map(lambda raised: ", ".join(map(warning, raised)))
    notes = notes.mask(no_data, plain(message("no data")))
    first, *others = dict.fromkeys(order)
    headings = {
        "asset": words.FIELDS["asset"],
        "group": message("Group"),
        first: KPIS[first].heading,
        "target": message("Target (%)"),
        **{key: KPIS[key].heading for key in others},
        "notes": message("Warnings"),
    }
    columns = {**dict(figures.items()), **values, "notes": notes}
    if targets is not None:
        columns["target"] = 100 * targets
    shares = [headings["target"], *(kpi.heading for kpi in KPIS.values() if kpi.unit == "share")]
    table = headed(columns, headings)
    formats = {plain(h): lambda value: reader.percent(value / 100)[:-2] for h in shares if plain(h) in table}
    return show_table(table, name, action=action, formats=formats, page_size=len(table))


def interventions_table(rows: pd.DataFrame, lead: Sequence[tuple[Message, pd.Series]] = ()) -> pd.DataFrame:
    """The fields that these rows fill, then where each comes from. `lead` columns come after the asset."""
    columns = {"asset": rows["asset"].astype("str")}
    for name in words.FIELDS.keys() - columns:
        if (rows[name] != FLAGS[name] if name in FLAGS else rows[name].notna()).any():
            names = words.YES_NO if name in FLAGS else words.VALUES.get(name)
            columns[name] = (
                rows[name].map({code: plain(label) for code, label in names.items()}) if names else rows[name]
            )
    for name, blank in (("file", ""), ("sheet", ""), ("row", "0")):
        if (origin := rows[name].astype("str").replace(blank, "")).ne("").any():
            columns[name] = origin
    table = headed(columns, {**words.FIELDS, **words.ORIGIN})
    for position, (heading, column) in enumerate(lead, 1):
        table.insert(position, plain(heading), column)
    return table
