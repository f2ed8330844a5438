"""A figure that waits for an answer: its range, the question in its place, the answer, and next week."""

import io
import json
import shlex
from datetime import date, timedelta

import openpyxl
import pytest
from pypdf import PdfReader

from core.history import Change
from dashboard.ui import session
from tests.command import CASES
from tests.dashboard.screen import charts, opened, page_text, press, spaced, table, tiles
from tests.dashboard.test_pages import assert_reads_well
from tests.logs import csv_log

HEADER = "Machine,Order type,Start,Downtime (h)"
# April, 720 h: 5 breakdowns of 2 h, 10 orders of one site's kind (1 h) and 15 of another (4 h). 640 h are up.
KINDS = ["Breakdown,2"] * 5 + ["Z1,1"] * 10 + ["Z2,4"] * 15


def lines(first=date(2025, 4, 1)):
    rows = (kind.replace(",", f",{first + timedelta(day)} 08:00,") for day, kind in enumerate(KINDS))
    return [HEADER, *(f"A,{row}" for row in rows)]


@pytest.fixture
def unsorted(store):
    store.import_logs([csv_log(*lines())])
    return store


def shown(page="overview", **address):
    return {name: spaced(value) for name, value in tiles(opened(page, **address)).items()}


def test_held_back_figures_show_their_range_and_the_others_stand(unsorted):
    figures = shown()
    assert figures["MTBF"] == "21.3 to 128 h"
    assert "from 5 to 30 failures" in page_text(opened("overview"))
    assert figures["MDT"] == "1.33 to 3.5 h"  # (10 + 10) / 15 and (10 + 60) / 20
    assert figures["Availability"] == "88.9 %"


def test_answer_holds_for_next_weeks_rows_and_can_be_taken_back(unsorted):
    app = opened("overview")
    next(box for box in app.selectbox if box.label.startswith("Z1")).set_value("corrective").run()
    app = press(app, "Confirm")
    assert shown()["MTBF"] == "42.7 h"
    unsorted.import_logs([csv_log(*lines(date(2025, 5, 1)))])
    assert "30 failures" in page_text(opened("overview")) and shown()["MTBF"] == "42.7 h"
    press(app, "Take back")
    assert "from 10 to 60 failures" in page_text(opened("overview"))


@pytest.mark.parametrize(
    "page", ["overview", "asset", "losses", "review", "reliability", "fmeca", "problems"]
)
@pytest.mark.parametrize("language", ["en", "fr"])
def test_every_page_asks(unsorted, page, language):
    app = opened(page, lang=language)
    assert "(Z2, Z1)" in page_text(app)
    assert_reads_well(app)


def test_unit_is_one_click_and_holds_for_later_files_with_that_column(store):
    def log(day):
        return csv_log(
            "Machine,Start,Stop length", *(f"A,2025-04-{day + n:02} 08:00,{n}0" for n in (1, 2, 6))
        )

    store.import_logs([log(0)])
    assert "Availability" not in shown()
    press(opened("overview"), "In minutes")
    store.import_logs([log(10)])
    assert shown()["MDT"] == "30 min" and "unit" not in page_text(opened("overview"))


def test_suspect_stops_hours_are_given_beside_the_figure(store, fiabo, tmp_path):
    inside = (f"A,2025-04-{day} 08:00,1" for day in ("03", "05", "07", "30"))
    store.import_logs([csv_log("asset,down_start,downtime", "A,2025-04-01 08:00,240", *inside)])
    assert shown()["Availability"] == "≤ 99.4 %"  # 4 h of 720
    assert "66.5 % with the suspect stops' hours" in spaced(page_text(opened("overview")))  # 241 h
    assert table(opened("overview"))["Ao (%)"] == ["≤ 99.4"]
    fiabo("review", "--month", "2025-04", "--output", tmp_path / "pack.xlsx")
    assert openpyxl.load_workbook(tmp_path / "pack.xlsx").active["B5"].number_format == '"≤ "0.00%'


@pytest.mark.parametrize(
    ("files", "key", "before", "after"),
    [
        (["site-codes.csv"], "unsorted", lambda value: value > 0, lambda value: value == 0),
        (["no-unit.csv"], "mdt_h", lambda value: value is None, lambda value: value > 0),
        (["suspect-stop.csv"], "warnings", lambda value: "suspect_stop" in value, lambda value: not value),
        (["joined-later.csv"], "warnings", lambda value: value, lambda value: not value),
        (["first-quarter.csv", "last-quarter.csv"], "warnings", lambda value: value, lambda value: not value),
    ],
    ids=["kind", "unit", "suspect", "joined", "silence"],
)
def test_commands_notice_gives_the_option_that_answers(fiabo, files, key, before, after):
    fiabo("import", *(CASES / "defaults" / name for name in files))
    command = "kpis", "--by", "plant", "--format", "json"
    asked = fiabo(*command)
    (notice,) = (line for line in asked.err.splitlines() if " --" in line)
    assert before(asked.json[0][key])
    assert after(fiabo(*command, *shlex.split(notice[notice.index(" --") :])).json[0][key])


def test_packs_give_no_count_of_unsorted_failures(unsorted, fiabo, tmp_path):
    for name in ("pack.pdf", "pack.xlsx", "pack.pptx"):
        assert fiabo("review", "--month", "2025-04", "--output", tmp_path / name).code == 0
    assert "from 5 to 30 failures" in spaced(PdfReader(tmp_path / "pack.pdf").pages[0].extract_text())
    book = openpyxl.load_workbook(io.BytesIO((tmp_path / "pack.xlsx").read_bytes()))
    assert book["Summary"]["B6"].value == "5 to 30"
    rows = [row for name in ("Summary", "By asset") for row in book[name].values]
    assert {row[0] for row in rows if 30 in row} == {"Raised", "Completed"}  # orders, of any kind
    figures = fiabo("review", "--month", "2025-04", "--format", "json").json["figures"]
    assert (figures["failures"], figures["mtbf_h"], figures["unsorted"]) == (None, None, 25)


