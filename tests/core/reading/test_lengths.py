from datetime import date, datetime

import pytest

from core.reading.doubts import doubts_in
from tests.core.reading.files import column, read, said, workbook


def lengths(*cells, header="Downtime (h)", **options):
    rows = (f"A{number};2025-03-14;{cell}" for number, cell in enumerate(cells))
    return read("\n".join([f"Asset;Date;{header}", *rows]), **options)


@pytest.mark.parametrize(
    "cell",
    [
        *("3,5", "3.5", "3h30", "3 H 30", "3:30", "03:30:00", "3 heures 30 min", "3 hours and 30 minutes"),
        *(
            "0 days 03:30:00",
            "210 min",
            "210'",
            "3,5 h",
            "PT3H30M",
            "0d 3h 30m",
            "12600 s",
            "3h30mn",
            "0.03:30:00",
        ),
    ],
)
def test_spellings(cell):
    assert column(lengths(cell), "downtime") == [3.5]


@pytest.mark.parametrize("cell", ["-2", "2-", "4-5h", "2/3 h", "3:75", "2 weeks or so", "1e99", "#REF!"])
def test_a_bad_duration_leaves_its_row_without_a_length(cell):
    log = lengths("1", "2", cell)
    assert column(log, "downtime") == [1, 2, None]
    assert said(log, "Row 4", cell)


def test_placeholders_are_not_stated():
    assert column(lengths("1", "-", "#", "N/A", ""), "downtime") == [1, None, None, None, None]


@pytest.mark.parametrize(
    ("cells", "hours"),
    [
        (["1.234,5", "2.500"], [1234.5, 2500]),
        (["1,234.5", "2,500"], [1234.5, 2500]),
        (["1.25", "2.500"], [1.25, 2.5]),
        (["0,125", "2,500"], [0.125, 2.5]),
        (["1 234,5", "7"], [1234.5, 7]),
    ],
)
def test_plain_numbers_decide_for_the_others(cells, hours):
    assert column(lengths(*cells), "downtime") == hours


def test_a_number_that_reads_two_ways_is_said():
    assert said(lengths("1,250", "2"), "1,250", "two ways")


@pytest.mark.parametrize(
    ("header", "hours"), [("Durée (mn)", 1.5), ("downtime_sec", 0.025), ("Days down", 2160)]
)
def test_the_header_gives_the_unit(header, hours):
    assert column(lengths("90", header=header), "downtime") == [pytest.approx(hours)]


@pytest.mark.parametrize(
    ("cells", "unit"),
    [(["0.5", "2", "6"], "hours"), (["20", "45", "90"], "minutes"), (["0.0868056", "0.0138889"], "days")],
)
def test_bare_numbers_are_no_lengths_until_their_unit_is_given(cells, unit):
    log = lengths(*cells, header="Downtime")
    assert (log.reading.units, set(column(log, "downtime"))) == ({}, {None})
    assert [doubt.options for doubt in doubts_in(log.interventions)] == [{"unit": {"downtime": unit}}]


def test_timestamps_overrule_a_remembered_unit():
    log = read(
        """
        Asset,Start,End,Downtime
        A,2025-03-14 08:00,2025-03-14 09:30,90
        A,2025-03-15 08:00,2025-03-15 08:20,20
        """,
        units={"downtime": "hours"},
    )
    assert column(log, "downtime") == [1.5, pytest.approx(1 / 3)]
    assert said(log, "hours", "minutes")


def test_a_remembered_unit_that_looks_wrong_is_said():
    assert said(
        lengths(*["45", "90", "30"] * 4, header="Downtime", units={"downtime": "hours"}), "do not look like"
    )


def test_each_row_may_state_its_unit():
    log = read("Equipment;Date;Breakdown dur.;Unit\nA;2025-03-14;90;MIN\nA;2025-03-15;2;H")
    assert column(log, "downtime") == [1.5, 2]


def test_hours_and_minutes_in_two_columns_add_up():
    assert column(read("Machine,Date,Hours,Minutes\nA,2025-03-14,2,30"), "downtime") == [2.5]


