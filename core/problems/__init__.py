"""What is doubtful in a plant's data, how much it matters, and how to settle it."""

from collections.abc import Collection, Mapping
from datetime import datetime
from itertools import chain

from core.ledger import Ledger
from core.problems import coverage, kinds, lengths, names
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


def find_problems(
    ledger: Ledger,
    now: datetime,
    dismissed: Collection[str] = (),
    *,
    unknown_kinds: Mapping[str, int] | None = None,
) -> list[Problem]:
    """Those that move the figures most come first.

    `dismissed` holds the keys that the user accepted. `unknown_kinds` is a log's, or the store's.
    """
    survey = Survey(ledger, now)
    found = chain(*(check(survey) for check in _CHECKS), kinds.unexplained_kinds(survey, unknown_kinds or {}))
    open_problems = (problem for problem in found if problem.key not in dismissed)
    return sorted(open_problems, key=lambda problem: -problem.weight / problem.members)
