from datetime import date, datetime

import pandas as pd
import pytest

from core.messages import FiaboError
from core.plant import Calendar, Period, Settings, equipment_frame
from core.plant.equipment import check_register
from tests.logs import figures_of, plant_of, stop

ONE_WEEK = Period.between(date(2025, 4, 7), date(2025, 4, 13))


@pytest.mark.parametrize(
    ("shifts", "hours"),
    [
        ("Mon-Fri 08:00-16:00", 40),
        ("lun-ven 8h-12h, 13h30-17h", 37.5),
        ("Mon-Fri 06:00-22:00; Sat 06:00-12:00", 86),
        ("Monday, Wednesday 08:00 – 10:00", 4),
        ("Sat-Mon", 72),
        ("06:00-18:00", 84),
        ("Mon-Fri 00:00-24:00", 120),
        ("Mon 06:00-14:00, 10:00-18:00", 12),
    ],
)
def test_ways_to_write_working_hours(shifts, hours):
    assert figures_of(stop("2025-04-02"), shifts=shifts, period=ONE_WEEK).required_h == hours


@pytest.mark.parametrize("shifts", ["", "weekdays", "Mon-Fri 08:00", "Mon 25:00-26:00", "Mon 08:75-09:00"])
def test_unreadable_working_hours_are_refused(shifts):
    with pytest.raises(FiaboError, match="cannot be read"):
        Calendar(shifts)


def test_unknown_time_zone_is_refused():
    with pytest.raises(FiaboError, match="Mars/Olympus is not a time zone"):
        Settings("Mars/Olympus")


def test_previous_period_of_whole_months_is_whole_months():
    assert Period.between(date(2025, 3, 1), date(2025, 3, 31)).previous().start == datetime(2025, 2, 1)
    assert ONE_WEEK.previous() == Period.between(date(2025, 3, 31), date(2025, 4, 6))


@pytest.mark.parametrize(
    ("entries", "complaint"),
    [
        ([{"name": "Line 2"}, {"name": "LINE2"}], "LINE2 is in the register twice"),
        ([{"name": "A", "parent": "B"}], "A belongs to something that is not in the register"),
        ([{"name": "A", "parent": "B"}, {"name": "B", "parent": "A"}], "A must belong to a higher level"),
        ([{"name": "A", "level": "sub_assembly"}], "A is a sub-assembly"),
        ([{"name": "A", "in_service": date(2025, 1, 2), "retired": date(2025, 1, 1)}], "A is retired before"),
        ([{"name": "A", "target": 95}], "target of A"),
    ],
)
def test_faulty_register_is_refused(entries, complaint):
    with pytest.raises(FiaboError, match=complaint):
        check_register(equipment_frame(pd.DataFrame(entries)))


def test_target_is_the_assets_own_then_its_lines_then_its_criticalitys():
    register = [
        {"name": "L", "level": "line", "target": 0.9},
        {"name": "On L", "parent": "L"},
        {"name": "Own", "parent": "L", "target": 0.8},
        {"name": "Critical", "criticality": "critical"},
    ]
    targets = plant_of(stop("2025-04-02"), equipment=register).targets
    assert targets[["On L", "Own", "Critical", "A"]].tolist() == [0.9, 0.8, 0.99, 0.95]
