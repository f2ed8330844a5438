"""Every machine's phase and trend, in one pass."""

import numpy as np
import pandas as pd

from core.arrays import IntArray
from core.ledger.figures import ratio
from core.life.phases.cuts import CELLS, cell_counts, starts_young, weigh_phases
from core.life.records.ages import Ages
from core.life.repairs.trend import laplace_terms, trend_verdicts

_RECENT_SHARE = 0.2


def fleet_phases(ages: Ages) -> pd.DataFrame:
    """A row per machine, judged on its own failures by the same tests as `bathtub` and `trend`.

    Columns: `asset`, `age`, `from_new`, `failures`, `phase` (a key of `PHASES`), `had_youth`, `trend` (a key
    of `TRENDS`), `laplace_u`, `failure_rate`, `recent_failure_rate` (over the last fifth of its watched
    life), `recent_ratio` (of those two), `in_use` and `doubtful_dates`. `ages` must come from a ledger.
    """
    exposure, failures = ages.exposure, ages.failures
    evidence = weigh_phases(_counts(ages.without_edges), bursts=True)
    young = starts_young(ages.entry, ages.exit)
    lean, variance = laplace_terms(ages)
    laplace_u = ratio(lean, np.sqrt(variance))
    recent = _counts(ages)[:, -round(CELLS * _RECENT_SHARE) :].sum(axis=1) / _RECENT_SHARE
    return pd.DataFrame(
        {
            "asset": pd.array(ages.names, dtype="str"),
            "age": ages.exit,
            "from_new": ages.from_new,
            "failures": failures,
            "phase": np.where((evidence.phase_now == "youth") & ~young, "useful_life", evidence.phase_now),
            "had_youth": evidence.youth & young,
            "trend": trend_verdicts(laplace_u, failures),
            "laplace_u": laplace_u,
            "failure_rate": ratio(failures, exposure),
            "recent_failure_rate": ratio(recent, exposure),
            "recent_ratio": ratio(recent, failures),
            "in_use": ages.daily_use > 0,
            "doubtful_dates": ages.doubtful_dates,
        }
    )


def _counts(ages: Ages) -> IntArray:
    machine, exposure = ages.failed_machine, ages.exposure
    share = ratio(ages.failure - ages.entry[machine], exposure[machine])
    return cell_counts(share, machine, len(exposure)) * (exposure > 0)[:, None]
