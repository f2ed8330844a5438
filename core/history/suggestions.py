"""Rules that the log's own words suggest. None is applied until the user adds it."""

import re
import tomllib
from collections import Counter, defaultdict
from functools import cache
from pathlib import Path

import pandas as pd

from core.history.rules import Condition, Rule, plain_text

_SAMPLE = 20_000
_FEWEST_ROWS = 3


@cache
def _words() -> dict[str, frozenset[str]]:
    table = tomllib.loads(Path(__file__).with_name("words.toml").read_text(encoding="utf-8"))
    return {name: frozenset(text.split()) for name, text in table.items()}


def suggest_rules(rows: pd.DataFrame, most: int = 12) -> list[tuple[Rule, int]]:
    """Rules for failures that are not yet classed, each with how many of those it would touch; most first."""
    described = (rows["kind"] == "corrective") & ~rows["extrinsic"] & rows["description"].notna()
    failures = rows.loc[described, ["description", "component"]]
    unclassed = failures[failures["component"].isna()]
    outside = _words()["outside_cause"]
    wanted: list[tuple[pd.DataFrame, str, str, str | bool]] = [
        (failures, "extrinsic", word, True) for word in _frequent(failures) if word in outside
    ]
    wanted += [
        (unclassed, "component", word, spelling.capitalize())
        for word, spelling in _frequent(unclassed).items()
        if word not in outside
    ][:most]
    rules = [
        (among, Rule((Condition("description", "contains", word),), field, value))
        for among, field, word, value in wanted
    ]
    return sorted(
        ((rule, int(rule.touches(among).sum())) for among, rule in rules), key=lambda each: -each[1]
    )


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
    return {
        word: found.most_common(1)[0][0]
        for word, found in ranked
        if found.total() >= _FEWEST_ROWS and not _is_common(word)
    }


def _is_common(word: str) -> bool:
    words = _words()
    return word in words["common"] or word.startswith(tuple(words["action_stems"]))
