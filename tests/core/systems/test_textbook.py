"""Figures from textbooks and closed forms."""

import math

import pytest
from pytest import approx

from core.messages import FiaboError
from core.systems import Element, Gate, Model, redundancy, solve
from core.systems.redundancy import unit_reliability_needed, units_needed
from tests.core.systems.models import diagram, one_gate


def rate(value, mdt_h=None):
    return {"failure_rate": value, "mdt_h": mdt_h}


@pytest.mark.parametrize(("units", "expected"), [(2, 0.9375), (3, 0.9844), (4, 0.9961)])
def test_units_of_075_in_parallel(units, expected):
    drawn = one_gate("parallel", **dict.fromkeys("ABCD"[:units], 0.75))
    assert solve(drawn).reliability == approx(expected, abs=5e-5)
    assert solve(one_gate("series", A=0.75)).what_if("A", units=units).reliability == approx(
        expected, abs=5e-5
    )


def test_units_needed():
    assert (units_needed(0.75, 0.999), units_needed(0.86, 0.999)) == (5, 4)
    assert (units_needed(0.9, 0.999), units_needed(0.9, 0.5), units_needed(1, 0.999)) == (3, 1, 1)


def test_reliability_that_each_unit_needs():
    assert unit_reliability_needed(0.99, 3) == approx(0.7846, abs=5e-5)
    assert unit_reliability_needed(0.81, 2, in_series=True) == approx(0.9)


@pytest.mark.parametrize(("reliability", "target"), [(0.9, 1), (0, 0.9), (1.2, 0.9), (0.9, math.nan)])
def test_target_that_no_number_of_units_reaches_is_refused(reliability, target):
    with pytest.raises(FiaboError):
        units_needed(reliability, target)


def test_two_out_of_three():
    assert solve(one_gate("k_of_n", 2, A=0.9, B=0.9, C=0.9)).reliability == approx(0.972)
    assert solve(one_gate("k_of_n", 2, **dict.fromkeys("ABC", rate(0.01)))).mttf == approx(500 / 6)


def test_in_series_the_rates_add():
    solution = solve(one_gate("series", mission_h=50, A=rate(1e-3, 2), B=rate(4e-3, 10), C=rate(1e-7, 1)))
    total = 1e-3 + 4e-3 + 1e-7
    assert (solution.mttf, solution.mtbf) == approx((1 / total, 1 / total), rel=1e-8)
    assert solution.reliability == approx(math.exp(-50 * total))
    assert solution.availability == approx(1000 / 1002 * 250 / 260 / (1 + 1e-7))
    curve = solution.curve
    assert curve["reliability"].tolist() == approx([math.exp(-total * time) for time in curve["time"]])


def test_repaired_pair_agrees_with_its_markov_chain():
    """Two crews: both units are down λ² / (λ + μ)² of the time, and leave that state at 2μ."""
    solution = solve(one_gate("parallel", A=rate(0.01, 5), B=rate(0.01, 5)))
    both_down = (0.01 / 0.21) ** 2
    assert (solution.availability, solution.failure_frequency) == approx((1 - both_down, both_down * 0.4))
    assert solution.mdt == approx(2.5)
    doubled = solve(one_gate("series", A=rate(0.01, 5))).what_if("A", units=2)
    assert (doubled.mttf, doubled.availability, doubled.mdt) == approx((150, 1 - both_down, 2.5))


@pytest.mark.parametrize("beta", [0.4, 1.7, 12])
def test_mttf_of_like_weibull_units_in_series(beta):
    unit = {"beta": beta, "eta_h": 800}
    expected = 800 / 2 ** (1 / beta) * math.gamma(1 + 1 / beta)
    assert solve(one_gate("series", A=unit, B=unit)).mttf == approx(expected, rel=1e-6)


def test_series_has_an_mtbf_without_any_mdt_and_a_redundant_system_does_not():
    blocks = {"A": rate(1 / 100), "B": rate(1 / 300)}
    line = solve(one_gate("series", **blocks))
    assert line.mtbf == approx(75)
    assert math.isnan(line.availability)
    assert math.isnan(line.what_if("A", units=2).mtbf)
    assert math.isnan(solve(one_gate("parallel", **blocks)).mtbf)


