"""The words that logs use, kept as data in the TOML files beside this one."""

import re
import tomllib
import unicodedata
from functools import lru_cache
from importlib.resources import files
from typing import Any

_PLAIN_SIGNS = str.maketrans({"ß": "ss", "œ": "oe", "−": "-", "–": "-", "—": "-", "º": "°"})
_PLANNED_WORK = re.compile(
    r"pm|(?:\w+ )?pr[ae]vent\w+(?: \w+)?"
    r"|(?:planned|scheduled) (?:maintenance|down|downtime|stop|outage|shutdown)"
    r"|(?:arret|maintenance) (?:planifie|programme)e?"
)


def load(name: str) -> dict[str, Any]:
    return tomllib.loads(files(__name__).joinpath(f"{name}.toml").read_text(encoding="utf-8"))


VALUES = load("values")
_NOT_DENIED = "".join(rf"(?<!\b{word} )" for word in VALUES["denials"])
_NOTHING = frozenset(VALUES["nothing"]) | {"na"}


@lru_cache(maxsize=20_000)
def fold(text: str) -> str:
    """Lower case, without accents, with single plain spaces."""
    if not text.isascii():
        letters = unicodedata.normalize("NFKD", text.lower().translate(_PLAIN_SIGNS))
        text = "".join(sign for sign in letters if unicodedata.category(sign) not in ("Mn", "Cf"))
    return " ".join(text.lower().split())


def is_nothing(folded: str) -> bool:
    return folded in _NOTHING


class Lexicon:
    """Sorts values by the words they hold. The first entry that matches wins.

    An entry has a `means`, and `words` found anywhere or `codes` that are the whole value or lead it.
    A final * stands for any ending. A word that is denied, as in `Non-repair`, does not count.
    """

    def __init__(self, entries: list[dict[str, Any]]) -> None:
        self._patterns = [(entry["means"], self._pattern(entry)) for entry in entries]

    @staticmethod
    def _pattern(entry: dict[str, Any]) -> re.Pattern[str]:
        words, codes = (
            "|".join(entry.get(part, ["(?!)"])).replace("*", "[a-z]*") for part in ("words", "codes")
        )
        return re.compile(rf"\b{_NOT_DENIED}(?:{words})\b|^(?:{codes})(?:$| (?!\d))")

    def meanings(self, value: str) -> list[str]:
        words = " ".join(re.findall("[a-z0-9]+", fold(value)))
        return [means for means, pattern in self._patterns if pattern.search(words)]

    def wholly(self, value: str) -> str | None:
        """The meaning of a value that is one of the phrases, and nothing more."""
        words = " ".join(re.findall("[a-z0-9]+", fold(value)))
        return next((means for means, pattern in self._patterns if pattern.fullmatch(words)), None)

    def meaning(self, value: str) -> str | None:
        return next(iter(self.meanings(value)), None)


KINDS = Lexicon(VALUES["kinds"])
STATUSES = Lexicon(VALUES["statuses"])
CONDITIONS = Lexicon(VALUES["conditions"])
ONSETS = Lexicon(VALUES["onsets"])
LEVELS = Lexicon(VALUES["levels"])
CRITICALITIES = Lexicon(VALUES["criticalities"])


def is_plainly_preventive(value: str) -> bool:
    """`Lubrication` may name a fault as well as a round; these values name nothing but planned work."""
    return bool(_PLANNED_WORK.fullmatch(fold(value).replace("_", " ")))


def is_plainly_corrective(value: str) -> bool:
    """`Damage` or `M2` may name anything; these values name nothing but breakdowns."""
    return bool(re.fullmatch(r"b/?d|break ?down|correc?ti[fv]\w*|curati[fv]\w*|depannage", fold(value)))


def is_other_department(value: str) -> bool:
    return fold(value).rstrip(".") in VALUES["departments"]


def is_maintenance(folded: str) -> bool:
    """Whether this is the name of the maintenance department."""
    return bool(
        re.fullmatch(
            r"maint(?:enance|\.)?|mtce|entretien|instandhaltung|mantenimiento|manutencao|manutenzione", folded
        )
    )
