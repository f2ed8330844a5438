"""Rules that the log's own words suggest. None is applied until the user adds it."""

import re
import tomllib
from collections import Counter, defaultdict
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd

from core.history.rules import Condition, Rule, plain_text

_SAMPLE = 20_000
_FEWEST_ROWS, _SHORT_LOG = 3, 50
_FEW = 3


@cache
def _words() -> dict[str, frozenset[str]]:
    table = tomllib.loads(Path(__file__).with_name("words.toml").read_text(encoding="utf-8"))
    return {name: frozenset(text.split()) for name, text in table.items()}


def suggest_rules(rows: pd.DataFrame, most: int = 12) -> list[tuple[Rule, int]]:
    """Rules for failures that are not yet classed, each with how many of those it would touch; most first."""
    described = (rows["kind"] == "corrective") & ~rows["extrinsic"] & rows["description"].notna()
    failures = rows.loc[described, ["description", "component"]]
    unclassed = failures[failures["component"].isna()]
    wanted = [
        (failures, Rule((_holding(word),), "extrinsic", True))
        for word in _frequent(failures)
        if word in _words()["outside_cause"]
    ]
    wanted += [
        # A word in a description is weaker evidence than a component that someone named.
        (unclassed, Rule((_holding(word), Condition("component", "empty")), "component", name, True))
        for word, name in _component_names(unclassed)[:most]
    ]
    counts = ((rule, int(rule.touches(among).sum())) for among, rule in wanted)
    return sorted(counts, key=lambda each: -each[1])


def _holding(word: str) -> Condition:
    return Condition("description", "contains", word)


def _component_names(rows: pd.DataFrame) -> list[tuple[str, str]]:
    """Words known to name parts. Other frequent words are mostly noise, so they only make up a few."""
    words = _words()
    names = [(word, spelling.capitalize()) for word, spelling in _frequent(rows).items()]
    known = [each for each in names if {each[0], each[0].removesuffix("s")} & words["parts"]]
    others = [
        each
        for each in names
        if each not in known and each[0] not in words["outside_cause"] and not _is_common(each[0])
    ]
    chosen = known + others[: max(_FEW - len(known), 0)]

    def is_its_own(word: str) -> bool:
        """A rule for "track" would also take every row of "tracker"."""
        longer = tuple(_holding(other) for other, _name in chosen if word in other and word != other)
        if not longer:
            return True
        taken = np.logical_or.reduce([each.holds(rows) for each in longer])
        return bool((_holding(word).holds(rows) & ~taken).sum() >= _FEWEST_ROWS)

    return [(word, name) for word, name in chosen if is_its_own(word)]


def _frequent(rows: pd.DataFrame) -> dict[str, str]:
    """Plain words with their usual spelling, from the most frequent; plurals join their singular."""
    written = Counter(
        word
        for text in rows["description"].tail(_SAMPLE)
        for word in sorted(set(re.findall(r"[^\W\d_]{4,}", text.lower())))
    )
    plain = dict(zip(written, plain_text(pd.Series(list(written), dtype="str")), strict=True))
    known = set(plain.values())
    spellings: dict[str, Counter[str]] = defaultdict(Counter)
    for word, count in written.items():
        singular = plain[word].removesuffix("s")
        spellings[singular if singular in known else plain[word]][word] += count
    ranked = sorted(spellings.items(), key=lambda each: -each[1].total())
    template = max(0.7 * min(len(rows), _SAMPLE), _SHORT_LOG)  # a word in most rows tells none apart
    return {
        word: found.most_common(1)[0][0]
        for word, found in ranked
        if _FEWEST_ROWS <= found.total() <= template
    }


def _is_common(word: str) -> bool:
    words = _words()
    return (
        word in words["common"]
        or word.startswith(tuple(words["action_stems"]))
        or word.endswith(("ed", "ing", "ly"))
    )
