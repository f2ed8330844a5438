"""What a column's values propose by themselves, whatever its header."""

from collections.abc import Iterator, Mapping

import pandas as pd

from core.messages import message
from core.reading.cells.moments import FIRST_YEAR, LAST_YEAR
from core.reading.evidence import Evidence
from core.reading.profile import Profile
from core.reading.vocabulary import CONDITIONS, fold, is_maintenance, is_other_department
from core.reading.vocabulary.headers import ideas_of, words_of

Profiles = Mapping[str, Profile]
_FEW_VALUES = 30
_MOST = 0.6
_OF_A_DEPARTMENT = frozenset({"trade", "work", "person", "cause", "category"})
_SAYS_LITTLE = frozenset({"type", "category", "stop", "duration", "delay", "person"})
_YEARS, _MONTHS, _DAYS = range(FIRST_YEAR, LAST_YEAR + 1), range(1, 13), range(1, 32)
_PARTS_OF_A_DATE = ((_YEARS, _MONTHS, _DAYS), (_DAYS, _MONTHS, _YEARS), (_MONTHS, _DAYS, _YEARS))
_OF_A_DATE = frozenset({"year", "month", "day", "days", "minutes", "date"})  # Y, M and D too
NOT_AN_EVENT = frozenset({"commissioning", "retirement", "changed", "planned", "period", "statistic"})


def conditions(profiles: Profiles) -> Iterator[Evidence]:
    for column, profile in profiles.items():
        if 1 < profile.distinct <= _FEW_VALUES and profile.length < 40:
            counts = profile.cells.value_counts()
            said = counts.groupby([CONDITIONS.meaning(value) or "" for value in counts.index]).sum()
            if (
                min(said.get("running", 0), said.get("stopped", 0))
                and said.get("", 0) < (1 - _MOST) * said.sum()
            ):
                yield Evidence(column, "condition", 88, message("Its values say whether the machine ran."))


def departments(profiles: Profiles) -> Iterator[Evidence]:
    for column, profile in profiles.items():
        if not 1 < profile.distinct <= _FEW_VALUES or profile.kinds >= 0.3:
            continue
        ideas, values = ideas_of(column), profile.cells.unique().tolist()
        named = ideas & _OF_A_DEPARTMENT and any(map(is_maintenance, map(fold, values)))
        # Under a header that says little, "Mechanical" beside "Production".
        opposed = (
            ideas <= _SAYS_LITTLE and any(map(is_other_department, values)) and any(map(is_ours, values))
        )
        if named or opposed:
            yield Evidence(
                column, "department", 69 + profile.filled, message("Maintenance is one of its values.")
            )


def is_ours(department: str) -> bool:
    """Whether it is maintenance, or one of its trades."""
    return is_maintenance(fold(department)) or "craft" in ideas_of(department)


def columns_of_dates(profiles: Profiles) -> list[str]:
    """Those that may date an event."""
    return [
        column
        for column, profile in profiles.items()
        if profile.dates > 0.8 and not profile.moments.numeric.any() and not ideas_of(column) & NOT_AN_EVENT
    ]


def date_in_three_columns(profiles: Profiles) -> tuple[str, ...]:
    """Side by side, a year and then a month and a day, or those two in either order and then the year."""

    def holds(column: str, numbers: range) -> bool:
        values = pd.to_numeric(profiles[column].cells, errors="coerce")
        return ideas_of(column) <= _OF_A_DATE and values.isin(numbers).mean() > 0.9

    columns = list(profiles)
    for three in zip(columns, columns[1:], columns[2:], strict=False):
        if any(all(map(holds, three, parts)) for parts in _PARTS_OF_A_DATE):
            return three
    return ()


def columns_of_names(profiles: Profiles) -> list[str]:
    """Those under an unknown header whose short, repeated values may name machines; the likeliest first."""
    found = [
        column for column, profile in profiles.items() if _is_foreign(column) and may_name_machines(profile)
    ]
    return sorted(found, key=lambda column: profiles[column].cells.str.contains(r"\d").mean() < _MOST)


def may_name_machines(profile: Profile) -> bool:
    repeated = profile.filled > 0.8 and 1 < profile.distinct <= 0.7 * len(profile.cells)
    other = max(profile.dates, profile.clocks, profile.durations, profile.kinds, profile.answers)
    return repeated and profile.length < 30 and other < _MOST


def _is_foreign(header: str) -> bool:
    """Most of its words are not known; a short one may look like a known word by chance."""
    words = words_of(header)
    return not any(words) or 2 * sum(map(bool, words)) < len(words)
