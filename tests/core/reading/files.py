"""Small files for the reading tests."""

import io
from datetime import date, datetime, time, timedelta
from pathlib import Path

import pandas as pd
import xlsxwriter

from core.reading import ReadOptions, open_source, read_log

CASES = Path(__file__).parents[2] / "cases"
_FORMATS = {datetime: "dd/mm/yyyy hh:mm", date: "dd/mm/yyyy", time: "hh:mm", timedelta: "[h]:mm"}


def source(content, name="log.csv"):
    """From bytes, or from text whose lines may be indented."""
    if isinstance(content, str):
        content = "".join(line.strip(" ") + "\n" for line in content.strip().splitlines()).encode()
    return open_source(content, name)


def read(content, name="log.csv", **options):
    return read_log(source(content, name), ReadOptions(**options))


def workbook(sheets, hidden=()):
    """An xlsx file from rows by sheet name."""
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        formats = {kind: book.add_format({"num_format": code}) for kind, code in _FORMATS.items()}
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                for column, cell in enumerate(row):
                    sheet.write(number, column, cell, formats.get(type(cell)))
            if name in hidden:
                sheet.hide()
    return file.getvalue()


def column(log, field):
    """A field as plain values: times as text to the minute, None where missing."""
    values = log.interventions[field]
    if values.dtype.kind == "M":
        values = values.dt.strftime("%Y-%m-%d %H:%M")
    return [None if pd.isna(value) else value for value in values.tolist()]


def said(log, *words):
    """Whether one notice holds all these words."""
    return any(all(word in str(notice) for word in words) for notice in log.notices)


def reasons(log):
    return dict(zip(log.set_aside["row"], map(str, log.set_aside["reason"]), strict=True))
