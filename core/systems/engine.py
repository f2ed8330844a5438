"""Boolean logic to decision diagrams, with OxiDD.

This file runs as a script, in the child process of `limits`. It imports nothing of Fiabo's, so that the
process starts quickly.
"""

import faulthandler
import pickle
import sys
from collections.abc import Callable, Iterator, Sequence
from functools import reduce
from operator import xor
from typing import Any

from oxidd.bdd import BDDFunction, BDDManager
from oxidd.zbdd import ZBDDFunction, ZBDDManager

# An operator, its operands (variables come first, then earlier steps), and its k or its junctions.
Step = tuple[str, tuple[int, ...], Any]
# For each node its variable and its two children, then the roots. Nodes 0 and 1 are false and true.
Nodes = tuple[list[int], list[int], list[int], list[int]]

# Groups of joined junctions. Those of the two ends keep a mark once the ends themselves are forgotten.
_Joined = frozenset[frozenset[int]]
_IN, _OUT, _ENTRY, _EXIT = 0, 1, -1, -2
# What a node, and a state of a network, cost in Python, counted in the engine's nodes.
_NODE_COST, _STATE_COST = 8, 80


def run(task: str, variables: int, steps: Sequence[Step], capacity: int) -> Nodes:
    """The diagram of the last step (`top`), of its minimal cut sets (`cut_sets`), or for each variable
    that of the top event with a minimal cut set that holds it (`causes`). Raises MemoryError past `capacity`.
    """
    logic = BDDManager(capacity, min(capacity, 1 << 18), 1)
    logic.add_vars(variables)
    values = [logic.var(number) for number in range(variables)]
    for operator, operands, detail in steps:
        inputs = [values[operand] for operand in operands]
        if operator == "network":
            values.append(_disconnected(logic, inputs, detail, capacity // _STATE_COST))
        else:
            values.append(_gate(logic, operator, inputs, detail))
    top, most = values[-1], capacity // _NODE_COST
    if task == "top":
        return _export([top], logic.false(), logic.true(), most)

    sets = ZBDDManager(capacity, min(capacity, 1 << 18), 1)
    sets.add_vars(variables)
    negates = any(operator in ("not", "xor") for operator, _operands, _detail in steps)
    cut_sets = _minimal_sets(sets, _monotone(logic, top) if negates else top)
    if task == "cut_sets":
        return _export([cut_sets], sets.empty(), sets.base(), most)

    known = {sets.empty(): logic.false(), sets.base(): logic.true()}
    causes = []
    for number in range(variables):
        rest = _fold(cut_sets.subset1(number), known, lambda at, high, low: (values[at] & high) | low)
        causes.append(values[number] & rest & top if negates else values[number] & rest)
    return _export(causes, logic.false(), logic.true(), most)


def _gate(logic: BDDManager, operator: str, inputs: Sequence[BDDFunction], k: int) -> BDDFunction:
    """From the last input up: each operation then adds to the top of the diagram, and copies little."""
    if operator == "not":
        return ~inputs[0]
    if operator == "xor":
        return reduce(xor, reversed(inputs))
    # `reached[n]`: at least n of the inputs so far. Counts that can no longer lead to k are skipped.
    reached = [logic.true()] + [logic.false()] * k
    for seen, failed in enumerate(reversed(inputs), 1):
        for count in range(min(seen, k), max(k - len(inputs) + seen, 1) - 1, -1):
            reached[count] = (failed & reached[count - 1]) | reached[count]
    return reached[k]


def _disconnected(
    logic: BDDManager, failed: Sequence[BDDFunction], junctions: Sequence[tuple[int, int]], most: int
) -> BDDFunction:
    """Link by link, all that matters is which of the junctions still to be used are joined so far."""
    last_use = {end: link for link, ends in enumerate(junctions) for end in ends}
    states: set[_Joined] = {frozenset({frozenset({_IN, _ENTRY}), frozenset({_OUT, _EXIT})})}
    moves: list[dict[_Joined, tuple[_Joined | bool, _Joined | bool]]] = []
    for link, ends in enumerate(junctions):
        spent = {end for end in ends if last_use[end] == link}
        moves.append({state: (_next(state, (), spent), _next(state, ends, spent)) for state in states})
        states = {state for pair in moves[-1].values() for state in pair if not isinstance(state, bool)}
        if (most := most - len(states)) < 0:
            raise MemoryError

    decided: dict[_Joined | bool, BDDFunction] = {True: logic.true(), False: logic.false()}
    later = decided
    for block, move in zip(reversed(failed), reversed(moves), strict=True):
        later = decided | {state: block.ite(later[down], later[up]) for state, (down, up) in move.items()}
    return later[next(iter(moves[0]))]


def _next(state: _Joined, ends: Sequence[int], spent: set[int]) -> _Joined | bool:
    """With `ends` joined and `spent` junctions forgotten; or whether the network has failed, once known."""
    touched = [group for group in state if not group.isdisjoint(ends)]
    joined = frozenset(ends).union(*touched)
    if {_ENTRY, _EXIT} <= joined:
        return False
    groups = {group - spent for group in (*state.difference(touched), joined)}
    if {_ENTRY} in groups or {_EXIT} in groups:
        return True
    return frozenset(group for group in groups if len(group) > 1)


def _monotone(logic: BDDManager, top: BDDFunction) -> BDDFunction:
    """True where the top event is, or would be with fewer failures: negated events drop out of cut sets."""
    known = {end: end for end in (logic.false(), logic.true())}
    return _fold(top, known, lambda at, high, low: (logic.var(at) & high) | low)


def _minimal_sets(sets: ZBDDManager, top: BDDFunction) -> ZBDDFunction:
    """In monotone logic, a set that needs a variable is minimal unless it is also a cut set without it."""
    known = {top.manager.false(): sets.empty(), top.manager.true(): sets.base()}
    return _fold(top, known, lambda at, high, low: sets.singleton(at).make_node(high - low, low))


def _fold(root: Any, known: dict[Any, Any], join: Callable[[int, Any, Any], Any]) -> Any:
    for node, high, low in _children_first(root, known):
        known[node] = join(node.node_var(), known[high], known[low])
    return known[root]


def _children_first(root: Any, known: dict[Any, Any]) -> Iterator[tuple[Any, Any, Any]]:
    """The nodes not yet `known`, each with its children. The caller adds each to `known`."""
    waiting = [] if root in known else [(root, *root.cofactors())]
    while waiting:
        _node, high, low = waiting[-1]
        if high not in known:
            waiting.append((high, *high.cofactors()))
        elif low not in known:
            waiting.append((low, *low.cofactors()))
        else:
            yield waiting.pop()


def _export(roots: Sequence[Any], false: Any, true: Any, most: int) -> Nodes:
    number = {false: 0, true: 1}
    variables, highs, lows = [-1, -1], [0, 1], [0, 1]
    for root in roots:
        if root.node_count() > most or len(number) > most:
            raise MemoryError
        for node, high, low in _children_first(root, number):
            number[node] = len(variables)
            variables.append(node.node_var())
            highs.append(number[high])
            lows.append(number[low])
    return variables, highs, lows, [number[root] for root in roots]


def _serve() -> None:
    """Answers until the parent closes the pipe. None means that memory ran out."""
    while True:
        try:
            seconds, *question = pickle.load(sys.stdin.buffer)
        except EOFError:
            return
        faulthandler.dump_traceback_later(2 * seconds, exit=True)  # in case the parent is gone by then
        try:
            answer: Nodes | None = run(*question)
        except MemoryError:
            answer = None
        faulthandler.cancel_dump_traceback_later()
        pickle.dump(answer, sys.stdout.buffer)
        sys.stdout.buffer.flush()


if __name__ == "__main__":
    _serve()
