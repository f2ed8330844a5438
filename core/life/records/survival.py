"""Survival without a law: Kaplan-Meier, and the mean time to failure."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from core.arrays import FloatArray, IntArray
from core.ledger.figures import ratio
from core.life.amounts import about
from core.life.confidence import Z
from core.life.records.lives import Lives
from core.messages import Message, message


def at_risk(entry: FloatArray, leave: FloatArray, age: FloatArray) -> IntArray:
    """How many were being watched just before each age."""
    return np.searchsorted(np.sort(entry), age) - np.searchsorted(np.sort(leave), age)


def kaplan_meier(lives: Lives) -> pd.DataFrame:
    """A row per age at failure: `time`, `at_risk`, `failures`, `reliability` and its 90 % bounds.

    R(t) is 1 before the first row and steps down at each. `reliability_low` and `reliability_high` come
    from Greenwood's variance on the log(−log) scale, and are missing once R is 0.
    """
    time, failures = np.unique(lives.time[lives.failed], return_counts=True)
    watched = at_risk(lives.entry, lives.time, time)
    reliability = np.cumprod(1 - failures / watched)
    variance = np.cumsum(ratio(failures, watched * (watched - failures)))
    spread = np.exp(Z * np.sqrt(variance) / -np.log(np.where(reliability > 0, reliability, np.nan)))
    return pd.DataFrame(
        {
            "time": time,
            "at_risk": watched,
            "failures": failures,
            "reliability": reliability,
            "reliability_low": reliability**spread,
            "reliability_high": reliability ** (1 / spread),
        }
    )


@dataclass(frozen=True)
class MeanLife:
    mean: float | None  # None while the oldest unit still runs
    at_least: float  # the area under R(t) up to the oldest age seen
    median: float | None  # None until half have failed
    verdict: Message


def mttf(lives: Lives) -> MeanLife:
    """The mean time to failure, as the area under the Kaplan-Meier curve. No law is assumed."""
    curve = kaplan_meier(lives)
    time, reliability = curve["time"].to_numpy(), curve["reliability"].to_numpy()
    area = float(np.diff(time, prepend=0, append=lives.time.max(initial=0)) @ np.append(1, reliability))
    halved = time[reliability <= 0.5 + 1e-12]
    median = float(halved[0]) if len(halved) else None
    if not len(time):
        return MeanLife(None, area, None, message("No unit has failed, so the mean life is not known."))
    # With late entries, the curve can start late, or reach 0 before older units come into view.
    if lives.entry.min() > 0 or (time[reliability == 0] < lives.time.max()).any():
        unseen = message("No unit was watched at some ages, so the mean life is not known without a law.")
        return MeanLife(None, 0.0, None, unseen)
    life = about(area, lives.unit)
    if reliability[-1] > 0:
        verdict = (
            message("The mean run is at least {life}: the longest has not ended in a failure.", life=life)
            if lives.are_runs
            else message("The mean life is at least {life}: the oldest units have not failed yet.", life=life)
        )
        return MeanLife(None, area, median, verdict)
    verdict = (
        message("The mean run between failures is {life}.", life=life)
        if lives.are_runs
        else message("The mean life is {life}.", life=life)
    )
    return MeanLife(area, area, median, verdict)
