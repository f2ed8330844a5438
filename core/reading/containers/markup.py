"""Tables in HTML, in a web archive (MHTML) or in Excel's 2003 XML: what many systems name `.xls`."""

import email
import re
from dataclasses import dataclass, field
from html.parser import HTMLParser

from core.messages import FiaboError, message
from core.reading.containers.encoding import to_utf8
from core.reading.containers.limits import MAX_COLUMNS, MAX_ROWS, MAX_WORKBOOK_CELLS, check_grid
from core.reading.containers.sheet import Sheet, columns_of_rows, grid_of_columns

_MARKUP = re.compile(rb"\s*<(?:[!?]|(?:html|head|meta|body|table|div|style|link|h\d|p|workbook)\b)", re.I)
_ARCHIVE = re.compile(rb"\s*(?:[\w-]+:.*\r?\n(?:[ \t].*\n)*){0,12}?MIME-Version:", re.I)
_ROW_TAGS = ("tr", "row")
_CELL_TAGS = ("td", "th", "cell")
_UNSEEN_TAGS = ("script", "style", "comment")


def is_markup(data: bytes) -> bool:
    return bool(_MARKUP.match(data[:2000]))


def is_web_archive(data: bytes) -> bool:
    return bool(_ARCHIVE.match(data[:2000]))


def read_web_archive(data: bytes) -> list[Sheet]:
    pages = (part for part in email.message_from_bytes(data).walk() if part.get_content_type() == "text/html")
    contents = (page.get_payload(decode=True) for page in pages)
    return read_markup(b"".join(to_utf8(content)[0] for content in contents if isinstance(content, bytes)))


def read_markup(data: bytes) -> list[Sheet]:
    """One sheet per table. `data` is UTF-8."""
    parser = _TableParser()
    parser.feed(data.decode())
    if parser.open_tables:
        raise FiaboError(
            message("The file is damaged, cut short or not a workbook. Export or download it again.")
        )
    tables = [table for table in parser.tables if any(table.rows)]
    if not tables:
        raise FiaboError(message("This web page holds no table. Export the log as Excel or CSV."))
    return [
        Sheet(
            table.name or (str(number) if len(tables) > 1 else ""),
            grid_of_columns(columns_of_rows(table.rows)),
            typed=bool(table.name),
        )
        for number, table in enumerate(tables, 1)
    ]


@dataclass
class _Table:
    name: str
    rows: list[list[str]] = field(default_factory=list)
    # By column: the last row that a merged cell reaches, and its text.
    merged: dict[int, tuple[int, str]] = field(default_factory=dict)
    cell: list[str] | None = None
    cell_span: tuple[int, int] = (1, 1)

    def start_row(self, number: int) -> None:
        self.end_row()
        self.rows.extend([] for _ in range(max(1, number - len(self.rows))))

    def start_cell(self, column: int, span: tuple[int, int]) -> None:
        self.end_cell()
        if not self.rows:
            self.rows.append([])
        self._skip_to(column - 1)
        self.cell, self.cell_span = [], span

    def end_cell(self) -> None:
        if self.cell is not None:
            text, row = " ".join("".join(self.cell).split()), self.rows[-1]
            down, across = self.cell_span
            for part in [text] + [""] * (across - 1):
                if down > 1:
                    self.merged[len(row)] = (len(self.rows) + down - 1, part)
                row.append(part)
            self.cell = None

    def end_row(self) -> None:
        self.end_cell()
        if self.rows:
            self._skip_to(0)

    def _skip_to(self, column: int) -> None:
        """Pass the empty cells before `column`, and those that a cell above reaches into."""
        row = self.rows[-1]
        while True:
            last_row, text = self.merged.get(len(row), (0, ""))
            covered = last_row >= len(self.rows)
            if not covered and len(row) >= column:
                return
            row.append(text if covered else "")


class _TableParser(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.tables: list[_Table] = []
        self.open_tables: list[_Table] = []
        self._sheet_name = ""
        self._unseen = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        tag = tag.removeprefix("ss:")
        given = {name.removeprefix("ss:"): value or "" for name, value in attrs}

        def count(name: str, limit: int) -> int:
            return min(int(given[name][:9]), limit) if given.get(name, "").isdecimal() else 0

        if tag in _UNSEEN_TAGS:
            self._unseen = True
        elif tag == "worksheet":
            self._sheet_name = given.get("name", "")
        elif tag == "table":
            self.tables.append(_Table(self._sheet_name))
            self.open_tables.append(self.tables[-1])
        elif self.open_tables and tag in _ROW_TAGS:
            table = self.open_tables[-1]
            check_grid(len(table.rows), len(table.rows[-1]) if table.rows else 0, MAX_WORKBOOK_CELLS)
            table.start_row(count("index", MAX_ROWS))
        elif self.open_tables and tag in _CELL_TAGS:
            down = count("rowspan", MAX_ROWS) or count("mergedown", MAX_ROWS) + 1
            across = count("colspan", 100) or count("mergeacross", 100) + 1
            self.open_tables[-1].start_cell(count("index", MAX_COLUMNS), (down, across))
        elif tag in ("br", "p", "div"):
            self.handle_data(" ")

    def handle_endtag(self, tag: str) -> None:
        tag = tag.removeprefix("ss:")
        if tag in _UNSEEN_TAGS:
            self._unseen = False
        elif self.open_tables and tag in _CELL_TAGS:
            self.open_tables[-1].end_cell()
        elif self.open_tables and tag == "table":
            self.open_tables.pop().end_row()

    def handle_data(self, data: str) -> None:
        if self.open_tables and not self._unseen and (cell := self.open_tables[-1].cell) is not None:
            cell.append(data)
