"""Random models of up to 12 elements, against the sum over all their states."""

import itertools
import math
from random import Random

import numpy as np
import pytest
from pytest import approx

from core.systems import read_model, redundancy, solve, write_model
from core.systems.model import GATE_KINDS
from core.systems.open_psa_export import write_open_psa
from tests.core.systems.models import chance_of, failed_states, one_gate, random_model

KINDS = {**GATE_KINDS, "coherent tree": ("or", "and", "at_least")}


@pytest.mark.parametrize("kinds", KINDS)
def test_figures_equal_the_sum_over_all_states(kinds):
    random = Random(kinds)
    for _trial in range(40):
        model = random_model(random, KINDS[kinds])
        solution, states = solve(model), failed_states(model)
        q = {each.name: each.probability for each in model.elements}
        top = chance_of(states, q)
        assert solution.failure_probability == approx(top, rel=1e-9, abs=0)
        assert solution.reliability == approx(1 - top)

        minimal = []
        for failed in states:
            if not any(smaller <= failed for smaller in minimal):
                minimal.append(failed)
        assert solution.cut_set_count() == len(minimal)
        listed = solution.likeliest_cut_sets(5)
        assert all(set(each) in minimal for each in listed["elements"])
        likeliest = sorted((math.prod(q[name] for name in each) for each in minimal), reverse=True)[:5]
        assert listed["probability"].tolist() == approx(likeliest, rel=1e-9, abs=0)

        name = random.choice(list(q))
        row = solution.importance.loc[name]
        assert row["birnbaum"] == approx(chance_of(states, q | {name: 1}) - chance_of(states, q | {name: 0}))
        if top:
            assert row["failed_given_top"] == approx(chance_of([s for s in states if name in s], q) / top)
            own = [each for each in minimal if name in each]
            through = [failed for failed in states if any(each <= failed for each in own)]
            assert solution.fussell_vesely()[name] == approx(chance_of(through, q) / top)


@pytest.mark.parametrize("kinds", [GATE_KINDS["tree"], ("series", "parallel", "k_of_n")])
def test_export_then_import_keeps_the_probability(kinds):
    random = Random(2)
    for _trial in range(25):
        model = random_model(random, kinds, 8)
        assert read_model(write_model(model), "model.json")[0] == model
        back, _notices = read_model(write_open_psa(model, solve(model).behaviours), "tree.xml")
        expected = chance_of(failed_states(model), {each.name: each.probability for each in model.elements})
        assert solve(back).failure_probability == approx(expected)


def test_cheapest_plan_is_the_cheapest_of_all_plans():
    random = Random(3)
    for _trial in range(40):
        model = random_model(random, ("series", "series", "parallel", "k_of_n", "network"), 6)
        q, states = {each.name: each.probability for each in model.elements}, failed_states(model)
        prices = {name: random.randint(1, 9) for name in random.sample(list(q), min(len(q), 4))}
        every = []
        for units in itertools.product((1, 2, 3), repeat=len(prices)):
            improved = {name: q[name] ** count for name, count in zip(prices, units, strict=True)}
            cost = sum(price * (count - 1) for price, count in zip(prices.values(), units, strict=True))
            every.append((cost, 1 - chance_of(states, q | improved)))
        target = min(random.choice(every)[1], 1) - 1e-9
        plans = redundancy(solve(model), prices, most_units=3)
        plan = plans.cheapest(target)
        assert plans.exhaustive
        assert plans.plans["investment"][plan] == min(cost for cost, reached in every if reached >= target)
        bought = {name: q[name] ** (1 + more) for name, more in plans.added(plan).items()}
        assert plans.plans["reliability"][plan] == approx(1 - chance_of(states, q | bought))


def test_search_says_when_it_could_not_try_everything():
    units = dict(zip("ABCDEFGH", np.linspace(0.5, 0.9, 8), strict=True))
    prices = dict.fromkeys(units, 1)
    assert not redundancy(solve(one_gate("k_of_n", 6, **units)), prices).exhaustive
    assert redundancy(solve(one_gate("series", **units)), prices).exhaustive
