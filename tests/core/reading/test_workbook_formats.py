"""One made-up log, written by SheetJS in the formats that XlsxWriter cannot write.

It has a title, starts in column B, merges its first two assets, and is followed by a hidden sheet.
"""

from pathlib import Path

import pytest

from tests.core.reading.files import column, read, reasons, said

WORKBOOKS = Path(__file__).with_name("workbooks")


@pytest.mark.parametrize("name", ["log.xls", "log-1904.xls", "log.xlsm"])
def test_typed_and_merged_cells(name):
    log = read((WORKBOOKS / name).read_bytes(), name)
    assert column(log, "asset") == ["Étuve n°1", "Étuve n°1", "007"]
    assert column(log, "down_start") == ["2025-03-04 08:15", "2025-03-05 00:00", "2025-03-06 23:30"]
    assert column(log, "downtime") == [2.5, 26, 0.75]
    assert column(log, "cost") == [1250.5, 80, 0]
    assert column(log, "kind") == ["corrective", "corrective", "preventive"]
    assert said(log, "left out", "Brouillon")


def test_a_binary_workbook_sets_aside_the_row_under_a_merged_cell():
    log = read((WORKBOOKS / "log.xlsb").read_bytes(), "log.xlsb")
    assert column(log, "down_start") == ["2025-03-04 08:15", "2025-03-06 23:30"]
    assert column(log, "downtime") == [2.5, 0.75]
    assert "names no asset" in reasons(log)[5]
