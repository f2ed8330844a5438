"""Which lines of a sheet are its header. It may take two, and come again further down."""

import re
from collections import Counter
from itertools import pairwise, takewhile

import numpy as np

from core.reading.cells.durations import unit_named
from core.reading.vocabulary import fold
from core.reading.vocabulary.headers import header_key, ideas_of

_VALUE = re.compile(r"[-+(]?[\d\s.,:/hT+-]*\d[\d\s.,:/hT+)-]*(?:[AP]M|Z)?")
DATE = re.compile(r"\d{1,4}[-/.]\d{1,2}[-/.]\d{2,4}")
_FEWEST_NAMES = 3


def is_unnamed(column: str) -> bool:
    return bool(re.fullmatch(r"Column \d+", column))


def find_header(head: list[list[str]]) -> tuple[list[int], list[str]]:
    """Which of the first lines make the header, and the names that they give."""
    scores = [_header_score(line) for line in head]
    best = int(np.argmax(scores))
    width = np.median([sum(map(bool, line)) for line in head[best:]])
    # A line of data can be richer in known words than the header above it.
    best = next((at for at in range(best) if _is_plain_header(head[at], width, scores[at])), best)
    above_data = (at for at in range(best) if any(map(_is_value, head[at + 1])))
    best = next((at for at in above_data if has_other_columns(head[at], head[best])), best)
    if scores[best] <= 0 or any(map(DATE.match, head[best])):
        return _header_beside_workings(head)
    if best + 1 < len(head) and _is_line_of_units(head[best + 1]):
        pairs = zip(head[best], head[best + 1], strict=True)
        return [best, best + 1], [" ".join(f"{name} {unit}".split()) for name, unit in pairs]
    for upper in (best, best - 1):
        if 0 <= upper < len(head) - 1 and (names := _two_line_header(head[upper], head[upper + 1])):
            return [upper, upper + 1], names
    return [best], [" ".join(cell.split()) for cell in head[best]]


def _header_beside_workings(head: list[list[str]]) -> tuple[list[int], list[str]]:
    """A line that starts as a header, above values, and goes on with a user's own dates and numbers."""
    for at, (line, below) in enumerate(pairwise(head)):
        names = list(takewhile(lambda cell: not _is_value(cell), line))
        under_known = [cell for name, cell in zip(names, below, strict=False) if _is_known(name)]
        if len(under_known) >= 4 and sum(map(_is_value, under_known)) >= 2:
            return [at], [" ".join(cell.split()) for cell in line]
    return [], [""] * len(head[0])


def _is_value(cell: str) -> bool:
    return bool(_VALUE.fullmatch(cell) or DATE.match(cell))


def _header_score(line: list[str]) -> float:
    cells = set(line) - {""}
    return sum(-2 if _VALUE.fullmatch(cell) else 1.5 if _is_known(cell) else 0.5 for cell in cells)


def _is_plain_header(line: list[str], width: float, score: float) -> bool:
    filled = len(set(line) - {""})
    return filled >= max(width, 3) and score >= filled and not any(cell.endswith(":") for cell in line)


def _is_line_of_units(line: list[str]) -> bool:
    words = [fold(cell).strip("()[] ") for cell in line if cell]
    return any(map(unit_named, words)) and not any(re.search(r"\d", word) or len(word) > 10 for word in words)


def _is_known(cell: str) -> bool:
    return len(cell) < 60 and bool(ideas_of(cell))


def _two_line_header(upper: list[str], lower: list[str]) -> list[str] | None:
    """`Start` over `Date` and `Time`. The upper line is used only where the lower one is not enough."""
    if any(map(_is_value, upper + lower)):
        return None
    counts = Counter(lower)
    if min(len(set(filter(_is_known, line))) for line in (upper, lower)) < 2:
        return None
    names, group = [], ""
    for above, below in zip(upper, lower, strict=True):
        group = above or group
        vague = counts[below] > 1 or ideas_of(below) <= {"date", "clock", "duration", "hours", "start", "end"}
        names.append(above if below in ("", above) else f"{group} {below}" if vague else below)
    spans = any(below and not above for above, below in zip(upper, lower, strict=True))
    needed = any(
        above and (below in ("", above) or counts[below] > 1)
        for above, below in zip(upper, lower, strict=True)
    )
    return [" ".join(name.split()) for name in names] if spans and needed else None


def unique_names(names: list[str]) -> list[str]:
    seen: Counter[str] = Counter()
    unique = []
    for name in names:
        candidate = name
        while seen[header_key(candidate)]:
            seen[header_key(name)] += 1
            candidate = f"{name} ({seen[header_key(name)]})"
        seen[header_key(candidate)] = 1
        unique.append(candidate)
    return unique


def has_other_columns(line: list[str], header: list[str]) -> bool:
    """Whether the line holds most of the header's names, but in other places, or among more or fewer."""
    names = {name for name in header if name and not is_unnamed(name)}
    shared = {name for name in names.intersection(line) if not _is_value(name)}
    in_place = {name for name, cell in zip(header, line, strict=True) if name == cell}
    differs = not shared <= in_place or len(set(line) - {""}) != len(names)
    return differs and len(shared) >= max(0.6 * len(names), _FEWEST_NAMES)