def test_better_mtbf_and_mdt():
    solution = solve(one_gate("series", mission_h=10, A=rate(0.01, 8), B=rate(0.02, 1)))
    changed = solution.what_if("A", mtbf_factor=2, mdt_factor=0.5)
    assert changed.reliability == approx(math.exp(-0.25))
    assert changed.availability == approx(200 / 204 * 50 / 51)
    gain = solution.importance.loc["A", "doubled_availability"]
    assert gain == approx((1 - (8 / 108) ** 2 - 100 / 108) * 50 / 51)


def test_figures_that_cannot_be_known_are_missing():
    mixed = solve(one_gate("series", mission_h=10, A=0.9, B=rate(0.01)))
    assert mixed.reliability == approx(0.9 * math.exp(-0.1))
    assert math.isnan(mixed.mttf) and math.isnan(mixed.availability) and mixed.curve is None
    assert [str(note)[:2] for note in mixed.notes] == ["A:", "B:"]
    assert math.isnan(solve(one_gate("series", A=rate(0.01))).reliability)
    assert solve(one_gate("parallel", A=rate(0.01), B=rate(0))).mttf == math.inf
    assert solve(one_gate("series", A=rate(0.01), B=1)).mttf == approx(100)


def test_large_networks():
    """Forty branches of two blocks; then a grid of 85 that is its own dual, so is even at one half."""
    branches = [link for n in range(40) for link in (("in", f"j{n}"), (f"j{n}", "out"))]
    assert solve(network(branches, 0.2)).reliability == approx(1 - 0.96**40)

    def junction(row, column):
        return "in" if column == 0 else "out" if column == 7 else f"{row} {column}"

    across = [(junction(row, column), junction(row, column + 1)) for row in range(7) for column in range(7)]
    down = [(junction(row, column), junction(row + 1, column)) for row in range(6) for column in range(1, 7)]
    assert solve(network(across + down, 0.5)).reliability == approx(0.5)


def network(junctions, reliability):
    blocks = {f"B{number}": reliability for number in range(len(junctions))}
    return diagram(Gate("Top", "network", tuple(blocks), None, tuple(junctions)), **blocks)


def test_tiny_probability_keeps_its_digits():
    events = tuple(Element(name, probability=1e-9) for name in "ABC")
    solution = solve(Model("T", "tree", "Top", (Gate("Top", "and", tuple("ABC")),), events))
    assert solution.failure_probability == approx(1e-27, rel=1e-9, abs=0)
    assert solution.importance["birnbaum"].tolist() == approx([1e-18] * 3, rel=1e-9, abs=0)


def test_weak_blocks_are_those_well_above_the_others():
    assert solve(one_gate("series", A=0.99, B=0.8, C=0.99, D=0.85)).weakest == ["B", "D"]
    assert solve(one_gate("series", A=0.9, B=0.9)).weakest == []


def test_cheapest_redundancy_and_the_balance_of_costs():
    """Worked by hand: (2, 2) gives 0.9504, the nearest cheaper plans (1, 3) and (2, 1) 0.8928 and 0.792."""
    gates = Gate("Top", "series", ("A", "B"))
    plans = redundancy(solve(diagram(gates, A=0.9, B=0.8)), {"A": 100, "B": 30})
    plan = plans.cheapest(0.9504)
    assert (plans.added(plan), plans.plans["investment"][plan]) == ({"A": 1, "B": 1}, 130)
    assert (plans.added(plans.cheapest(0.5)), plans.cheapest(0.99999)) == ({}, None)
    costs = plans.costs(100, missions=10)
    assert costs.loc[plan, ["failure_cost", "total"]].tolist() == approx([49.6, 179.6])
    assert plans.added(costs["total"].idxmin()) == {"B": 1}  # 30 + 136, against 60 + 107.2