def test_a_sheet_of_mostly_zeros_is_questioned():
    assert said(lengths("0", "0", "0", "2"), "3 of 4")


def test_minutes_after_the_point():
    log = read("Date;Machine;Début;Fin;Durée\n14/03/2025;A;8.30;9.45;1.15\n15/03/2025;A;14.20;16.50;2.30")
    assert column(log, "down_end") == ["2025-03-14 09:45", "2025-03-15 16:50"]
    assert column(log, "downtime") == pytest.approx([1.25, 2.5])


def test_dates_show_that_a_length_is_in_days():
    log = read("Asset,Start,End,Downtime\nA,2025-03-01,2025-03-04,3\nA,2025-04-01,2025-04-11,10")
    assert column(log, "downtime") == [72, 240]


def test_weeks_are_read_and_ranges_are_no_lengths():
    cells = ["1 week", "2 semaines 3 j", "4-5h", "de 2 à 3 heures", "> 8 h", "2h", "3h", "1h", "1h"]
    log = read("Asset;Date;Downtime\n" + "\n".join(f"A{n};2025-03-14;{cell}" for n, cell in enumerate(cells)))
    assert column(log, "downtime") == [168, 408, None, None, None, 2, 3, 1, 1]
    assert all(said(log, f"Row {row}", "is a range") for row in (4, 5, 6))


def test_milliseconds():
    log = read("Asset;Date;Downtime (ms)\nA;2025-03-14;1800000\nB;2025-03-15;900000")
    assert column(log, "downtime") == pytest.approx([0.5, 0.25])


def test_a_number_in_a_date_format_is_not_read_as_days():
    cells = [30, 45, date(1900, 5, 4), 20]
    rows = [[f"A{number}", date(2025, 3, 14), cell] for number, cell in enumerate(cells)]
    log = read(workbook({"Log": [["Asset", "Date", "Downtime (min)"], *rows]}))
    assert column(log, "downtime") == pytest.approx([1 / 2, 3 / 4, None, 1 / 3])
    assert said(log, "Row 4", "1900-05-04")


def test_a_duration_in_a_date_format_counts_excels_days():
    cells = [datetime(1900, 1, 2, 6), datetime(1900, 3, 1, 12)]  # Excel's 2.25 and 61.5
    rows = [[f"A{number}", date(2025, 3, 14), cell] for number, cell in enumerate(cells)]
    log = read(workbook({"Log": [["Asset", "Date", "Downtime"], *rows]}))
    assert column(log, "downtime") == [2.25 * 24, 61.5 * 24]


def test_lengths_that_exceed_the_time_available_are_asked_about():
    text = "\n".join(["Machine,Date,Downtime (h)", *(f"A,2025-03-{day},{day + 80}" for day in range(13, 27))])
    log = read(text)
    assert (column(log, "downtime")[0], column(log, "bare_downtime")[0]) == (None, 93)
    assert column(read(text, units={"downtime": "hours"}), "downtime")[0] == 93


def test_a_downtime_of_zero_on_every_order_is_not_known():
    rows = [f"W{day};Chiller;2025-03-{day};Corrective;0" for day in range(13, 29)]
    log = read("\n".join(["Work order;Asset;Date;Type;Downtime (h)", *rows]))
    assert column(log, "downtime") == [None] * 16
    assert column(log, "stopped") == [True] * 16
    assert said(log, "0 on every order")


@pytest.mark.parametrize("hours", [0, 2])
def test_a_daily_sheets_zeros_are_no_stops_even_if_its_rows_are_numbered(hours):
    rows = [f"{700 + day};Press;2025-03-{day};{hours * (day == 20)}" for day in range(13, 29)]
    log = read("\n".join(["ID;Machine;Date;Downtime (h)", *rows]))
    assert sum(column(log, "stopped")) == bool(hours)


def test_a_week_of_orders_in_which_nothing_stopped_has_no_stop():
    rows = [f"W{day};Saw;2025-03-{day};00:00;00:00;0" for day in range(13, 29)]
    log = read("\n".join(["Work order;Machine;Date;Start;End;Downtime (min)", *rows]))
    assert not any(column(log, "stopped"))
