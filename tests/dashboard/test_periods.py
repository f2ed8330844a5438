from datetime import date

import pytest

from core.plant import Period
from dashboard.periods import first_choice, period_named

LOG = Period.between(date(2024, 4, 1), date(2025, 3, 29))


@pytest.mark.parametrize(
    ("name", "first", "last"),
    [
        ("3m", date(2024, 12, 30), date(2025, 3, 29)),
        ("2024", date(2024, 1, 1), date(2024, 12, 31)),
        ("2024-02", date(2024, 2, 1), date(2024, 2, 29)),
        ("2025-W01", date(2024, 12, 30), date(2025, 1, 5)),
        ("2025-01-02..2025-01-02", date(2025, 1, 2), date(2025, 1, 2)),
    ],
)
def test_address_names_a_period(name, first, last):
    assert period_named(name, LOG) == Period.between(first, last)


@pytest.mark.parametrize(
    "name", ["", "week", "2025-13", "2025-W60", "0000", "9999", "2025-02-01..2025-01-01"]
)
def test_nonsense_names_none(name):
    assert period_named(name, LOG) is None


def test_last_complete_week_or_month_is_offered_first():
    assert [first_choice(kind, LOG, LOG) for kind in ("week", "month")] == ["2025-W12", "2025-02"]
