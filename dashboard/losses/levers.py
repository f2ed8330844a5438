"""What would win availability or money back: less waiting, another mix of maintenance, a better MTBF."""

from typing import Any

import pandas as pd
import streamlit as st

from core.ledger import kpis
from core.ledger.trends import pooled_target
from core.losses import Losses, costs, down_time_split, to_reach_target
from core.losses.costs import shares
from core.messages import Message, message
from core.review.review import AVAILABILITY
from dashboard import words as common
from dashboard.charts.base import STATE_COLOURS
from dashboard.charts.review import bars_chart
from dashboard.charts.review_shapes import Bars, Series
from dashboard.kpi_words import KPIS, value_text
from dashboard.losses import words
from dashboard.review.writer import Writer, short_name
from dashboard.ui.charts import show_chart
from dashboard.ui.tables import headed, show_table
from dashboard.ui.text import _, language, plain, say
from dashboard.ui.view import View
from dashboard.ui.widgets import show_headline

_MOST_BARS = 12
_KIND_COLOURS = {"corrective": "repair", "preventive": "preventive_work", "extrinsic": "extrinsic"}
_AMOUNTS = {
    "stops": message("Stops"),
    "down_h": message("{name} (h)", name=message("Down time")),
    "maintenance_cost": message("Maintenance cost"),
    "production_cost": message("Production lost"),
}


def _show_bars(bars: Bars) -> None:
    with st.container(border=True):
        show_chart(bars_chart(bars, language(), 50 + 40 * len(bars.labels), 1), bars.key, bars.title)


def show_waits(view: View, losses: Losses) -> None:
    figures, write = view.figures, Writer(language().code)
    if not figures["measured_failures"]:
        st.info(
            _("The log gives no length for these failures.")
            if figures["failures"]
            else _("No failure in this period.")
        )
        return
    if not figures["repair_time_share"]:
        st.info(
            _(
                "A failure stops the machine for {mdt} on average. The log gives neither the repair time nor "
                "the start of the work, so waiting cannot be told from repair.",
                mdt=write.hours(figures["mdt_h"]),
            )
        )
        return

    def name_of(row: Any) -> str:
        return write(words.PARTS.get(row.part) or message("Waiting: {reason}", reason=row.name))

    split = down_time_split(losses, figures)
    split["label"] = [name_of(row) for row in split.itertuples()]
    hours = {key: write.hours(figures[key]) for key in ("mdt_h", "mttr_h")}
    sentences = [
        message(
            "A failure stops the machine for {mdt} on average: {mttr} of repair and {wait} of waiting.",
            mdt=hours["mdt_h"],
            mttr=hours["mttr_h"],
            wait=write.hours(figures["mdt_h"] - figures["mttr_h"]),
        )
    ]
    if len(split) > 1:
        worst = split.iloc[1]
        gain = write.points(worst["gain"])
        sentences.append(
            message("{wait}: removing it would give {gain} of availability.", wait=worst["label"], gain=gain)
        )
    show_headline(*sentences)

    top = split.head(_MOST_BARS)
    is_repair = top["part"] == "repair"
    series = [
        Series(write(common.STATES[state]), top["mean_h"].where(chosen, 0).tolist(), STATE_COLOURS[state])
        for state, chosen in (("repair", is_repair), ("waiting", ~is_repair))
    ]
    texts = [
        write.hours(row.mean_h, 2) + ("" if pd.isna(row.gain) else f" · {write.points(row.gain)}")
        for row in top.itertuples()
    ]
    starts = (top["mean_h"].cumsum() - top["mean_h"]).tolist()
    _show_bars(
        Bars(
            "waits",
            write(KPIS["mdt_h"].name),
            [short_name(each, 40) for each in top["label"]],
            starts,
            series,
            texts,
        )
    )
    notes = [message("The bars add up to the MDT. Beside each wait is the availability won by removing it.")]
    if figures["repair_time_share"] < 1:
        share = write.percent(figures["repair_time_share"], 0)
        notes.append(
            message(
                "{share} of the failures have a repair time; the others count wholly as repair.", share=share
            )
        )
    st.caption(" ".join(map(say, notes)))
    headings = {
        "label": message("Part of the stop"),
        "mean_h": message("Hours per failure"),
        "hours": message("Hours in the period"),
        "gain": message("Availability to win (points)"),
    }
    show_table(
        headed(split.assign(gain=100 * split["gain"]).round(2), headings),
        "waits-rows",
    )


