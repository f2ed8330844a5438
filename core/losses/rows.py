"""The ledger's failures and corrective hours, shared out among the rows of the log."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from core.arrays import HOUR, BoolArray, FloatArray, IntArray
from core.ledger import Ledger
from core.ledger.intervals import keys, reach_before
from core.ledger.placing import CORRECTIVE, EXTRINSIC
from core.plant import Period
from core.plant.equipment import inherited
from core.plant.interventions import first_time

GROUPINGS = ("asset", "component", "failure_mode", "cause")
AMOUNTS = ("failures", "down_h", "repair_h", "measured_failures", "measured_down_h", "measured_repair_h")


@dataclass(frozen=True, eq=False)
class Losses:
    """`amounts` has a row per corrective intervention that weighs on the period.

    Its index is the row's position in the log. Its `AMOUNTS` add up to the ledger's totals; it also has
    `maintenance_cost`, `production_cost` and their sum, `cost`.
    """

    ledger: Ledger
    amounts: pd.DataFrame

    def names(self, by: str) -> pd.Categorical:
        """Each row's machine, or a text field, whose spellings that differ only in case are one."""
        ledger, position = self.ledger, self.amounts.index.to_numpy()
        if by == "asset":
            return pd.Categorical.from_codes(ledger.machines.of_row[position], ledger.machines.names)
        codes, texts = pd.factorize(ledger.plant.interventions[by].take(position))
        same, _folded = pd.factorize(texts.str.casefold())
        _each, first = np.unique(same, return_index=True)
        return pd.Categorical.from_codes(np.append(same, -1)[codes], texts[first])

    def summed(self, names: pd.Categorical) -> pd.DataFrame:
        """By `name`, which is missing for the rows that have none."""
        codes, size = names.codes.astype(np.int64) + 1, len(names.categories) + 1
        sums = {key: np.bincount(codes, column, size) for key, column in self.amounts.items()}
        table = pd.DataFrame({"name": pd.array([None, *names.categories], "str"), **sums})
        return table[np.bincount(codes, minlength=size) > 0].astype({"failures": "int64"})

    def behind(self, by: str, name: str | None) -> "Losses":
        """The part of one machine, component, mode or cause; for None, of the rows that name none."""
        names = self.names(by)
        return Losses(self.ledger, self.amounts[names.isna() if name is None else names == name])

    def interventions(self) -> pd.DataFrame:
        return self.ledger.plant.interventions.iloc[self.amounts.index]


def losses_of(ledger: Ledger, period: Period, assets: Sequence[str] | None = None) -> Losses:
    """A failure goes to its first report, and an hour that several rows cover to the earliest of them."""
    log, stops = ledger.plant.interventions, ledger.stops
    rows = ledger.rows.take(slice(*np.searchsorted(ledger.rows.kind, [CORRECTIVE, EXTRINSIC])))  # type: ignore[arg-type]
    everyone, chosen = ledger.numbers(), _chosen(ledger, assets)
    instants = ledger.instants(everyone, period.edges())
    opens, closes = keys(everyone[:, None], ledger.required(everyone[:, None], instants)).T

    end = keys(rows.machine, rows.end)
    start = np.maximum(np.maximum(keys(rows.machine, rows.start), reach_before(end)), opens[rows.machine])
    end = np.maximum(np.minimum(end, closes[rows.machine]), start)
    began = (instants[rows.machine, 0] <= rows.began) & (rows.began < instants[rows.machine, 1])
    row = np.flatnonzero(chosen[rows.machine] & (began | (end > start)))
    stop, start, end = stops.of_row[row], start[row], end[row]
    leads = began[row] & (stops.first_row[stop] == row)
    measured = leads & stops.known[stop] & (stops.length[stop] > 0)
    repair = ledger.layers["repair"].length_before
    values = (
        leads,
        (end - start) / HOUR,
        (repair(end) - repair(start)) / HOUR,
        measured,
        stops.length[stop] * measured / HOUR,
        stops.work[stop] * measured / HOUR,
    )

    # Work done while the machine ran has no hours, but it has a cost.
    paid = (
        paid_rows(ledger, period, assets)
        & (log["kind"] == "corrective").to_numpy()
        & ~log["extrinsic"].to_numpy()
    )
    weighs = paid.copy()
    weighs[rows.position[row]] = True
    position, place = np.flatnonzero(weighs), (np.cumsum(weighs) - 1)[rows.position[row]]
    amounts = {name: _spread(each, place, len(position)) for name, each in zip(AMOUNTS, values, strict=True)}
    maintenance = np.where(paid, log["cost"], 0)[position]
    production = amounts["down_h"] * np.nan_to_num(hourly_costs(ledger))[ledger.machines.of_row[position]]
    money = {"maintenance_cost": maintenance, "production_cost": production, "cost": maintenance + production}
    return Losses(ledger, pd.DataFrame(amounts | money, position, copy=False))


def paid_rows(ledger: Ledger, period: Period, assets: Sequence[str] | None) -> BoolArray:
    """The log's rows whose cost falls in the period: a cost is dated by its row's start."""
    log = ledger.plant.interventions
    paid = log["cost"].notna().to_numpy() & ~log["cancelled"].to_numpy()
    if paid.any():
        paid &= first_time(log).between(period.start, period.end, inclusive="left").to_numpy()
    return paid & _chosen(ledger, assets)[ledger.machines.of_row]


def hourly_costs(ledger: Ledger) -> FloatArray:
    """By machine, the cost of an hour down: its own or its line's; NaN where none is set."""
    return inherited(ledger.plant.register, "hourly_cost")[ledger.machines.names].to_numpy()


def _chosen(ledger: Ledger, assets: Sequence[str] | None) -> BoolArray:
    return np.isin(ledger.numbers(), ledger.numbers(assets))


def _spread(values: np.ndarray, place: IntArray, size: int) -> np.ndarray:
    spread = np.zeros(size, values.dtype)
    spread[place] = values
    return spread
