"""The ledger beside a plain pandas group-by of the same log: `python -m benchmarks.ledger`."""

from datetime import date

import pandas as pd

from benchmarks.measure import ASSETS, YEARS, best_times, random_log
from core.ledger import build_ledger, kpis
from core.plant import Calendar, Period, Plant, Settings

ROWS = 1_000_000


def compare(label: str, log: pd.DataFrame, settings: Settings) -> None:
    # As pandas reads it from a file: the asset is text.
    plain = log[["asset", "down_start", "downtime"]].astype({"asset": "str"})
    ledger = build_ledger(Plant(log, settings=settings))
    period = Period.between(date(2021, 3, 8), date(2022, 6, 19))
    baseline, build, query = best_times(
        lambda: plain.groupby(["asset", plain["down_start"].dt.to_period("M")])["downtime"].sum(),
        lambda: build_ledger(Plant(log, settings=settings)),
        lambda: kpis(ledger, period),
    )
    print(f"{label:<32}{baseline:>9.3f} s{build / baseline:>14.2f}{query / baseline:>20.3f}")


def main() -> None:
    print(f"{ROWS:,} interventions, {ASSETS:,} assets, {YEARS} years")
    print(f"{'log':<32}{'group-by':>11}{'build (<= 3)':>14}{'new period (<= 0.1)':>20}")
    timed = random_log(ROWS)
    compare("start and end, 24/7", timed, Settings())
    compare(
        "with shifts and a time zone", timed, Settings("Europe/Paris", Calendar("Mon-Fri 06:00-22:00", "FR"))
    )
    compare("dates and durations only", random_log(ROWS, dates_only=True), Settings())


if __name__ == "__main__":
    main()
