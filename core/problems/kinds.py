"""Kinds of work that only the site knows."""

from collections.abc import Iterator, Mapping

from core.messages import message, shortened
from core.problems.problem import Problem, Remedy, Survey

_NAMED = 8


def unexplained_kinds(survey: Survey, rows_by_kind: Mapping[str, int]) -> Iterator[Problem]:
    if not rows_by_kind:
        return
    kinds = sorted(rows_by_kind, key=lambda kind: -rows_by_kind[kind])
    corrective = int((survey.log["kind"] == "corrective").sum())
    yield Problem(
        f"kinds:{sorted(kinds)}",
        message(
            "Nobody said what these kinds of work mean, so they count as corrective: {values}.",
            values=shortened(kinds, _NAMED),
        ),
        message(
            "Planned work counted as failures shortens the MTBF. Drop the same file on the Import page, "
            "and say what each kind is."
        ),
        min(sum(rows_by_kind.values()) / max(corrective, 1), 1),
        (Remedy(message("They are all corrective")),),
    )
