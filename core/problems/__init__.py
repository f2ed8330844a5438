"""What is doubtful in a plant's data, how much it matters, and how to settle it."""

from collections.abc import Collection
from datetime import datetime

from core.ledger import Ledger
from core.problems import coverage, lengths, names
from core.problems.problem import Problem, Remedy, Survey

__all__ = [
    "Problem",
    "Remedy",
    "find_problems",
]

_CHECKS = (
    lengths.suspect_stops,
    lengths.open_orders,
    lengths.contradicted_durations,
    lengths.estimated_durations,
    lengths.missing_repair_times,
    lengths.missing_lengths,
    coverage.future_dates,
    coverage.doubtful_service_dates,
    coverage.silent_weeks,
    coverage.rows_left_out,
    names.near_identical_names,
)


def find_problems(ledger: Ledger, now: datetime, dismissed: Collection[str] = ()) -> list[Problem]:
    """Those that move the figures most come first. `dismissed` holds the keys that the user accepted."""
    survey = Survey(ledger, now)
    found = (problem for check in _CHECKS for problem in check(survey) if problem.key not in dismissed)
    return sorted(found, key=lambda problem: -problem.weight / problem.members)
