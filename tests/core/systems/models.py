"""Models for tests, and a solver that shares nothing with the product's: it tries every state."""

import itertools
import math
from functools import cache

from core.systems import Element, Gate, Model


def diagram(*gates, mission_h=None, **elements):
    """The first gate is the top. An element is a reliability, or the fields of an `Element`."""
    made = [
        Element(name, **given) if isinstance(given, dict) else Element(name, probability=1 - given)
        for name, given in elements.items()
    ]
    return Model("Line", "diagram", gates[0].name, gates, tuple(made), mission_h)


def one_gate(kind, k=None, mission_h=None, **elements):
    return diagram(Gate("Top", kind, tuple(elements), k), mission_h=mission_h, **elements)


def following(asset, **fields):
    return {"source": "measured", "asset": asset, **fields}


def random_model(random, kinds, most=12):
    """Inputs are drawn among all that came before, so elements and gates repeat."""
    names = [f"e{number}" for number in range(random.randint(2, most))]
    elements = tuple(Element(name, probability=random.choice([random.random(), 0.01])) for name in names)
    gates, unused = [], list(names)
    while len(unused) > 1 or not gates:
        kind = random.choice(kinds)
        inputs = random.sample(unused, 1 if kind == "not" else random.randint(1, min(len(unused), 5)))
        unused = [name for name in unused if name not in inputs]
        if kind != "not":
            inputs += random.sample(names, random.randint(0, 2))
        k = random.randint(1, len(inputs)) if kind in ("k_of_n", "at_least") else None
        junctions = _random_junctions(random, len(inputs)) if kind == "network" else ()
        gates.append(Gate(f"g{len(gates)}", kind, tuple(inputs), k, junctions))
        names.append(gates[-1].name)
        unused.append(gates[-1].name)
    return Model("Random", "tree" if "or" in kinds else "diagram", unused[0], tuple(gates), elements)


def _random_junctions(random, size):
    while True:
        junctions = tuple(tuple(random.sample(["in", "a", "b", "out"], 2)) for _link in range(size))
        if _joins(junctions):
            return junctions


@cache
def _joins(junctions):
    reached = {"in"}
    for _round in junctions:
        reached |= {end for pair in junctions if reached & set(pair) for end in pair}
    return "out" in reached


def fails(model, failed):
    """Gates must come after their inputs, or be the top."""
    state = {each.name: each.name in failed for each in model.elements}
    for gate in sorted(model.gates, key=lambda gate: gate.name == model.top):
        down = [state[name] for name in gate.inputs]
        match gate.kind:
            case "series" | "or":
                state[gate.name] = any(down)
            case "parallel" | "and":
                state[gate.name] = all(down)
            case "k_of_n":
                state[gate.name] = down.count(False) < gate.k
            case "at_least":
                state[gate.name] = down.count(True) >= gate.k
            case "not":
                state[gate.name] = not down[0]
            case "xor":
                state[gate.name] = sum(down) % 2 == 1
            case "network":
                links = tuple(pair for pair, gone in zip(gate.junctions, down, strict=True) if not gone)
                state[gate.name] = not _joins(links)
    return state[model.top]


def failed_states(model):
    """Each set of failed elements that fails the system, the smallest first."""
    names = [each.name for each in model.elements]
    sets = (set(each) for size in range(len(names) + 1) for each in itertools.combinations(names, size))
    return [failed for failed in sets if fails(model, failed)]


def chance_of(states, probabilities):
    return sum(
        math.prod(q if name in failed else 1 - q for name, q in probabilities.items()) for failed in states
    )
