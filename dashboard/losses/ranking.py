"""The Pareto, down to its rows, and the jack-knife."""

import pandas as pd
import streamlit as st

from core.losses import Losses, jack_knife, pareto
from core.messages import Message, counted, message
from dashboard.charts.losses import MOST_POINTS, jack_knife_chart, pareto_chart
from dashboard.headlines import in_a_sentence
from dashboard.kpi_words import KPIS
from dashboard.losses import words
from dashboard.ui.charts import show_chart
from dashboard.ui.tables import headed, show_rows, show_table
from dashboard.ui.text import _, labels, language, plain, say
from dashboard.ui.widgets import show_headline

_MOST_BARS, _MOST_NAMED = 20, 3
_SHARES = {"share": message("Share (%)"), "cumulative": message("Cumulative share (%)")}


def _choose_grouping(name: str) -> str:
    return st.segmented_control(
        _("By"), words.BY, default="asset", required=True, format_func=labels(words.BY), key=name
    )


def _amount(measure: str, value: float) -> str:
    return language().hours(value) if measure == "down_h" else language().fixed(value)


def _share(fraction: float) -> str:
    """One of thousands must not read 0 %."""
    return language().percent(fraction, 0 if fraction >= 0.02 else 1 if fraction >= 0.002 else 2)


def show_pareto(losses: Losses) -> None:
    with st.container(horizontal=True):
        by = _choose_grouping("pareto-by")
        measure = st.segmented_control(
            _("Ranked on"),
            words.MEASURES,
            default="down_h" if losses.amounts["down_h"].any() else "failures",
            required=True,
            format_func=labels(words.MEASURES),
            key="pareto-measure",
        )
    table = pareto(losses, by, measure)
    named = table[table["name"].notna()]
    if table.empty:
        st.info(say(_nothing_to_rank(losses, measure)))
        return
    if named.empty:
        _ask_for_names(by)
        return

    show_headline(_lead(named, measure))
    top, reader = named.head(_MOST_BARS), language()
    texts = [f"{_amount(measure, row[measure])} · {_share(row['share'])}" for row in top.to_dict("records")]
    with st.container(border=True):
        show_chart(pareto_chart(top, measure, texts, reader), "pareto", _("Pareto"))
    notes = [
        message(
            "Failures only. Class A ({a}) makes the first 80 %, B ({b}) the next 15 %, and C ({c}) the rest.",
            **{abc.lower(): (named["abc"] == abc).sum() for abc in "ABC"},
        )
    ]
    if measure == "cost":
        notes.append(
            message("Cost is that of the repairs, plus the production lost where an hour has a cost.")
        )
    if len(named) < len(table):
        share = _share(table[measure].iloc[-1] / table[measure].sum())
        notes.append(
            message(
                "Rows that leave this field empty make {share} of the total, and are not ranked.", share=share
            )
        )
    st.caption(" ".join(map(say, notes)))

    formats = {plain(heading): lambda share: reader.fixed(share, 1) for heading in _SHARES.values()}
    clicked = show_table(_ranking(table, by), "pareto", action=message("Rows"), formats=formats)
    if clicked is not None:
        name = None if pd.isna(table["name"][clicked]) else table["name"][clicked]
        title = _("{label}: {value}", label=words.BY[by], value=name or words.NOT_STATED)
        st.dialog(title, width="large")(_show_behind)(losses.behind(by, name), measure)


def _nothing_to_rank(losses: Losses, measure: str) -> Message:
    if not losses.amounts["failures"].any():
        return message("No failure in this period.")
    if measure == "cost":
        return message("These failures have no cost. Set the cost of an hour down on the Equipment page.")
    return message("The log gives no length for these failures.")


def _ask_for_names(by: str) -> None:
    st.info(
        _(
            "No failure has “{field}” filled in. A rule can fill it from the descriptions.",
            field=words.BY[by],
        )
    )
    st.page_link("app_pages/rules.py", label=_("Rules"), icon=":material/rule:")


