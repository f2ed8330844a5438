"""Finding the log among titles, totals and other sheets."""

from datetime import date

import pytest

from core.messages import FiaboError
from core.reading import CellFix, ReadOptions, read_log
from core.reading.sheets import layout_of
from tests.core.reading.files import column, read, reasons, said, source, workbook

HEADER = ["Machine", "Date", "Downtime (h)"]
MARCH = [HEADER, ["A", date(2025, 3, 4), 2], ["B", date(2025, 3, 5), 3]]


def test_titles_totals_and_repeated_headers_are_not_rows():
    log = read("""
        Breakdown report;;
        Site:;Lyon;
        Printed:;01/04/2025;
        Machine;Date;Downtime (h)
        A;2025-03-04;2
        A Total;;2

        Machine;Date;Downtime (h)
        B;2025-03-05;3
        B;;
        ;;5
        Printed by the planning office;;
    """)
    assert (log.rows, column(log, "row"), list(reasons(log))) == (3, [5, 9], [10])


def test_a_header_on_two_lines():
    log = read("Machine;Start;;End;\n;Date;Time;Date;Time\nA;2025-03-04;22:00;2025-03-05;01:00")
    assert (column(log, "down_start"), column(log, "down_end")) == (
        ["2025-03-04 22:00"],
        ["2025-03-05 01:00"],
    )


def test_units_under_the_header():
    assert column(read("Machine;Date;Downtime\n;;[min]\nA;2025-03-04;6"), "downtime") == [0.1]


def test_a_report_grouped_under_each_machine():
    log = read("""
        Date;Fault;Downtime (h)
        Machine: Press 2;;
        2025-03-04;Jam;2
        2025-03-05;Leak;1
        Machine: Oven;;
        2025-03-06;Door;3
    """)
    assert column(log, "asset") == ["Press 2", "Press 2", "Oven"]


def test_sheets_with_other_columns_continue_the_log():
    april = [["Équipement", "Date panne", "Arrêt (min)"], ["a", date(2025, 4, 4), 90]]
    opened = source(workbook({"March": MARCH, "April": april}))
    log = read_log(opened)
    assert column(log, "downtime") == [2, 3, 1.5]
    assert column(log, "sheet") == ["March", "March", "April"]
    assert log.cells(log.interventions)["Arrêt (min)"].tolist() == ["", "", "90"]
    assert read_log(opened, log.reading).interventions.equals(log.interventions)


def test_a_confirmed_reading_does_not_join_the_columns_of_different_sheets():
    march = [[*row, text] for row, text in zip(MARCH, ["Désignation", "Jam", "Leak"], strict=True)]
    april = [["Désignation", *HEADER[1:]], ["C", date(2025, 4, 4), 1]]
    opened = source(workbook({"March": march, "April": april}))
    assert column(read_log(opened, read_log(opened).reading), "asset") == ["A", "B", "C"]


def test_pivots_plans_copies_and_hidden_sheets_are_left_out():
    others = {
        "Pivot": [["Machine", "Date", "Sum of Downtime"], *([name, date(2025, 3, 1), 9] for name in "ABCD")],
        "Plan": [["Machine", "Due date"], *([name, date(2026, 1, 1)] for name in "ABCD")],
        "Copy": [["Machine", "Date", "Durée"], MARCH[1]],
        "Old": [HEADER, ["Z", date(2020, 1, 1), 1]],
    }
    log = read(workbook({"Pivot": [], **others, "Log": MARCH}, hidden=["Old"]))
    assert log.reading.sheets == ("Log",)
    assert said(log, *others)


def test_the_user_chooses_sheets():
    book = workbook({"March": MARCH, "April": [HEADER, ["C", date(2025, 4, 4), 1]]})
    assert column(read(book, sheets=("april",)), "asset") == ["C"]
    with pytest.raises(FiaboError, match="March, April"):
        read(book, sheets=("May",))


@pytest.mark.parametrize(
    ("names", "assets"), [(["Press", "Oven"], ["Press", "Oven"]), (["Mars", "Avril"], ["log"] * 2)]
)
def test_a_sheet_per_machine(names, assets):
    sheets = {name: [HEADER[1:], row[1:]] for name, row in zip(names, MARCH[1:], strict=True)}
    assert column(read(workbook(sheets)), "asset") == assets


def test_a_row_set_aside_is_corrected_in_place():
    rows = "Machine,Date\nA,2025-03-04\nB,2025-02-30"
    log = read(rows, cell_fixes=(CellFix("", 3, "Date", "2025-02-28"),))
    assert column(log, "down_start") == ["2025-03-04 00:00", "2025-02-28 00:00"]


def test_the_layout_follows_the_headers_alone():
    layout = layout_of(source("Machine,Date\nA,2025-03-04"))
    assert layout_of(source("Week 12\nDATE;machine\n20/03/2025;B"), ReadOptions()) == layout
    assert layout_of(source("Machine,Date,Cause\nA,2025-03-04,x")) != layout


def test_progress_rises_to_one():
    steps = []
    read_log(source(workbook({"Log": MARCH})), progress=steps.append)
    assert steps == sorted(steps)
    assert steps[-1] == 1


def test_a_sheet_that_repeats_another_in_other_spellings_is_left_out():
    log = [["Machine", "Date", "Cause"], *(["A", f"2025-03-{day}", "Jam"] for day in (13, 14, 15))]
    copy = [["Asset", "Day", "Reason"], *(["A", f"{day}/3/2025", "Jam"] for day in (13, 14))]
    assert len(read(workbook({"Log": log, "Copy": copy})).interventions) == 3


def test_a_header_may_go_on_with_the_users_own_workings():
    log = read("""
        Machine;Date;Downtime (h);Cause;4;5;6;2025-01-01
        A;2025-03-04;2;Wear;0;0;0;
        B;2025-03-05;3;Dirt;0;1;0;
    """)
    assert (column(log, "asset"), column(log, "downtime")) == (["A", "B"], [2, 3])


@pytest.mark.parametrize(("clock", "count"), [("14:00", 6), ("08:00", 3)])
def test_a_sheet_on_the_same_days_is_a_copy_only_at_the_same_times(clock, count):
    header, days = ["Start date", "Start time", "Downtime (h)"], [f"2025-03-{day}" for day in (13, 14, 15)]
    sheets = {
        "Mechanical": [[*header, "Cause"], *([day, "08:00", 1, "Belt"] for day in days)],
        "Electrical": [header, *([day, clock, 1] for day in days)],
    }
    assert len(read(workbook(sheets), "log.xlsx").interventions) == count


@pytest.mark.parametrize("place", range(4))
def test_a_header_that_comes_again_with_one_more_column_moves_the_rows_below_it(place):
    def line(cells, more):
        return [*cells[:place], more, *cells[place:]]

    header = ["Date", "Machine", "Downtime (h)"]
    later = [line(header, "Crew"), line(["2025-04-13", "B", 2], "Blue"), line(["2025-04-14", "A", 3], "Red")]
    log = read(workbook({"Log": [header, ["2025-03-13", "A", 1], *later]}), "log.xlsx")
    assert column(log, "asset") == ["A", "B", "A"]
    assert column(log, "downtime") == [1, 2, 3]
    assert column(log, "row") == [2, 4, 5]


def test_a_header_that_comes_again_with_one_name_changed_moves_nothing():
    log = read("""
        Date;Machine;Downtime (h);Cause
        2025-03-13;A;1;Wear
        Date;Equipment;Downtime (h);Cause
        2025-04-13;B;2;Jam
    """)
    assert column(log, "asset") == ["A", "B"]
