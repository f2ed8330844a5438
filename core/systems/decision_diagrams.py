"""Arithmetic on a decision diagram, a variable at a time, for many sets of probabilities at once."""

import heapq
from dataclasses import dataclass
from functools import cached_property
from itertools import count

import numpy as np

from core.arrays import FloatArray, IntArray, run_starts

_CELLS_AT_ONCE = 4_000_000


@dataclass(frozen=True, eq=False)
class DecisionDiagram:
    """A node goes to `high` if its variable has failed, else to `low`. Nodes 0 and 1 are false and true."""

    variable: IntArray
    high: IntArray
    low: IntArray
    roots: IntArray

    @cached_property
    def _levels(self) -> list[tuple[int, IntArray]]:
        """Each variable with its nodes, from the bottom up."""
        nodes = np.argsort(-self.variable[2:], kind="stable") + 2
        heads = np.flatnonzero(run_starts(self.variable[nodes]))
        return list(zip(self.variable[nodes[heads]].tolist(), np.split(nodes, heads)[1:], strict=True))

    def _chances(self, failed: FloatArray, working: FloatArray, end: int) -> FloatArray:
        chances = np.zeros((len(self.variable), *failed.shape[1:]))
        chances[end] = 1
        for at, nodes in self._levels:
            chances[nodes] = failed[at] * chances[self.high[nodes]] + working[at] * chances[self.low[nodes]]
        return chances

    def probability(self, failed: FloatArray, working: FloatArray, *, of: bool = True) -> FloatArray:
        """A row per root and a column per case; the arguments have a row per variable.

        Both chances are given, and either outcome can be asked for, since 1 − p loses a small figure.
        """
        width = max(_CELLS_AT_ONCE // len(self.variable), 1)
        batches = (slice(first, first + width) for first in range(0, failed.shape[1], width))
        found = [self._chances(failed[:, cases], working[:, cases], int(of))[self.roots] for cases in batches]
        return np.minimum(np.hstack(found), 1)

    def sensitivities(self, failed: FloatArray, working: FloatArray) -> tuple[FloatArray, FloatArray]:
        """For each variable: Birnbaum's importance, and the chance that it and the top have both failed."""
        down, up = (self._chances(failed, working, end) for end in (1, 0))
        root = self.roots[0]
        reached, birnbaum = np.zeros(len(down)), np.zeros(len(failed))
        reached[root] = 1
        for at, nodes in reversed(self._levels):
            high, low, weight = self.high[nodes], self.low[nodes], reached[nodes]
            gap = np.where(down[low] < 0.5, down[high] - down[low], up[low] - up[high])
            birnbaum[at] = weight @ gap
            np.add.at(reached, high, weight * failed[at])
            np.add.at(reached, low, weight * working[at])
        return birnbaum, np.maximum(failed * (down[root] + working * birnbaum), 0)

    def set_count(self) -> int:
        """Read as a family of sets: how many there are. Python's integers do not overflow."""
        counts = np.zeros(len(self.variable), object)
        counts[1] = 1
        for _at, nodes in self._levels:
            counts[nodes] = counts[self.high[nodes]] + counts[self.low[nodes]]
        return int(counts[self.roots[0]])

    def likeliest_sets(self, failed: FloatArray, most: int) -> list[tuple[int, ...]]:
        """Read as a family of sets: those with the largest products, without listing the others."""
        weight = np.log(np.maximum(failed, 1e-300))
        best = np.full(len(self.variable), -np.inf)
        best[1] = 0
        for at, nodes in self._levels:
            best[nodes] = np.maximum(weight[at] + best[self.high[nodes]], best[self.low[nodes]])

        found: list[tuple[int, ...]] = []
        serial = count()
        waiting: list[tuple[float, int, int, tuple[int, ...]]] = [(0, next(serial), self.roots[0], ())]
        while waiting and len(found) < most and self.roots[0]:
            *_rank, node, chosen = heapq.heappop(waiting)
            # Follow the better branch to its end, and keep each other one for later.
            while node > 1:
                at, so_far = self.variable[node], weight[list(chosen)].sum()
                high, low = self.high[node], self.low[node]
                branches = [(weight[at] + best[high], high, (*chosen, int(at))), (best[low], low, chosen)]
                better, other = sorted(branches, key=lambda branch: -branch[0])
                if other[1]:
                    heapq.heappush(waiting, (-so_far - other[0], next(serial), *other[1:]))
                _gain, node, chosen = better
            found.append(chosen)
        return found
