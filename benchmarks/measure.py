"""What the benchmarks share: a large random log, and a stopwatch."""

import time
from collections.abc import Callable

import numpy as np
import pandas as pd

from core.plant import interventions_frame

ASSETS = 5_000
YEARS = 10


def random_log(rows: int, *, dates_only: bool = False, seed: int = 1) -> pd.DataFrame:
    """Stops of every kind in no order, some overlapping, half with a repair time."""
    random = np.random.default_rng(seed)
    minutes = random.integers(0, YEARS * 365 * 1440, rows)
    start = np.datetime64("2015-01-01T00:00") + (minutes // 1440 * 1440 if dates_only else minutes)
    length = np.ceil(random.lognormal(np.log(120), 1, rows)).astype(np.int64)
    return interventions_frame(
        {
            "asset": pd.Categorical.from_codes(
                random.integers(0, ASSETS, rows), [f"M{number:04}" for number in range(ASSETS)]
            ),
            "kind": random.choice(["corrective", "preventive", "idle"], rows, p=[0.7, 0.25, 0.05]),
            "extrinsic": random.random(rows) < 0.03,
            "down_start": start,
            "down_end": None if dates_only else start + length,
            "downtime": length / 60,
            "repair_time": np.where(random.random(rows) < 0.5, length / 100, np.nan),
            "start_is_date": dates_only,
            "ends_recorded": not dates_only,
        }
    )


def best_times(*jobs: Callable[[], object], repeats: int = 7) -> list[float]:
    """Each job's shortest time in seconds. They take turns, so a busy spell slows them alike."""
    best = [float("inf")] * len(jobs)
    for _repeat in range(repeats):
        for number, job in enumerate(jobs):
            start = time.perf_counter()
            job()
            best[number] = min(best[number], time.perf_counter() - start)
    return best
