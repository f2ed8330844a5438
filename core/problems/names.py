"""One asset under two spellings."""

import re
from collections import defaultdict
from collections.abc import Iterator

import numpy as np
import pandas as pd
from rapidfuzz.distance import OSA
from rapidfuzz.process import cdist

from core.history import Change
from core.history.rules import plain_text
from core.messages import message
from core.problems.problem import Problem, Remedy, Survey

# In a shorter word, one letter tells two machines apart: "Pump A" and "Pump B", "PMP-1" and "CMP-1".
_SHORTEST_MISSPELT = 5
_MOST_LISTED = 50


def near_identical_names(survey: Survey) -> Iterator[Problem]:
    counts = survey.log["asset"].value_counts()
    counts = counts[counts > 0]
    machines = survey.ledger.machines.names
    names = [name for name in counts.index if name in machines]
    for usual, rare in list(look_alikes(names))[:_MOST_LISTED]:
        yield Problem(
            f"names:{sorted((usual, rare))}",
            message("“{rare}” and “{usual}” may be one asset.", rare=rare, usual=usual),
            message(
                "Counted apart, each has all the required time and only some of the failures, so both look "
                "too good."
            ),
            1 / len(machines),
            (
                Remedy(message("Merge into “{name}”", name=usual), other=Change(merges={rare: usual})),
                Remedy(message("They are different assets")),
            ),
            assets=frozenset((usual, rare)),
        )


def look_alikes(names: list[str]) -> Iterator[tuple[str, str]]:
    """Pairs with the same numbers and nearly the same words. Each name is paired with the first like it."""
    by_numbers: dict[tuple[int, ...], list[tuple[str, list[str]]]] = defaultdict(list)
    for name, plain in zip(names, plain_text(pd.Series(names, dtype="str")), strict=True):
        unnumbered = re.sub(r"\b(n°|no|nr|num)\.? ?(?=\d)", "", plain)
        numbers = tuple(int(digits[:100]) for digits in re.findall(r"\d+", plain))
        by_numbers[numbers].append((name, re.findall(r"[^\W\d_]+", unnumbered)))
    for group in (group for group in by_numbers.values() if len(group) > 1):
        letters = ["".join(words) for _name, words in group]
        distance = cdist(letters, letters, scorer=OSA.distance, score_cutoff=1, dtype=np.uint8)
        paired = set()
        for first, second in zip(*np.nonzero(np.triu(distance <= 1, 1)), strict=True):
            differing = set(group[first][1]) ^ set(group[second][1])
            misspelt = len(differing) == 2 and max(map(len, differing)) >= _SHORTEST_MISSPELT
            if (distance[first, second] == 0 or misspelt) and second not in paired:
                paired.add(second)
                yield group[first][0], group[second][0]
