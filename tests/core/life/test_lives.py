"""Life data from a log. April 2025 has 720 h, and the stops take no time unless they say so."""

from datetime import date

import numpy as np
import pytest

from core.life import ages, fit_law, lives
from core.life.records.lives import first_lives
from core.life.records.parts import components, failure_modes, relatives
from core.life.records.survival import mttf
from core.life.repairs.trend import trend
from core.messages import FiaboError
from core.plant import Period
from tests.logs import ledger_of, stop

NEW = [{"name": "A", "in_service": date(2025, 4, 1)}]


def at(hour, **fields):
    moment = np.datetime64("2025-04-01T00:00") + np.timedelta64(hour, "h")
    return stop(str(moment), **{"downtime": 0, **fields})


def rows_of(found):
    return list(zip(found.entry.tolist(), found.time.tolist(), found.failed.tolist(), strict=True))


SEALS = (
    at(100, component="Seal", failure_mode="Leak"),
    at(150, component="Motor", failure_mode="Trip"),
    at(250, component="SEAL ", kind="preventive"),
    at(300, kind="preventive"),
    at(420, component="Seal", failure_mode="Crack"),
    at(500, component="Seal", extrinsic=True),
    at(690, component="Seal", failure_mode="leak"),
)


def test_machine_lives_are_up_time_between_its_own_failures():
    log = (
        at(100, downtime=10),
        at(200, kind="preventive", downtime=5),
        at(300, extrinsic=True, downtime=5),
        at(400),
    )
    assert rows_of(lives(ledger_of(*log, equipment=NEW))) == [(0, 100, True), (0, 280, True), (0, 320, False)]


def test_part_is_suspended_by_a_change_an_outside_cause_and_the_end_of_the_log():
    found = lives(ledger_of(*SEALS, equipment=NEW), component="seal")
    assert found.time.tolist() == [100, 150, 170, 80, 190, 30]
    assert found.failed.tolist() == [True, False, True, False, True, False]
    assert found.in_place.tolist() == [30]


@pytest.mark.parametrize("component", ["Seal", None])
def test_another_mode_of_the_same_part_is_a_suspension(component):
    found = lives(ledger_of(*SEALS, equipment=NEW), component=component, mode="Leak")
    assert found.time.tolist() == [100, 150, 170, 80, 190, 30]
    assert found.time[found.failed].tolist() == [100, 190]


def test_parts_and_modes_are_counted_whatever_their_spelling():
    ledger = ledger_of(*SEALS)
    assert components(ledger).to_dict() == {"Seal": 3, "Motor": 1}
    assert failure_modes(ledger, component="Seal").to_dict() == {"Leak": 2, "Crack": 1}
    assert components(ledger_of(at(5))).empty
    assert len(ages(ledger, component="Belt").failure) == 0


def test_sub_assembly_is_a_component_of_its_machine():
    register = [*NEW, {"name": "A-pump", "level": "sub_assembly", "parent": "A"}]
    ledger = ledger_of(at(50), at(200, asset="A-pump"), equipment=register)
    assert rows_of(lives(ledger, component="A-pump")) == [(0, 200, True), (0, 520, False)]


def test_unit_older_than_the_log_enters_late():
    old = [{"name": "A", "in_service": date(2025, 3, 22)}]
    assert rows_of(lives(ledger_of(at(100), equipment=old))) == [(240, 340, True), (0, 620, False)]


@pytest.mark.parametrize("register", [[], [{"name": "A", "in_service": date(2015, 1, 1)}]])
def test_first_life_is_left_out_where_its_age_cannot_be_known(register):
    found = lives(ledger_of(at(100), at(300), equipment=register))
    assert rows_of(found) == [(0, 200, True), (0, 420, False)]
    assert "1 run began before the log" in str(found.notes[1])


def test_period_cuts_lives_and_keeps_their_age():
    period = Period.between(date(2025, 4, 11), date(2025, 4, 20))  # hours 240 to 480
    found = lives(ledger_of(at(100), at(300), at(600), equipment=NEW), period=period)
    assert rows_of(found) == [(140, 200, True), (0, 180, False)]


def test_service_renews_an_item_that_is_not_repairable():
    ledger = ledger_of(at(100, kind="preventive"), at(400), equipment=[{**NEW[0], "repairable": False}])
    assert rows_of(lives(ledger)) == [(0, 100, False), (0, 300, True), (0, 320, False)]


def test_lives_by_the_meter():
    readings = [("A", "2025-04-01", 0), ("A", "2025-04-21", 4800)]
    found = lives(
        ledger_of(at(100), at(300), readings=readings, equipment=[{**NEW[0], "meter_unit": "km"}]),
        by_meter=True,
    )
    assert (found.time.tolist(), found.unit) == ([1000, 2000, 1800], "km")


def test_failure_that_carries_the_last_reading_ends_a_life():
    found = lives(ledger_of(at(10, meter=5000), at(200, meter=5700), at(600, meter=6900)), by_meter=True)
    assert rows_of(found) == [(0, 700, True), (0, 1200, True)]


def test_time_to_first_failure():
    register = [{"name": name, "in_service": date(2025, 4, 1), "family": "F"} for name in "AB"]
    ledger = ledger_of(at(100), at(200), at(500, asset="B"), equipment=register)
    assert mttf(first_lives(ages(ledger))).mean == 300
    assert relatives(ledger, "A") == ["B"]
    assert relatives(ledger_of(at(1), at(2, asset="B")), "A") == []


def test_dates_without_times_do_not_pass_for_wear():
    days = np.random.default_rng(0).exponential(2, 600).cumsum().astype(int)
    found = lives(ledger_of(*(stop(str(np.datetime64("2020-01-01") + day)) for day in days), covers=None))
    low, high = fit_law(found).bounds["beta"]
    assert low < 1 < high
    assert found.failures == 599


def test_failure_that_opens_the_log_does_not_pass_for_youth():
    # Evenly spaced, the first a minute into the log. Counting it would give β = 0.5.
    rows = [stop(f"2025-04-{day:02} 00:01") for day in range(1, 30, 4)]
    inner = np.arange(4, 25, 4) * 24 + 1 / 60
    found = trend(ages(ledger_of(*rows, covers=None)))
    assert found.power_law.beta == pytest.approx(6 / np.log(29 * 24 / inner).sum())
    assert found.failures == 8


def test_unknown_machine_is_refused():
    with pytest.raises(FiaboError, match="No machine is named Z"):
        lives(ledger_of(at(1)), ["Z"])
