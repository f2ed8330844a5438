"""Reading a million cells with a few regular expressions.

A cell's shape is its text with every digit turned into 9. A column has few shapes, so each is
matched once in Python, and the digits of all its cells are then picked out by position.
"""

from collections.abc import Iterator
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from core.reading.vocabulary import fold

Span = tuple[int, int]
Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]
Rows = NDArray[np.intp]

_TO_NINES = bytes.maketrans(b"012345678", b"9" * 9)
_LONGEST = 80
# Full-width, Arabic and Persian digits, and the Arabic decimal mark.
_TO_PLAIN_DIGITS = {ord(zero) + n: str(n) for zero in "\uff10\u0660\u06f0" for n in range(10)} | {0x66B: "."}
_OTHER_DIGIT = f"[{''.join(map(chr, _TO_PLAIN_DIGITS))}]"
# The cells of a shape come in blocks that the processor's cache holds, since each digit is one pass.
_ROWS_IN_CACHE = 32_768


class Shape:
    """The cells of a column that differ only in their digits. `text` is lower case, without accents."""

    def __init__(self, written: str, rows: Rows, data: NDArray[np.uint8], offsets: NDArray[np.int64]) -> None:
        self._written, self._data, self._offsets = written, data, offsets
        self.rows = rows
        folded = fold(written[:_LONGEST])
        # Folding turns some signs, such as ½, into digits that the cell's bytes do not hold.
        faithful = len(written) <= _LONGEST and sum(map(str.isdigit, folded)) == written.count("9")
        self.text = folded if faithful else "\ufffd"

    @cached_property
    def _bytes(self) -> NDArray[np.uint8]:
        """A row of bytes for each cell, picked whole from all the runs of bytes of that length."""
        length = len(self._written.encode())
        runs = sliding_window_view(self._data, length).view(f"V{length}")[:, 0]
        return runs[self._offsets[self.rows]].view(np.uint8).reshape(-1, length)

    @cached_property
    def _digit_places(self) -> list[int]:
        return [place for place, byte in enumerate(self._written.encode()) if byte == ord("9")]

    def whole(self, span: Span) -> Floats:
        """The number that the digits within a span of `text` spell in each cell; 0 if there are none."""
        first, last = (self.text.count("9", 0, max(end, 0)) for end in span)
        number: NDArray[Any] = np.zeros(len(self.rows), np.int32 if last - first < 10 else np.float64)
        for place in self._digit_places[first:last]:
            number *= 10
            number += self._bytes[:, place] - ord("0")
        return number.astype(np.float64, copy=False)

    def decimal(self, span: Span, marks: str = ".,") -> Floats:
        """Likewise, with a decimal part after the last of `marks`."""
        mark = max((self.text.rfind(sign, *span) for sign in marks), default=-1)
        return self.whole(span) / 10.0 ** (self.text.count("9", mark, span[1]) if mark >= 0 else 0)


def shapes(cells: pd.Series) -> Iterator[Shape]:
    if cells.empty:
        return
    column = pa.chunked_array(pa.array(cells, pa.large_string())).combine_chunks()
    _, offset_buffer, data_buffer = column.buffers()
    offsets = np.frombuffer(offset_buffer, np.int64)[column.offset : column.offset + len(column) + 1]
    data = data_buffer.to_pybytes() if data_buffer else b""
    masked = pa.LargeStringArray.from_buffers(
        len(column), pa.py_buffer(offsets), pa.py_buffer(data.translate(_TO_NINES))
    ).dictionary_encode()
    if pc.any(pc.match_substring_regex(masked.dictionary, _OTHER_DIGIT)).as_py():
        yield from shapes(cells.str.translate(_TO_PLAIN_DIGITS))
        return
    codes = masked.indices.to_numpy().astype(np.min_scalar_type(len(masked.dictionary)))
    digits = np.frombuffer(data, np.uint8)
    order = np.argsort(codes, kind="stable")
    ends = np.bincount(codes).cumsum()
    for written, start, end in zip(masked.dictionary.to_pylist(), [0, *ends[:-1]], ends, strict=True):
        for first in range(start, end, _ROWS_IN_CACHE):
            yield Shape(written, order[first : min(end, first + _ROWS_IN_CACHE)], digits, offsets)