@pytest.mark.parametrize(("command", "key"), [("trend", "verdict"), ("bathtub", "mean_life"), ("fit", "law")])
def test_life_commands_give_nothing_for_unsorted_failures(unsorted, fiabo, command, key):
    found = fiabo(command, "--format", "json").json
    assert (found[key], found["warnings"]) == (None, ["unsorted"])


def test_pooled_fit_stands_where_only_one_machine_is_unsorted(fiabo, store):
    sure = (
        f"A,Breakdown,{date(2025, 1, 1) + timedelta(day * day // 20)} 0{day % 9}:00,1" for day in range(5, 65)
    )
    store.import_logs([csv_log(HEADER, *sure, "B,Z1,2025-02-01 08:00,1", "B,Preventive,2025-03-01 08:00,1")])
    assert fiabo("fit", "--law", "weibull", "--format", "json").json["law"] == "weibull"
    assert [row["law"] for row in fiabo("fit", "--by", "asset", "--format", "json").json][1] is None


def test_ranges_allow_for_a_suspect_stop_that_the_answer_clears(store):
    """If Z2 is preventive, the long Z1 has no later breakdown inside it, and lasts its 240 h."""
    inside = (f"A,Z2,2025-04-{day} 08:00,1" for day in ("03", "05", "07", "30"))
    store.import_logs([csv_log(HEADER, "A,Z1,2025-04-01 08:00,240", *inside)])
    assert (shown()["MDT"], shown()["Intrinsic availability"]) == ("≥ 1 h", "66.5 to 100.0 %")


def test_zeros_in_a_column_with_no_unit_make_no_availability(fiabo, tmp_path):
    rows = (f"A,2025-04-0{day} 08:00,{length}" for day, length in enumerate((12, 0, 30), 1))
    (log := tmp_path / "log.csv").write_text("\n".join(["Machine,Start,Stop length", *rows]))
    assert fiabo("kpis", log, "--format", "json").json[0]["availability_operational"] is None


def test_hours_left_out_are_those_of_the_period_and_a_retired_machine_can_be_brought_back(fiabo, store):
    days = {"Steady": range(365), "New": range(325, 365)}
    rows = [f"{name},{date(2025, 1, 1) + timedelta(day)}" for name, span in days.items() for day in span]
    store.import_logs([csv_log("asset,down_start", *rows)])
    assert "744 h with no record" in fiabo("kpis", "--from", "2025-03-01", "--to", "2025-03-31").err
    store.apply(Change(equipment={"Steady": {"retired": date(2025, 12, 1)}}))
    assert "add --in-service Steady" in fiabo("kpis").err
    assert fiabo("kpis", "--in-service", "Steady", "--format", "json").json[1]["failures"] == 365


def test_trend_breaks_off_over_a_silence(fiabo):
    fiabo("import", *(CASES / "defaults" / f"{name}-quarter.csv" for name in ("first", "last")))
    (chart,) = (json.loads(each) for each in charts(opened("overview")) if "MTBF (h)" in each)
    lines = [
        trace["y"] for trace in chart["data"] if "lines" in trace.get("mode", "") and len(trace["y"]) == 12
    ]
    assert lines and all(all(line[:3] + line[9:]) and not any(line[3:9]) for line in lines)


def test_rates_wait_until_the_column_of_machines_is_confirmed(fiabo, store, tmp_path):
    log = CASES / "real-life" / "facility-not-line.csv"
    assert "--map asset=Facility" in fiabo("import", log).err
    (later := tmp_path / "later.csv").write_text(log.read_text() + "\n")
    assert "Does “Facility”" in fiabo("import", later).err
    (waiting,) = fiabo("kpis", "--by", "plant", "--format", "json").json
    assert (waiting["mtbf_h"], waiting["warnings"][-1]) == (None, "doubtful_machines") and waiting["failures"]
    for page in ("asset", "review", "losses", "reliability"):
        assert "Does “Facility” name the machine?" in page_text(opened(page))
    press(opened("overview"), "Yes")
    (answered,) = fiabo("kpis", "--by", "plant", "--format", "json").json
    assert answered["mtbf_h"] == pytest.approx(answered["uptime_h"] / waiting["failures"])


def test_many_kinds_are_set_at_once_and_then_one_by_one(store):
    store.import_logs([csv_log(HEADER, *(f"A,Z{day % 10},2025-04-{day:02} 08:00,1" for day in range(1, 31)))])
    page = opened("overview")
    next(each for each in page.selectbox if each.label == "Set all to").set_value("idle").run()
    next(each for each in page.selectbox if each.label.startswith("Z3")).set_value("corrective").run()
    press(page, "Confirm")
    assert shown()["MTBF"] == "230 h"  # 720 h less 30 stopped, for 3 failures


def test_a_double_click_does_not_confirm_the_next_kinds_unseen(store, monkeypatch):
    monkeypatch.setattr(session, "TIME_TO_READ_S", 600)
    rows = (f"A,Z{n % 20}x,{date(2025, 1, 1) + timedelta(n)} 08:00,1" for n in range(60))
    store.import_logs([csv_log(HEADER, *rows)])
    page = opened("overview")
    press(page, "Confirm, and see 2 more")
    press(page, "Confirm")
    assert len(store.settings().answers) == 18
