"""Weibull fits beside a loop over surpyval, and the fleet view: `python -m benchmarks.life`."""

import time
import warnings
from collections.abc import Callable
from typing import TypeVar

import numpy as np
from surpyval import Weibull

from benchmarks.life_simulations import lives_in_rows
from benchmarks.measure import ASSETS, best_times, random_log
from core.arrays import BoolArray, FloatArray
from core.ledger import build_ledger
from core.life import ages, fleet_phases, lives, study, weibull_by_machine
from core.plant import Plant

LIVES, ROWS = 20, 1_000_000
SAMPLED = 100  # assets that surpyval fits; all of them would take it minutes
Result = TypeVar("Result")


def timed(job: Callable[[], Result]) -> tuple[float, Result]:
    start = time.perf_counter()
    result = job()
    return time.perf_counter() - start, result


def peer_fit(life: FloatArray, failed: BoolArray) -> tuple[float, float]:
    model = Weibull.fit(life, c=(~failed).astype(int))
    for name in ("alpha", "beta"):
        model.param_cb(name, alpha_ci=0.1)
    return model.beta, model.alpha


def compare_fits() -> None:
    random = np.random.default_rng(1)
    life = 1000 * random.weibull(random.uniform(0.7, 3.5, (ASSETS, 1)), (ASSETS, LIVES))
    withdrawn = random.uniform(300, 3000, (ASSETS, LIVES))
    life, failed = np.minimum(life, withdrawn), life <= withdrawn
    everyone = lives_in_rows(life, failed)

    first, ours = timed(lambda: weibull_by_machine(everyone))  # it also simulates the bounds' tables
    with warnings.catch_warnings(action="ignore"):
        peer_fit(life[-1], failed[-1])  # so that its first call's set-up is not scaled up
        peer, theirs = timed(lambda: np.array(list(map(peer_fit, life[:SAMPLED], failed[:SAMPLED]))))
    peer *= ASSETS / SAMPLED
    (later,) = best_times(lambda: weibull_by_machine(everyone))
    gap = np.abs(ours[["beta", "eta"]].to_numpy()[:SAMPLED] / theirs - 1).max()
    print(f"Weibull fits with bounds, {ASSETS:,} assets of {LIVES} lives; largest relative gap {gap:.1e}")
    print(f"  surpyval    {peer:8.3f} s, scaled up from {SAMPLED} assets")
    for label, seconds in (("first call", first), ("later calls", later)):
        print(f"  {label:<12}{seconds:8.3f} s {peer / seconds:8.0f} times faster (>= 100)")


def compare_pages() -> None:
    ledger = build_ledger(plant := Plant(random_log(ROWS)))
    one = ledger.machines.names[:1].tolist()
    jobs: dict[str, Callable[[], object]] = {
        "building the ledger": lambda: build_ledger(plant),
        "fleet view": lambda: fleet_phases(ages(ledger)),
        "every machine's Weibull": lambda: weibull_by_machine(lives(ledger)),
        "one machine's answer": lambda: ((found := study(ledger, one)).verdict, found.policy),
        "all pooled: answer": lambda: ((found := study(ledger)).verdict, found.policy),
        "all pooled: four laws": lambda: study(ledger).laws,
    }
    seconds = best_times(*jobs.values(), repeats=2)
    print(f"{ROWS:,} interventions, {ASSETS:,} assets")
    for label, each in zip(jobs, seconds, strict=True):
        print(f"  {label:<24}{each:8.3f} s {each / seconds[0]:8.2f} of building the ledger")


def main() -> None:
    compare_fits()
    compare_pages()


if __name__ == "__main__":
    main()
