"""The stops that a meeting talks about: the longest, those not yet over, and those that came back."""

from datetime import timedelta

import numpy as np
import pandas as pd

from core.arrays import DAY, HOUR, IntArray
from core.ledger import Ledger
from core.ledger.clock import wall_seconds
from core.ledger.placing import IDLE, STOP_KINDS
from core.plant import Period
from core.review.weeks import Weeks

LONGEST_STOPS = 10
REPEAT_DAYS = 7
_WORDS = ("ref", "component", "failure_mode", "cause", "delay_reason", "description")


def stops_in(ledger: Ledger, period: Period, machine: IntArray, *, latest: bool) -> tuple[pd.DataFrame, ...]:
    """The longest maintenance stops with hours in the period, and those that were not over at its end.

    The `latest` review also lists the machines that have gone down since, and still are.
    """
    rows, stops = ledger.rows, ledger.stops
    everyone = ledger.numbers()
    instants = ledger.instants(everyone, period.edges())
    opens, closes = ledger.required(everyone[:, None], instants).T
    of_stop, start = rows.machine[stops.first_row], rows.start[stops.first_row]
    end = start + stops.length
    stop = np.flatnonzero((end > opens[of_stop]) & (start <= closes[of_stop]) | stops.still_down)
    stop = stop[np.isin(of_stop[stop], machine) & (rows.kind[stops.first_row[stop]] != IDLE)]

    of_stop, start, end = of_stop[stop], start[stop], end[stop]
    inside = np.minimum(end, closes[of_stop]) > np.maximum(start, opens[of_stop])
    begun = rows.began[stops.first_row[stop]] < instants[of_stop, 1]
    followed = closes[of_stop] > opens[of_stop]
    down = (begun & followed & (end > closes[of_stop])) | (
        stops.still_down[stop] & (latest | begun & followed)
    )

    def longest_first(chosen: IntArray) -> IntArray:
        return chosen[np.argsort(-stops.length[chosen], kind="stable")]

    longest = longest_first(stop[inside])[:LONGEST_STOPS]
    return _described(ledger, longest), _described(ledger, longest_first(stop[down]))


def _described(ledger: Ledger, stop: IntArray) -> pd.DataFrame:
    """Hours are the whole stop's, or its hours so far. Work and waiting are known only if the log says."""
    rows, stops = ledger.rows.take(ledger.stops.first_row[stop]), ledger.stops
    still_down, hours = stops.still_down[stop], stops.length[stop] / HOUR
    work = np.where(stops.work_stated[stop], stops.work[stop] / HOUR, np.nan)
    ended = ledger.clock.wall(_ended(ledger, stop)).astype("datetime64[s]")
    words = ledger.plant.interventions[list(_WORDS)].iloc[rows.position].reset_index(drop=True)
    facts = {
        "asset": ledger.machines.names[rows.machine],
        "kind": pd.array(np.array(STOP_KINDS)[rows.kind], "str"),
        "began": ledger.clock.wall(rows.began).astype("datetime64[s]"),
        "ended": np.where(still_down, np.datetime64("NaT", "s"), ended),
        "dated": rows.dated,
        "down_h": hours,
        "waiting_h": hours - work,
        "work_h": work,
        "still_down": still_down,
        "suspect": stops.suspect[stop],
    }
    return pd.concat([pd.DataFrame(facts), words], axis=1)


def _ended(ledger: Ledger, stop: IntArray) -> np.ndarray:
    row = ledger.stops.first_row[stop]
    end = (ledger.rows.start[row] + ledger.stops.length[stop]).astype(np.float64)
    calendar = ledger.machines.calendar[ledger.rows.machine[row]]
    return np.maximum(ledger.clock.first_instant(calendar, end), ledger.rows.began[row])


def repeat_failures(ledger: Ledger, period: Period, machine: IntArray) -> pd.DataFrame:
    """By asset and component: the period's failures within `REPEAT_DAYS` of the end of the one before.

    A sub-assembly stands for the component where the row names none.
    """
    # A repair that ended last week may have begun long before.
    edges = [period.start - timedelta(days=90), period.end]
    _row, stop = Weeks.at(ledger, machine, ledger.instants(machine, edges)).each_failure()
    rows = ledger.rows.take(ledger.stops.first_row[stop])
    log = ledger.plant.interventions[["asset", "component"]].iloc[rows.position].reset_index(drop=True)
    logged, asset = log["asset"].astype("str"), ledger.machines.names[rows.machine]
    component = log["component"].fillna(logged.where(logged != asset))
    failures = pd.DataFrame(
        {"asset": asset, "component": component, "began": rows.began, "ended": _ended(ledger, stop)}
    ).assign(down_h=ledger.stops.length[stop] / HOUR, dated=rows.dated, part=component.str.casefold())
    failures = failures.dropna(subset="component")

    failures["gap_h"] = (failures["began"] - failures.groupby(["asset", "part"])["ended"].shift()) / HOUR
    opens = ledger.clock.instants(wall_seconds([period.start]))[0]
    again = failures[(failures["began"] >= opens) & failures["gap_h"].between(0, REPEAT_DAYS * DAY / HOUR)]
    table = again.groupby(["asset", "part"], as_index=False).agg(
        component=("component", "first"),
        repeats=("gap_h", "size"),
        shortest_gap_h=("gap_h", "min"),
        dated=("dated", "any"),
        down_h=("down_h", "sum"),
    )
    return table.drop(columns="part").sort_values(["repeats", "down_h"], ascending=False, ignore_index=True)
