import pytest
from pytest import approx

from core.messages import FiaboError
from core.systems import Element, Gate, model_of_assets, solve
from core.systems.editing import (
    gate_of,
    grouped,
    ungrouped,
    with_element,
    with_gate,
    with_new_element,
    without,
)
from tests.core.systems.models import one_gate

LINE = one_gate("series", A=0.9, B=0.8, C=0.85, D=0.95, E=0.7)
PAIRED = grouped(LINE, "Top", gate_of("Pair", "parallel", ["B", "C"]))


def test_group_takes_the_place_of_its_members_and_gives_it_back():
    assert PAIRED.gate["Top"].inputs == ("A", "Pair", "D", "E")
    assert solve(PAIRED).reliability == approx(0.9 * 0.97 * 0.95 * 0.7)
    assert ungrouped(PAIRED, "Pair") == LINE


def test_five_blocks_grouped_as_a_network_are_the_bridge():
    bridge = grouped(LINE, "Top", gate_of("Bridge", "network", "ABCDE"))
    assert solve(bridge).reliability == approx(0.966435)  # by conditioning on E
    assert solve(without(bridge, "E")).reliability == approx(1 - (1 - 0.9 * 0.8) * (1 - 0.85 * 0.95))


def test_renaming_follows_every_use():
    model = with_element(PAIRED, "B", Element("Pump", probability=0.5))
    model = with_gate(model, "Pair", Gate("Pumps", "parallel", ("Pump", "C", "A")))
    assert model.gate["Top"].inputs == ("A", "Pumps", "D", "E")
    assert solve(model).reliability == approx(0.9 * 0.95 * 0.7)  # A in series makes the group pointless


def test_removing_its_last_member_removes_the_group():
    model = without(without(PAIRED, "B"), "C")
    assert ([gate.name for gate in model.gates], list(model.element)) == (["Top"], ["A", "D", "E"])


def test_asset_added_again_is_the_same_block():
    model = grouped(model_of_assets("A", "diagram", ["A", "B"]), "A 2", gate_of("G", "parallel", ["B"]))
    model = with_new_element(model, "G", Element("A", "measured", "A"))
    assert (model.gate["G"].inputs, len(model.elements)) == (("B", "A"), 2)


@pytest.mark.parametrize(
    ("step", "reason"),
    [
        (lambda: with_gate(PAIRED, "Pair", Gate("Pair", "parallel", ("B", "Top"))), "Top → Pair → Top"),
        (lambda: with_new_element(LINE, "Top", Element("A", probability=0.1)), "Two things are named A"),
        (lambda: grouped(LINE, "Top", gate_of("G", "k_of_n", "AB", 3)), "between 1 and 2"),
        (lambda: grouped(PAIRED, "Top", gate_of("G", "parallel", "AB")), "B is not a member of Top"),
        (lambda: without(one_gate("series", A=0.5), "A"), "Nothing would be left"),
        (lambda: ungrouped(LINE, "Top"), "whole system"),
    ],
)
def test_step_that_would_break_the_model_is_refused(step, reason):
    with pytest.raises(FiaboError, match=reason):
        step()
