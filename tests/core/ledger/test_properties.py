"""Seeded random plants: the ledger against a naive count, and the laws that every figure obeys."""

import random
from dataclasses import replace
from datetime import date, datetime, timedelta

import numpy as np
import pandas as pd
import pytest

from benchmarks.measure import random_log
from core.ledger import build_ledger, evidence, kpis, timeline
from core.ledger.lookup import rows_near, rows_of
from core.ledger.timeline import hours_by_state
from core.plant import Calendar, Period, Plant, Settings, interventions_frame
from tests.core.ledger.naive import DAY, KINDS, Row, count, required_minutes

MONDAY = datetime(2025, 3, 17)  # Paris changes its clocks thirteen days later
DAYS = 18
WEEK = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"]
SEEDS = range(40)


def at(minute):
    return None if minute is None else MONDAY + timedelta(minutes=minute)


def random_shifts(dice):
    if dice.random() < 0.3:
        return [(day, 0, DAY) for day in range(7)]
    starts = [(day, dice.randrange(48) * 30) for day in dice.choices(range(7), k=dice.randint(4, 9))]
    return [(day, start, start + dice.randint(8, 47) * 30) for day, start in starts]


def random_row(dice):
    kind = dice.choices(KINDS, [6, 1, 2, 1])[0]
    # Half hours, so that stops often touch each other and the edges of shifts.
    start, length = dice.randrange(DAYS * 48) * 30, 30 * dice.choice([1, 2, 3, 8, 16, 30, 48, 60, 230])
    repair = dice.choice([None, 30, 90])
    return dice.choice(
        [
            Row(kind, start, start + length, repair=repair),
            Row(kind, start, start + length, work=(start + 30, start + 30 * dice.randint(1, 9))),
            Row(kind, start, start + length, downtime=dice.choice([0, 30, length - 4, length, 2 * length])),
            Row(kind, start, downtime=length, repair=repair),
            Row(kind, start, repair=repair),
            Row(kind, None, start, downtime=dice.choice([None, length])),
            Row(kind, start // DAY * DAY, downtime=length + dice.randrange(20), dated=True),
            Row(kind, start // DAY * DAY, downtime=dice.choice([None, length]), dated=True),
            Row(kind, start, start + length, stopped=False),
        ]
    )


def random_plant(seed, timezone=None):
    dice = random.Random(seed)
    shifts = random_shifts(dice)
    rows = {asset: [random_row(dice) for _ in range(dice.randint(1, 30))] for asset in "AB"}
    table = [
        {
            "asset": asset,
            "kind": "corrective" if row.kind == "extrinsic" else row.kind,
            "extrinsic": row.kind == "extrinsic",
            "stopped": row.stopped,
            "start_is_date": row.dated,
            **dict(zip(("down_start", "down_end"), map(at, (row.start, row.end)), strict=True)),
            **dict(zip(("work_start", "work_end"), map(at, row.work or (None, None)), strict=True)),
            "downtime": None if row.downtime is None else row.downtime / 60,
            "repair_time": None if row.repair is None else row.repair / 60,
        }
        for asset in rows
        for row in rows[asset]
    ]
    text = "; ".join(f"{WEEK[day]} {at(start):%H:%M}-{at(end):%H:%M}" for day, start, end in shifts)
    calendar = Calendar() if shifts[0] == (0, 0, DAY) else Calendar(text)
    settings = Settings(timezone, calendar, covers_from=MONDAY, covers_to=at(DAYS * DAY))
    first = dice.randrange(5 * DAY)
    period = (first, dice.randrange(first + DAY, DAYS * DAY))
    return Plant(interventions_frame(pd.DataFrame(table)), settings=settings), rows, shifts, period


@pytest.mark.parametrize("seed", SEEDS)
def test_ledger_equals_a_count_minute_by_minute(seed):
    plant, rows, shifts, (first, last) = random_plant(seed)
    table = kpis(build_ledger(plant), Period(at(first), at(last))).set_index("asset")
    required = required_minutes(shifts, -42 * DAY, 84 * DAY)
    for asset, got in table.iterrows():
        want = count(rows[asset], required, first, last)
        minutes = {
            "required_h": want["required"],
            "uptime_h": want["up"],
            "repair_h": want["corrective work"],
            "corrective_down_h": want["corrective"] + want["corrective work"],
            "extrinsic_down_h": want["extrinsic"] + want["extrinsic work"],
            "preventive_work_h": want["preventive work"],
            "preventive_down_h": want["preventive"] + want["preventive work"],
            "idle_h": want["idle"] + want["idle work"],
            "measured_down_h": want["measured down"],
            "measured_repair_h": want["measured work"],
        }
        counts = {
            "failures": want["corrective stops"],
            "failures_unknown_length": want["unknown"],
            "measured_failures": want["measured"],
            "extrinsic_stops": want["extrinsic stops"],
            "preventive_stops": want["preventive stops"],
        }
        assert {key: round(got[key] * 60, 6) for key in minutes} == minutes
        assert {key: got[key] for key in counts} == counts


@pytest.mark.parametrize("seed", SEEDS[:15])
def test_weeks_and_assets_add_up_to_the_whole(seed):
    ledger = build_ledger(random_plant(seed, "Europe/Paris")[0])
    sums = [
        "required_h",
        "uptime_h",
        "corrective_down_h",
        "repair_h",
        "preventive_down_h",
        "idle_h",
        "failures",
    ]
    whole = kpis(ledger, by="plant")[sums].iloc[0]
    for per in ("week", "month"):
        assert kpis(ledger, per=per)[sums].sum().tolist() == pytest.approx(whole.tolist())


@pytest.mark.parametrize("seed", SEEDS[:15])
def test_row_order_changes_nothing(seed):
    plant = random_plant(seed, "Europe/Paris")[0]
    shuffled = replace(plant, interventions=plant.interventions.sample(frac=1, random_state=seed))
    pd.testing.assert_frame_equal(*(kpis(build_ledger(each), per="week") for each in (plant, shuffled)))


@pytest.mark.parametrize("seed", SEEDS[:15])
def test_intrinsic_availability_is_the_highest_and_operational_the_lowest(seed):
    ledger = build_ledger(random_plant(seed)[0])
    table = pd.concat([kpis(ledger, per="week"), kpis(ledger, by="plant")])
    ai, aa, ao = table.filter(regex="availability_(intr|ach|oper)").dropna().to_numpy().T
    assert len(ai)
    assert np.all((ai <= 1) & (ai >= aa - 1e-12) & (aa >= ao - 1e-12) & (ao >= 0))


@pytest.mark.parametrize("seed", SEEDS[:15])
def test_timeline_and_evidence_agree_with_the_figures(seed):
    plant, _rows, _shifts, period = random_plant(seed, "Europe/Paris")
    ledger, period = build_ledger(plant), Period(*map(at, period))
    figures = kpis(ledger, period, assets=["A"]).iloc[0]
    drawn = timeline(ledger, "A", period).groupby("state")["hours"].sum()
    assert {state: drawn.get(state, 0) for state in hours_by_state(figures)} == pytest.approx(
        hours_by_state(figures)
    )

    failures = evidence(ledger, "mtbf_h", period, ["A"]).query("counted")
    assert (failures["first_report"].sum(), len(failures)) == (figures["failures"], figures["reports"])
    measured = evidence(ledger, "mdt_h", period, ["A"]).query("counted")
    assert measured["stop_h"].sum() == pytest.approx(figures["measured_down_h"])
    assert measured["work_h"].sum() == pytest.approx(figures["measured_repair_h"])


def test_large_log_gives_each_machine_the_figures_of_its_own_small_log():
    """Large logs take faster paths through the calendar and the sort."""
    log = random_log(60_000)
    settings = Settings(
        "Europe/Paris",
        Calendar("Mon-Fri 05:45-21:10"),
        covers_from=date(2014, 1, 1),
        covers_to=date(2026, 1, 1),
    )
    names = [f"M{number:04}" for number in range(200)]
    large, small = (
        build_ledger(Plant(rows, settings=settings)) for rows in (log, log[log["asset"].isin(names)])
    )
    pd.testing.assert_frame_equal(kpis(large, assets=names), kpis(small, assets=names))

    machine, instants = (
        large.numbers()[:, None],
        large.instants(large.numbers(), large.coverage.edges("month")),
    )
    monthly = kpis(small, assets=names, per="month")["uptime_h"].to_numpy().reshape(len(names), -1)
    assert np.diff(large.up_clock(machine, instants))[: len(names)] / 3600 == pytest.approx(monthly)


@pytest.mark.parametrize("seed", SEEDS[:15])
def test_rows_found_by_search_include_all_that_a_scan_finds(seed):
    plant, _rows, _shifts, period = random_plant(seed, "Europe/Paris")
    ledger = build_ledger(plant)
    rows, machine = ledger.rows, ledger.numbers(["B"])
    assert rows_of(ledger, machine).tolist() == np.flatnonzero(rows.machine == 1).tolist()

    instants = ledger.instants(machine, list(map(at, period)))
    (first, last), (opens, closes) = instants[0], ledger.required(machine, instants[0])
    begins = (first <= rows.began) & (rows.began < last)
    touches = (rows.machine == 1) & (begins | (np.minimum(rows.end, closes) > np.maximum(rows.start, opens)))
    for kind in range(len(KINDS)):
        own = rows.kind == kind
        found = set(rows_near(ledger, kind, machine, instants))
        assert set(np.flatnonzero(touches & own)) <= found <= set(np.flatnonzero((rows.machine == 1) & own))
