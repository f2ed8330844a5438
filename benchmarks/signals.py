"""How often signals are false, and how often true changes are caught: `python -m benchmarks.signals`.

With logs as arguments (`FILE` or `FILE=ASSET_COLUMN`), replays the review over each of their weeks.
"""

import sys
from collections import Counter
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from pathlib import Path

import numpy as np
import pandas as pd

from core.ledger import Ledger, build_ledger
from core.plant import Period, Plant, Settings, interventions_frame
from core.reading import ReadOptions, open_source, read_log
from core.review.signals import FALSE_ALARMS, find_signals

MONDAY = datetime(2020, 1, 6)
WEEK_H = 168


@dataclass(frozen=True)
class Simulation:
    """A steady plant. Where `changed_weeks` is set, asset `M0` changes for that many weeks at the end."""

    assets: int = 300
    weeks: int = 130
    weekly_rate: float = 1.0  # failures per asset
    rate_spread: float = 0.0  # between assets, on a log scale
    burst: float = 1.0  # failures per burst, on average
    bursty_share: float = 1.0  # of the assets
    length_spread: float = 0.8  # of stops, on a log scale
    changed_weeks: int = 0
    rate_factor: float = 1.0
    length_factor: float = 1.0

    def week(self, number: int) -> Period:
        return Period(MONDAY + timedelta(weeks=number), MONDAY + timedelta(weeks=number + 1))

    def ledger(self, seed: int) -> Ledger:
        random = np.random.default_rng(seed)
        changed = np.zeros((self.assets, self.weeks), bool)
        changed[0, self.weeks - self.changed_weeks :] = True
        burst = np.where(random.random(self.assets) < self.bursty_share, self.burst, 1)
        rate = self.weekly_rate * random.lognormal(0, self.rate_spread, self.assets) / burst
        bursts = random.poisson(rate[:, None] * np.where(changed, self.rate_factor, 1))
        asset, week = np.divmod(np.repeat(np.arange(bursts.size), bursts.ravel()), self.weeks)
        hour = (week + random.random(len(week))) * WEEK_H

        # The later failures of a burst follow its first within a day or two.
        sizes = random.geometric(1 / burst[asset])
        asset, week, hour = (np.repeat(each, sizes) for each in (asset, week, hour))
        hour += random.exponential(24, len(hour)) * (np.diff(hour, prepend=-1) == 0)
        usual = random.lognormal(0, self.rate_spread / 2, self.assets)[asset]
        hours = usual * random.lognormal(0, self.length_spread, len(hour))
        log = interventions_frame(
            {
                "asset": pd.Categorical.from_codes(asset, [f"M{n}" for n in range(self.assets)]),
                "down_start": np.datetime64(MONDAY, "s") + (hour * 3600).astype(np.int64),
                "downtime": hours * np.where(changed[asset, week], self.length_factor, 1),
            }
        )
        covered = Settings(covers_from=MONDAY, covers_to=self.week(self.weeks).start)
        return build_ledger(Plant(log, settings=covered))


def false_alarms(plant: Simulation, seeds: int, baseline_months: int = 12) -> dict[str, float]:
    """The share of weeks with a signal of each kind, and of `any`, after 78 weeks of history."""
    seen: Counter[str] = Counter()
    weeks = [plant.week(number) for number in range(78, plant.weeks)]
    for seed in range(seeds):
        ledger = plant.ledger(seed)
        for week in weeks:
            kinds = set(find_signals(ledger, week, baseline_months=baseline_months).flags["kind"])
            seen.update([*kinds, "any"] if kinds else [])
    return {kind: seen[kind] / (seeds * len(weeks)) for kind in ("any", *FALSE_ALARMS)}


def caught(plant: Simulation, kind: str, seeds: int) -> float:
    """The share of plants whose changed asset has this signal in the last week."""
    last = plant.week(plant.weeks - 1)
    flags = (find_signals(plant.ledger(seed), last).flags for seed in range(seeds))
    return sum(((each["asset"] == "M0") & (each["kind"] == kind)).any() for each in flags) / seeds


def simulate() -> None:
    steady, mixed = Simulation(), Simulation(weekly_rate=0.5, rate_spread=1)
    plants = {
        "1 failure a week": (steady, 12),
        "the same, 3-month baseline": (steady, 3),
        "the same, 2-year baseline": (steady, 24),
        "1 failure in 20 weeks": (replace(steady, weekly_rate=0.05), 12),
        "unlike assets": (mixed, 12),
        "unlike assets, very uneven stops": (replace(mixed, length_spread=1.4), 12),
        "unlike assets, bursts of 3": (replace(mixed, burst=3), 12),
        "unlike assets, 1 in 5 with bursts of 3": (replace(mixed, burst=3, bursty_share=0.2), 12),
        "rare bursts of 2": (replace(steady, weekly_rate=0.1, burst=2), 12),
    }
    print("Weeks with a signal in a steady plant of 300 assets (<= 10 %), of 520")
    for name, (plant, months) in plants.items():
        shares = false_alarms(plant, 10, months)
        print(f"  {name:<42}", *(f"{kind} {share:6.1%}" for kind, share in shares.items()), sep="  ")

    week, slow = Simulation(50, 53, changed_weeks=1), Simulation(50, 78, changed_weeks=26)
    changes = {
        "1 failure a week becomes 10 (>= 80 %)": (replace(week, rate_factor=10), "failures", 1000),
        "3 stops a week last 20 times as long": (
            replace(week, weekly_rate=3, length_factor=20),
            "down_time",
            200,
        ),
        "failures triple for 26 weeks": (replace(slow, rate_factor=3), "mtbf_drift", 200),
        "failures double for 26 weeks": (replace(slow, rate_factor=2), "mtbf_drift", 200),
        "failures fall by 90 % for 26 weeks": (replace(slow, rate_factor=0.1), "mtbf_drift", 200),
        "repairs triple for 26 weeks": (replace(slow, length_factor=3), "mttr_drift", 200),
    }
    print("Changes caught in one asset of 50, from a 52-week baseline")
    for name, (plant, kind, seeds) in changes.items():
        print(f"  {name:<42}{caught(plant, kind, seeds):8.1%} of {seeds}")


def replay(path: Path, asset_column: str) -> None:
    options = ReadOptions(columns={"asset": (asset_column,)} if asset_column else {})
    ledger = build_ledger(Plant(read_log(open_source(path.read_bytes(), path.name), options).interventions))
    edges = ledger.coverage.edges("week")[1:-1]
    flags = [find_signals(ledger, Period(start, start + timedelta(weeks=1))).flags for start in edges[:-1]]
    counts = pd.Series(map(len, flags))
    print(f"{path.name}: {len(counts)} weeks, {(counts == 0).sum()} with no signal")
    print(f"  signals a week: mean {counts.mean():.2f}, median {counts.median():g}, most {counts.max()}")
    print("  in all:", pd.concat(flags)["kind"].value_counts().to_dict())


if __name__ == "__main__":
    for argument in sys.argv[1:]:
        file, _sign, column = argument.partition("=")
        replay(Path(file), column)
    if not sys.argv[1:]:
        simulate()
