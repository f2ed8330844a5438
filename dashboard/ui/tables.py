"""Tables that read in the user's language, sort by their true values, and download as Excel."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
import streamlit as st

from core.arrays import IntArray
from core.messages import Message, message
from core.plant.interventions import FLAGS
from dashboard import words
from dashboard.kpi_words import KPIS, WARNING_LABELS
from dashboard.language import MISSING, Language
from dashboard.ui.text import _, labels, language, plain
from dashboard.workbooks import XLSX, table_workbook

_ROWS_SHOWN = 50
_ROWS_AT_A_GLANCE, _ROW_HEIGHT = 12, 35


@dataclass(frozen=True)
class _Listing:
    """Rows that are put into words only a page at a time."""

    rows: pd.DataFrame
    order: IntArray  # the positions to show
    worded: Callable[[pd.DataFrame], pd.DataFrame]
    values: Mapping[str, pd.Series]  # what each heading sorts by


def show_table(
    table: pd.DataFrame,
    name: str,
    *,
    action: str | None = None,
    formats: Mapping[str, Callable[[Any], str]] | None = None,
    page_size: int = _ROWS_SHOWN,
) -> Any:
    """`name` is the download's. An `action` gives each row a button; returns the clicked row's index."""
    listing = _Listing(table, np.arange(len(table)), lambda rows: rows, dict(table.items()))
    return _show(listing, name, action, formats or {}, page_size)


def show_rows(
    rows: pd.DataFrame,
    name: str,
    lead: Sequence[tuple[Message, pd.Series]] = (),
    *,
    order: IntArray | None = None,
    action: str | None = None,
    page_size: int = _ROWS_SHOWN,
) -> Any:
    """Like `show_table`, for interventions: those at the positions in `order`, or all."""
    reader = language()  # a download is made outside the page's run
    values = {plain(heading): rows[field] for field, heading in words.FIELDS.items()}
    listing = _Listing(
        rows,
        np.arange(len(rows)) if order is None else order,
        lambda part: interventions_table(
            part, [(heading, column.loc[part.index]) for heading, column in lead], reader
        ),
        values | {plain(heading): column for heading, column in lead},
    )
    return _show(listing, name, action, {}, page_size)


def _show(
    listing: _Listing,
    name: str,
    action: str | None,
    formats: Mapping[str, Callable[[Any], str]],
    page_size: int,
) -> Any:
    page_key, pages = f"{name}-page", -(-len(listing.order) // page_size)
    page = min(st.session_state.get(page_key, 1), max(pages, 1))
    order = _sorted(listing, name) if pages > 1 else listing.order
    shown = listing.worded(listing.rows.iloc[order[(page - 1) * page_size : page * page_size]])
    cells, buttons = shown.reset_index(drop=True), {}
    if action:
        cells.insert(0, " ", action)
        buttons[" "] = st.column_config.ButtonColumn(key=f"{name}-click", pinned=True, width=90)
    st.dataframe(
        cells.style.format({**_formats(shown), **formats}, na_rep=MISSING),
        hide_index=True,
        column_config=buttons,
        placeholder=MISSING,
        height=(min(len(shown), _ROWS_AT_A_GLANCE) + 1) * _ROW_HEIGHT + 3,
        row_height=_ROW_HEIGHT,
    )
    with st.container(horizontal=True, vertical_alignment="center"):
        download(
            _("Download as Excel"), name, lambda: table_workbook(listing.worded(listing.rows.iloc[order]))
        )
        if pages > 1:
            st.pagination(pages, key=page_key)
            _choose_order(name, [heading for heading in shown if heading in listing.values])
    click = st.session_state.get(f"{name}-click")
    return shown.index[click.row] if click else None


def _choose_order(name: str, headings: list[str]) -> None:
    """A click on a heading sorts only the page shown."""
    chosen = st.session_state.get(f"{name}-order")
    options = [(heading, rising) for heading in headings for rising in (False, True)]
    st.selectbox(
        _("Sort all pages by"),
        list(dict.fromkeys([*options, *filter(None, [chosen])])),
        None,
        lambda option: f"{option[0]} {'↑' if option[1] else '↓'}",
        key=f"{name}-order",
        on_change=lambda: st.session_state.update({f"{name}-page": 1}),
        placeholder=plain(message("Sort all pages by")),
        label_visibility="collapsed",
        width=230,
    )


def _sorted(listing: _Listing, name: str) -> IntArray:
    heading, rising = st.session_state.get(f"{name}-order") or ("", True)
    if heading not in listing.values:
        return listing.order
    values = listing.values[heading].iloc[listing.order].set_axis(listing.order)
    return values.sort_values(ascending=rising, kind="stable").index.to_numpy()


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
    """Rows of `kpis`. A figure that no row has is left out; the last column holds the warnings."""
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
    table = headed(columns, headings).dropna(axis=1, how="all")
    formats = {plain(h): lambda value: reader.percent(value / 100)[:-2] for h in shares if plain(h) in table}
    return show_table(table, name, action=action, formats=formats)


def interventions_table(
    rows: pd.DataFrame, lead: Sequence[tuple[Message, pd.Series]] = (), reader: Language | None = None
) -> pd.DataFrame:
    """The fields that these rows fill, then where each comes from. `lead` columns come after the asset."""
    say, columns = (reader or language()).say, {"asset": rows["asset"].astype("str")}
    for name in words.FIELDS.keys() - columns:
        if (rows[name] != FLAGS[name] if name in FLAGS else rows[name].notna()).any():
            names = words.YES_NO if name in FLAGS else words.VALUES.get(name)
            columns[name] = (
                rows[name].map({code: say(label) for code, label in names.items()}) if names else rows[name]
            )
    for name, blank in (("file", ""), ("sheet", ""), ("row", "0")):
        if (origin := rows[name].astype("str").replace(blank, "")).ne("").any():
            columns[name] = origin
    headings = {**words.FIELDS, **words.ORIGIN}
    table = pd.DataFrame(
        {say(heading): columns[name] for name, heading in headings.items() if name in columns}
    )
    for position, (heading, column) in enumerate(lead, 1):
        table.insert(position, say(heading), column)
    return table
