"""Text in any encoding, turned into UTF-8."""

import codecs
import re
from itertools import pairwise

from core.messages import FiaboError, Message, message

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAMPLE_BYTES = 200_000
_WESTERN_PAGES = ("cp1252", "cp850", "mac_roman")
_WESTERN_SIGNS = frozenset("éèêàâçùûîïôëäöüßñáíóúãõìòåøæœÉÈÀÇÄÖÜÑÁÍÓÚÃÕÊÔ°ºª€£’–«»µ²\u00a0")
_WORD_WITH_ACCENT = re.compile(rb"[A-Za-z]{0,20}[\x80-\xff][A-Za-z\x80-\xff]{0,40}")
_UTF8_LETTER = re.compile(rb"[\xc2-\xc5][\x80-\xbf]|\xe2[\x80-\xbf]{2}")
_STRAY_BYTES = re.compile("[\udc80-\udcff]+")
_CONTROL = re.compile(rb"[\x00-\x08\x0e-\x19\x1c-\x1e]")


def to_utf8(data: bytes) -> tuple[bytes, list[Message]]:
    """The text as UTF-8 with no byte-order mark, and what had to be assumed."""
    if wide := _wide_encoding(data):
        data = data.decode(wide, errors="replace").encode()
    data = data.removeprefix(codecs.BOM_UTF8).rstrip(b"\x00\x1a")
    head = data[:_SAMPLE_BYTES]
    if len(_CONTROL.findall(head)) > 2 + len(head) / 50:
        raise FiaboError(
            message("This file is neither a spreadsheet nor text. Export the log as Excel or CSV.")
        )
    if data.isascii():
        return data, []
    try:
        text = data.decode()
    except UnicodeDecodeError:
        return _from_legacy(data)
    return _undo_second_encoding(text) or data, []


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:2000]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4 and min(even, odd) < len(head) / 20:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _undo_second_encoding(text: str) -> bytes | None:
    """UTF-8 that was opened as Windows-1252 and saved again spells é as Ã©."""
    if "Ã" not in text[:_SAMPLE_BYTES]:
        return None
    try:
        return text.encode("cp1252").decode().encode()
    except UnicodeError:
        return None


def _from_legacy(data: bytes) -> tuple[bytes, list[Message]]:
    words = b" ".join(_WORD_WITH_ACCENT.findall(data[:_SAMPLE_BYTES]))
    high_bytes = sum(byte > 127 for byte in words)
    if 4 * len(_UTF8_LETTER.findall(words)) > high_bytes:
        # Two exports pasted together.
        return _STRAY_BYTES.sub(_as_cp1252, data.decode(errors="surrogateescape")).encode(), []
    plausible = {
        page: sum(sign in _WESTERN_SIGNS for sign in words.decode(page, errors="replace"))
        for page in _WESTERN_PAGES
    }
    page = max(
        plausible, key=lambda page: plausible[page] + _naturalness(words.decode(page, errors="replace"))
    )
    another_script = high_bytes > 0.6 * len(words)
    if high_bytes > 20 and (another_script or plausible[page] < 0.8 * high_bytes):
        page = _detected_page(data) or page
    notice = message(
        "The text was read as {encoding}. If accents look wrong, save the file as CSV UTF-8.", encoding=page
    )
    return data.decode(page, errors="replace").encode(), [] if page == "cp1252" else [notice]


def _naturalness(words: str) -> int:
    """The wrong code page gives rare accents, and capitals in the middle of words."""
    capitals_inside = sum(a.islower() and b.isupper() for a, b in pairwise(words))
    return sum(map(words.count, "éèàüöäçãóÉ°")) - 2 * capitals_inside


def _as_cp1252(stray: re.Match[str]) -> str:
    return stray[0].encode(errors="surrogateescape").decode("cp1252", errors="replace")


def _detected_page(data: bytes) -> str | None:
    # Slow to import, seldom needed, and unreliable on the few accents of a French log.
    from charset_normalizer import from_bytes

    lines = data[:_SAMPLE_BYTES].splitlines()
    best = from_bytes(b"\n".join(line for line in lines[:-1] or lines if not line.isascii())).best()
    return best.encoding if best and not best.encoding.startswith("utf") else None
