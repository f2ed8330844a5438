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

_IN, _OUT = 0, 1
_EXPORTED_SHARE = 8  # a node costs about this many times more in Python than in the engine


def run(task: str, variables: int, steps: Sequence[Step], capacity: int) -> Nodes:
    """The diagram of the last step (`top`), of its minimal cut sets (`cut_sets`), or for each variable
    that of the top event with a minimal cut set that holds it (`causes`). Raises MemoryError past `capacity`.
    """
    logic = BDDManager(capacity, min(capacity, 1 << 18), 1)
    logic.add_vars(variables)
    values = [logic.var(number) for number in range(variables)]
    for step in steps:
        values.append(_apply(logic, values, *step))
    top, most = values[-1], capacity // _EXPORTED_SHARE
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


def _apply(
    logic: BDDManager, values: list[BDDFunction], operator: str, operands: Sequence[int], detail: Any
) -> BDDFunction:
    # From the last variable up, each operation adds to the top of the diagram and copies little.
    inputs = [values[operand] for operand in reversed(operands)]
    if operator == "not":
        return ~inputs[0]
    if operator == "xor":
        return reduce(xor, inputs)
    if operator == "network":
        return _disconnected(logic, inputs, detail[::-1])
    # `reached[k]`: at least k of the inputs so far. Counts that can no longer lead to `detail` are skipped.
    reached = [logic.true()] + [logic.false()] * detail
    for seen, failed in enumerate(inputs, 1):
        for count in range(min(seen, detail), max(detail - len(inputs) + seen, 1) - 1, -1):
            reached[count] = (failed & reached[count - 1]) | reached[count]
    return reached[-1]


def _disconnected(
    logic: BDDManager, failed: Sequence[BDDFunction], junctions: Sequence[tuple[int, int]]
) -> BDDFunction:
    """A junction is cut off from the exit when, on each of its links, the block or the far end is."""
    cut_off = dict.fromkeys((end for ends in junctions for end in ends), logic.true())
    cut_off[_OUT] = logic.false()
    while True:
        before = dict(cut_off)
        for block, ends in zip(failed, junctions, strict=True):
            for near, far in (ends, ends[::-1]):
                if far != _IN:
                    cut_off[near] &= block | cut_off[far]
        if cut_off == before:
            return cut_off[_IN]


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
