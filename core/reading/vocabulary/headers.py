"""What a header says: its words, the ideas behind them, and how well they name each role."""

import re
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any

from rapidfuzz import process
from rapidfuzz.distance import OSA

from core.reading.vocabulary import fold, load

_CAMEL = re.compile(r"(?<=[a-zà-ÿ])(?=[A-ZÀ-Þ])|(?<=[A-Z])(?=[A-Z][a-z]{2})")
# The d of "durée d’arrêt" is not days, whatever stands for the apostrophe.
_ELISION = re.compile(r"(?<![a-z])[dl]['’‘ʼ`]|(?<=[a-z]{2}[ _])[dl][ _](?=[aeiouh][a-z]{2})")
_SIGNS = {"#": " no ", "°": " ", "%": " percent ", "€": " eur ", "$": " eur ", "£": " eur ", "?": " yn "}
_DATE_FORMAT = re.compile(r"(?<![a-z])(?:(?:d{1,2}|jj|tt|gg|m{1,3}|[yaj]{4}|yy|aa)(?:[-/.]|(?![a-z]))){3}")
_CLOCK_FORMAT = re.compile(r"(?<![a-z])hh?(?:24)?:(?:mm|mi|mn)(?::ss)?(?![a-z])")
OF_AN_INSTANT = frozenset({"start", "end", "restart", "came_in", "went_out"})
_OF_PLANNING = frozenset({"planned", "scheduled", "unplanned", "stop", "duration"})
_LONGEST_PHRASE = 4
# What a word costs a match when the role does not account for it.
_OTHER_IDEA_COST = 22
_UNKNOWN_WORD_COST = 10
# These rule a role out even inside a word that names it, such as ESTDUR or Eckstart.
_DECISIVE = frozenset({"planned", "labour", "record_key"})

Ideas = frozenset[str]


def _ideas_by_word() -> dict[str, Ideas]:
    ideas: dict[str, Ideas] = {}
    for idea, words in load("words").items():
        for word in words.split():
            ideas[word] = ideas.get(word, frozenset()) | {idea}
    return ideas


_IDEAS = _ideas_by_word()
_LONG_WORDS = [word for word in _IDEAS if len(word) >= 7]


@dataclass(frozen=True)
class ColumnRole:
    """What a column can be. The keys are explained in roles.toml."""

    name: str
    holds: str
    names: dict[Ideas, int]
    allows: Ideas
    never: Ideas

    def score(self, header: str) -> int:
        """From 0, for a header that does not name this role, to 100."""
        # A role with no names, such as the asset's name beside its code, is told by the other columns alone.
        is_field = self.names and ("_" in self.name or self.name == "kind")
        if is_field and header_key(header) == header_key(self.name):
            return 100
        words, ideas = words_of(header), ideas_of(header)
        best = 0
        for name, score in self.names.items():
            if name <= ideas:
                spare = [word for word in words if not word & (name | self.allows)]
                if not self.never & (ideas & _DECISIVE - name).union(*spare):
                    cost = sum(_OTHER_IDEA_COST if word else _UNKNOWN_WORD_COST for word in spare)
                    best = max(best, score - cost)
        return best


@cache
def roles(file: str) -> dict[str, ColumnRole]:
    entries: dict[str, Any] = load(file)
    shared = entries.pop("shared", {})

    def ideas(entry: dict[str, Any], key: str) -> Ideas:
        return frozenset(f"{entry.get(key, '')} {shared.get(entry['holds'], {}).get(key, '')}".split())

    return {
        name: ColumnRole(
            name,
            entry["holds"],
            {frozenset(words.split()): score for words, score in entry.get("names", {}).items()},
            ideas(entry, "allows"),
            ideas(entry, "never"),
        )
        for name, entry in entries.items()
    }


@lru_cache(maxsize=10_000)
def header_key(header: str) -> str:
    """What the spellings of one header share."""
    return re.sub(r"[\W_]+", "", fold(header)) or header


@lru_cache(maxsize=10_000)
def ideas_of(header: str) -> Ideas:
    return frozenset().union(*words_of(header))


@lru_cache(maxsize=10_000)
def words_of(header: str) -> tuple[Ideas, ...]:
    """The ideas of each word or set phrase; none for a word that is not known."""
    text = _DATE_FORMAT.sub(" date ", fold(_CAMEL.sub(" ", header[:120])))
    # After "End" or "Time", hh:mm says how the time of day is written. After "Downtime", it is the unit.
    if (rest := _CLOCK_FORMAT.sub(" ", text)) != text and _names_an_instant(rest):
        text = rest
    text = re.sub(r"\bn ?°|^n\b(?!/)", " no ", _ELISION.sub(" ", text))
    for sign, word in _SIGNS.items():
        text = text.replace(sign, word)
    tokens = re.findall(r"[^\W\d_]+", text)
    words: list[Ideas] = []
    while tokens:
        lengths = range(min(len(tokens), _LONGEST_PHRASE), 1, -1)
        length = next((n for n in lengths if "_".join(tokens[:n]) in _IDEAS), 1)
        words += _look_up("_".join(tokens[:length]))
        del tokens[:length]
    return tuple(word for word in words if word != {"filler"})


def only_says_planned(kind: str) -> bool:
    """`Unplanned stop` says whether the work was planned, and nothing of what it was."""
    return bool(ideas := ideas_of(kind)) and ideas <= _OF_PLANNING


def _names_an_instant(header: str) -> bool:
    words = words_of(header)
    return bool(ideas_of(header) & {"date", *OF_AN_INSTANT}) or (len(words) == 1 and "clock" in words[0])


def _look_up(word: str) -> list[Ideas]:
    """The word itself, its singular, the parts of a compound, or what it misspells."""
    for form in (word, word.removesuffix("s")) if len(word) > 3 else (word,):
        if form in _IDEAS:
            return [_IDEAS[form]]
    if parts := _parts(word):
        return parts
    near = len(word) >= 7 and process.extractOne(word, _LONG_WORDS, scorer=OSA.distance, score_cutoff=1)
    return [_IDEAS[near[0]] if near else frozenset()]


@lru_cache(maxsize=10_000)
def _parts(word: str) -> list[Ideas]:
    """Störungsbeginn, or ASSETNUM. Only the last part may be as short as `id`."""
    for cut in range(len(word) - 2, 2, -1):
        head, tail = word[:cut], word[cut:]
        first = _IDEAS.get(head) or _IDEAS.get(head.rstrip("sn"))
        if first and "filler" not in first:
            last = _IDEAS.get(tail) if len(tail) > 2 or tail in ("id", "no", "nr", "dt") else None
            if rest := [last] if last and "filler" not in last else _parts(tail):
                return [first, *rest]
    return []
