"""The bathtub, on failures laid out along a rate that is known."""

from dataclasses import replace
from datetime import date, datetime

import numpy as np
import pytest

from benchmarks.life_simulations import false_phase_share, fleet_of, wear_out_found_share
from core.ledger.clock import wall_seconds
from core.life import fleet_phases, lives_of
from core.life.phases.bathtub import bathtub
from core.life.phases.cuts import CELLS, weigh_phases
from core.life.phases.threshold import threshold_crossing
from core.life.records.life_table import age_classes

AGE = np.linspace(0, 10_000, 10_001)
FLOOR, YOUTH, WEAR = 0.02 + 0 * AGE, 0.15 * (1 - AGE / 2000).clip(0), 4e-5 * (AGE - 7000).clip(0)


def machine(rate, seed=0):
    expected = np.cumsum(rate)
    arrivals = np.random.default_rng(seed).exponential(size=int(2 * expected[-1]) + 50).cumsum()
    return fleet_of(np.interp(arrivals, expected, AGE, right=np.inf)[None], 10_000.0)


@pytest.mark.parametrize("failures", [5, 20, 100])
def test_constant_rate_is_seldom_given_a_phase(failures):
    assert false_phase_share(failures, 4000) <= 0.05


def test_constant_rate_of_units_not_replaced_is_seldom_given_a_phase():
    samples = np.random.default_rng(0).exponential(size=(250, 8))
    found = [bathtub(lives_of(sample)).stretches for sample in samples]
    assert np.mean([any(each.phase != "useful_life" for each in stretches) for stretches in found]) <= 0.05


def test_large_fleet_gives_each_machine_the_phase_that_it_gets_in_a_small_one():
    """Large fleets go through a sieve first."""
    random, cell = np.random.default_rng(3), np.linspace(-1, 1, CELLS)
    counts = random.poisson(np.exp(random.normal(0, 0.8, (300, 3)) @ [cell**0, cell, cell**2]))
    whole = weigh_phases(counts, bursts=True)
    halves = [weigh_phases(half, bursts=True) for half in np.split(counts, 2)]
    assert {"youth", "useful_life", "wear_out", "irregular"} <= set(whole.phase_now)
    assert whole.phase_now.tolist() == [phase for half in halves for phase in half.phase_now]
    assert whole.cuts.tolist() == [cuts for half in halves for cuts in half.cuts.tolist()]


def test_rate_that_triples_late_is_found():
    assert wear_out_found_share(1000) >= 0.9


@pytest.mark.parametrize(
    ("rate", "phases", "youth_ends", "wear_out_begins"),
    [
        (FLOOR, ["useful_life"], None, None),
        (FLOOR + YOUTH, ["youth", "useful_life"], 2000, None),
        (FLOOR + WEAR, ["useful_life", "wear_out"], None, 7000),
        (FLOOR + YOUTH + WEAR, ["youth", "useful_life", "wear_out"], 2000, 7000),
        (1e-5 * AGE, ["wear_out"], None, 0),
        (0.2 * (1 - AGE / 10_500), ["youth"], None, None),
    ],
)
def test_each_shape_gets_only_its_own_phases(rate, phases, youth_ends, wear_out_begins):
    ages = machine(rate)
    tub = bathtub(ages)
    assert [stretch.phase for stretch in tub.stretches] == phases
    assert (tub.youth_ends, tub.wear_out_begins) == pytest.approx((youth_ends, wear_out_begins), abs=900)
    assert fleet_phases(ages)["phase"].item() == phases[-1]
    assert tub.fitted.rate(AGE).sum() == pytest.approx(len(ages.failure), rel=0.02)


def test_mild_youth_shows_beside_a_steep_wear_out():
    failures = [45, 20, 21, 19, 20, 22, 45, 80, 140, 260, 500, 900]
    tub = bathtub(age_classes(np.arange(12), np.arange(1, 13), failures, replaced=True))
    assert 0 < tub.youth_ends <= 2


def test_hump_and_few_failures_are_not_shaded():
    assert bathtub(machine(FLOOR * np.where(abs(AGE - 5000) < 800, 5, 1))).phase == "irregular"
    few = bathtub(fleet_of(np.array([[0.97, 0.98, 0.99]])))
    assert (few.stretches, str(few.verdict)) == ((), "Too few failures to tell a phase: 3 so far.")
    assert bathtub(age_classes([80], [90], [41], [70])).stretches == ()


def test_fall_late_in_life_is_not_youth():
    young = machine(FLOOR + YOUTH)
    old = replace(young, entry=young.entry + 40_000, exit=young.exit + 40_000, failure=young.failure + 40_000)
    assert bathtub(old).youth_ends is None
    assert not fleet_phases(old)["had_youth"].item()


def test_poor_machine_seen_only_when_old_is_not_wear_out():
    random = np.random.default_rng(1)
    both = fleet_of(np.array([np.append(random.random(30), np.full(120, 9)), random.random(150)]))
    shift = np.array([0.0, 1.0])
    both = replace(both, entry=shift, exit=shift + 1, failure=both.failure + shift[both.failed_machine])
    assert bathtub(both).wear_out_begins is None


def test_threshold_is_reached_where_the_true_rate_reaches_it():
    ages = replace(
        machine(10 * (FLOOR + WEAR)),
        daily_use=np.array([10.0]),
        exit_time=wall_seconds([datetime(2025, 1, 1)]),
    )
    tub = bathtub(ages)
    ahead = threshold_crossing(tub, 1.8, ages)  # 0.2 + 4e-4 × (11,000 − 7,000)
    assert (ahead.status, ahead.age) == ("ahead", pytest.approx(11_000, abs=400))
    assert (ahead.day - date(2025, 1, 1)).days == (ahead.age - 10_000) // 10
    passed = threshold_crossing(tub, 1.0, ages)
    assert (passed.status, passed.age) == ("reached", pytest.approx(9000, abs=200))
    assert threshold_crossing(tub, 100, ages).status == "not_in_sight"
    assert threshold_crossing(bathtub(machine(FLOOR)), 0.05).status == "not_in_sight"


def test_rise_in_one_step_is_not_put_down_to_age_alone():
    failure = np.append(np.arange(25, 6000, 50), np.arange(6005, 10_000, 10))
    said = str(bathtub(fleet_of(failure[None].astype(float), 10_000.0)).verdict)
    assert "in one step at the age of about 6000" in said
    assert str(bathtub(machine(FLOOR + WEAR)).verdict).startswith("Wearing out since the age of about")