def _lead(named: pd.DataFrame, measure: str) -> Message:
    first, class_a, reader = named.iloc[0], named[named["abc"] == "A"], language()
    whole = {
        "down_h": message("the hours lost to failures"),
        "failures": message("the failures"),
        "cost": message("the cost of failures"),
    }
    return counted(
        "{name} alone makes {share} of {whole}.",
        "{name} comes first, with {share} of {whole}. Of {total}, the {count} in class A make {part}.",
        len(class_a),
        name=in_a_sentence(first["name"]),
        share=_share(first["share"]),
        whole=whole[measure],
        total=len(named),
        part=reader.percent(class_a["cumulative"].iloc[-1], 0),
    )


def _ranking(table: pd.DataFrame, by: str) -> pd.DataFrame:
    columns = {
        "name": table["name"].fillna(plain(words.NOT_STATED)),
        "abc": table["abc"],
        "share": 100 * table["share"],
        "cumulative": 100 * table["cumulative"],
        **{
            key: table[key]
            for key in ("failures", "down_h", "maintenance_cost", "production_cost")
            if table[key].any()
        },
    }
    headings = {
        "name": words.BY[by],
        "abc": message("Class"),
        **_SHARES,
        "failures": message("Failures"),
        "down_h": message("{name} (h)", name=message("Down time")),
        "maintenance_cost": message("Maintenance cost"),
        "production_cost": message("Production lost"),
    }
    return headed(columns, headings)


def _show_behind(part: Losses, measure: str) -> None:
    order = part.amounts[measure].to_numpy().argsort(kind="stable")[::-1]
    amounts, rows = part.amounts, part.interventions()
    st.caption(
        _(
            "Hours are those inside the period. An hour or a failure that several rows report counts on "
            "the first."
        )
    )
    lead = [
        (message("Failures"), amounts["failures"].astype(int).set_axis(rows.index)),
        (message("Hours counted"), amounts["down_h"].set_axis(rows.index)),
    ]
    show_rows(rows, "pareto-rows", lead, order=order)


def show_jack_knife(losses: Losses) -> None:
    by = _choose_grouping("knife-by")
    knife, reader = jack_knife(losses, by), language()
    points = knife.points
    if not losses.amounts["measured_failures"].any():
        st.info(say(_nothing_to_rank(losses, "down_h")))
        return
    if points.empty:
        _ask_for_names(by)
        return

    def worst(quadrant: str) -> list[str | Message]:
        names = points.loc[points["quadrant"] == quadrant, "name"]
        return [in_a_sentence(name) for name in names.head(_MOST_NAMED)]

    findings = {
        "both": message("Often and for long: {names}.", names=worst("both")),
        "chronic": message("Often, but not for long: {names}.", names=worst("chronic")),
        "acute": message("For long, but not often: {names}.", names=worst("acute")),
    }
    lead = [sentence for quadrant, sentence in findings.items() if worst(quadrant)]
    show_headline(*(lead or [message("None stands apart from the others.")]))
    with st.container(border=True):
        show_chart(jack_knife_chart(knife, reader), "jack-knife", _("Chronic or acute"))
    st.caption(
        _(
            "The dashed lines are the averages: {failures} failures each, and {hours} a stop; a point must "
            "pass one by a tenth to count. A chronic loss needs its cause removed; an acute one needs a "
            "faster repair, with parts and a plan ready.",
            failures=knife.mean_failures,
            hours=reader.hours(knife.mean_down_h),
        )
    )
    if len(points) > MOST_POINTS:
        st.caption(_("The chart shows the {count} with the most down time.", count=MOST_POINTS))
    headings = {
        "name": words.BY[by],
        "quadrant": message("Kind of loss"),
        "failures": message("Failures"),
        "mdt_h": KPIS["mdt_h"].heading,
        "down_h": message("{name} (h)", name=message("Down time")),
    }
    quadrants = points["quadrant"].map({code: plain(name) for code, name in words.QUADRANTS.items()})
    show_table(headed(points.assign(quadrant=quadrants), headings), "jack-knife-rows")