def show_costs(view: View) -> None:
    by_kind, write = costs(view.ledger, view.period, view.assets), Writer(language().code)
    parts, totals = shares(by_kind), by_kind.sum(min_count=1)
    if parts.columns.empty:
        st.info(_("No intervention in this period."))
        return
    preventive = {key: write.percent(share, 0) for key, share in parts.loc["preventive"].items()}
    sentences = []
    if not by_kind.loc["preventive"].any():
        sentences.append(message("The log has no preventive stop in this period."))
    elif {"stops", "down_h"} <= preventive.keys():
        sentences.append(
            message(
                "Preventive work makes {stops} of the stops and {hours} of the down time.",
                stops=preventive["stops"],
                hours=preventive["down_h"],
            )
        )
    elif "stops" in preventive:
        sentences.append(message("Preventive work makes {stops} of the stops.", stops=preventive["stops"]))
    if pd.notna(totals["maintenance_cost"]):
        sentences.append(
            message("Maintenance spending was {amount}.", amount=round(totals["maintenance_cost"]))
        )
    if pd.notna(totals["production_cost"]):
        sentences.append(
            message("The production lost was worth {amount}.", amount=round(totals["production_cost"]))
        )
    show_headline(*sentences)

    if parts.any(axis=1).sum() > 1:
        _show_bars(_shares_by_kind(parts, write))
    if totals[["maintenance_cost", "production_cost"]].notna().any():
        st.caption(
            _(
                "Amounts are in the log's own currency. Production lost is the hours down times each "
                "machine's cost of an hour."
            )
        )
    if totals["unpriced_h"]:
        unpriced = _(
            "{hours} down have no cost of an hour yet. Set it on the Equipment page.",
            hours=write.hours(totals["unpriced_h"]),
        )
        st.page_link("app_pages/equipment.py", label=unpriced, icon=":material/account_tree:")
    table = by_kind.loc[by_kind.any(axis=1)].dropna(axis=1, how="all")
    table = table.assign(kind=[plain(common.KINDS[kind]) for kind in table.index])
    show_table(headed(table, {"kind": message("Kind"), **_AMOUNTS}), "kinds-rows")


def _shares_by_kind(parts: pd.DataFrame, write: Writer) -> Bars:
    series = [
        Series(
            write(common.KINDS[kind]), (100 * parts.loc[kind]).clip(lower=0).tolist(), STATE_COLOURS[state]
        )
        for kind, state in _KIND_COLOURS.items()
        if parts.loc[kind].any()
    ]
    texts = [
        write(message("{share} preventive", share=write.percent(share, 0)))
        for share in parts.loc["preventive"]
    ]
    names = [write(_AMOUNTS[key]) for key in parts]
    title = write(message("Preventive and cost"))
    return Bars("kinds", title, names, [0] * len(names), series, texts, legend=True)


def show_target(view: View) -> None:
    rated, write = view.by_asset.dropna(subset=AVAILABILITY), Writer(language().code)
    if rated.empty:
        st.info(_("No asset's availability is known."))
        return
    pooled = kpis(view.ledger, view.period, by="plant", assets=rated["asset"].tolist())
    usual = pooled_target(view.ledger, rated)
    typed = st.number_input(
        _("Try another target (%)"),
        1.0,
        99.99,
        None,
        0.5,
        "%g",
        placeholder=write.number(100 * usual),
        width=220,
    )
    target = typed / 100 if typed else usual
    show_headline(*_ways_to_target(pooled.iloc[0], to_reach_target(pooled, target).iloc[0], target, write))

    targets = view.ledger.plant.targets[rated["asset"]].set_axis(rated.index)
    targets = targets.clip(target, target) if typed else targets
    needed = to_reach_target(rated, targets)
    below = needed[rated[AVAILABILITY] < targets].sort_values("excess_h", ascending=False).index
    if below.empty:
        st.caption(_("No asset is known to have missed its availability target."))
        return
    st.caption(
        _(
            "The assets below their target, and what each would need. Each figure is enough by itself; a "
            "dash means that this one alone cannot reach the target."
        )
    )
    columns = {
        "asset": rated["asset"],
        "now": 100 * rated[AVAILABILITY],
        "target": 100 * targets,
        "excess": needed["excess_h"],
    }
    headings = {
        "asset": message("Asset"),
        "now": KPIS[AVAILABILITY].heading,
        "target": message("Target (%)"),
        "excess": message("Hours too many"),
    }
    for key in _levers(pooled.iloc[0]):
        columns |= {key: rated[key], f"{key}-needed": needed[key]}
        headings |= {
            key: KPIS[key].heading,
            f"{key}-needed": message("{name} needed (h)", name=KPIS[key].short),
        }
    show_table(headed(columns, headings).loc[below], "target-rows")


def _levers(figures: pd.Series) -> list[str]:
    """Without repair times, MDT would only repeat MTTR."""
    return ["mtbf_h", "mttr_h", "mdt_h"] if figures["repair_time_share"] else ["mtbf_h", "mttr_h"]


def _ways_to_target(now: pd.Series, needed: pd.Series, target: float, write: Writer) -> list[Message]:
    share, aim = value_text(write, now, AVAILABILITY), write.percent(target)
    if now[AVAILABILITY] >= target:
        return [message("Availability was {share}, for a target of {target}.", share=share, target=aim)]
    sentences = [message("Availability was {share}, below the target of {target}.", share=share, target=aim)]
    ways = [
        message(
            "{name} at {needed} instead of {now}",
            name=KPIS[key].short,
            needed=write.hours(needed[key]),
            now=write.hours(now[key]),
        )
        for key in _levers(now)
        if pd.notna(needed[key])
    ]
    if not ways:
        return [*sentences, message("No MTBF or MTTR would reach it: the other stops alone take too long.")]
    return [*sentences, message("Any one of these would reach it: {ways}.", ways=ways)]
