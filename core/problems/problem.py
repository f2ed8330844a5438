"""A doubt about the data, with the ways to settle it."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from core.history import Change
from core.ledger import Ledger, kpis
from core.messages import Message
from core.plant import Period
from core.plant.interventions import first_time

_LISTED_ALONE = 8


@dataclass(frozen=True)
class Remedy:
    label: Message
    rows: Sequence[int] = ()
    values: dict[str, Any] | None = None  # for each of `rows`; spelled out only if the remedy is chosen
    other: Change | None = None

    @property
    def change(self) -> Change:
        return self.other or Change({row: self.values or {} for row in self.rows})


@dataclass(frozen=True)
class Problem:
    key: str
    summary: Message
    consequence: Message
    weight: float  # roughly, the share by which it may move a figure of the whole plant
    remedies: tuple[Remedy, ...]  # the likeliest first
    rows: Sequence[int] = ()
    assets: frozenset[str] | None = None  # None for the whole plant
    span: Period | None = None  # None for all time
    members: int = 1  # how many lesser problems it gathers; it ranks as one of them
    doubts_service_dates: bool = False
    by_asset: Mapping[str, Message] = field(default_factory=dict)  # where each has a summary of its own

    def affects(self, period: Period, assets: Collection[str] | None = None) -> bool:
        in_time = self.span is None or (self.span.start < period.end and period.start < self.span.end)
        return in_time and (assets is None or self.assets is None or not self.assets.isdisjoint(assets))


@dataclass(frozen=True)
class Survey:
    """What every check starts from."""

    ledger: Ledger
    now: datetime

    @property
    def log(self) -> pd.DataFrame:
        return self.ledger.plant.interventions

    @cached_property
    def totals(self) -> pd.Series:
        return kpis(self.ledger, by="plant").iloc[0]

    def share_of_down_time(self, hours: float) -> float:
        down = self.totals[["corrective_down_h", "extrinsic_down_h", "preventive_down_h"]].sum()
        return hours / max(down, hours, 1e-9)

    def share_of_up_time(self, hours: float) -> float:
        return hours / max(self.totals["uptime_h"], hours, 1e-9)

    def scope(self, positions: np.ndarray, until: datetime | None = None) -> dict[str, Any]:
        """The `rows`, `assets` and `span` of a problem with the interventions at these positions."""
        rows, machines = self.log.iloc[positions], self.ledger.machines
        start = first_time(rows)
        length = pd.to_timedelta(rows["downtime"].fillna(0).clip(upper=1e6), unit="h")
        ends = [(start + length).max(), rows["down_end"].max(), rows["work_end"].max(), until]
        end = pd.Series(ends, dtype="datetime64[us]").max() + pd.Timedelta(minutes=1)
        return {
            "rows": rows.index.tolist(),
            "assets": frozenset(machines.names[np.unique(machines.of_row[positions])]),
            "span": Period(start.min().to_pydatetime(), end.to_pydatetime()),
        }


def largest_alone(items: np.ndarray, sizes: np.ndarray) -> Iterator[np.ndarray]:
    """The few largest one at a time, then all the rest together, so that the list stays short."""
    ranked = items[np.argsort(-sizes, kind="stable")]
    yield from (part for part in np.split(ranked, range(1, _LISTED_ALONE + 1)) if len(part))
