import pytest

from tests.command import CASES

POOLED = CASES / "counting" / "pooled.csv"


def test_store_gives_the_figures_of_the_file(fiabo, tmp_path):
    db = ("--db", tmp_path / "plant.sqlite")
    assert fiabo("import", POOLED, *db, "--format", "json").json["added"] == 4
    stored = fiabo("kpis", *db, "--per", "week", "--format", "json").json
    assert stored == fiabo("kpis", POOLED, "--per", "week", "--format", "json").json
    assert sum(row["failures"] for row in stored) == 4


def test_reading_a_file_or_a_dry_run_stores_nothing(fiabo):
    assert "dry run" in fiabo("import", POOLED, "--dry-run").err
    fiabo("kpis", POOLED)
    assert "Import a log first" in fiabo("kpis").err


def test_one_bad_file_imports_none(fiabo):
    assert fiabo("import", POOLED, CASES / "exports" / "not-a-log.csv").code == 1
    assert "Import a log first" in fiabo("kpis").err


def test_answer_is_remembered_for_the_next_export(fiabo, tmp_path):
    later = tmp_path / "later.csv"
    later.write_text("Asset,Date,Downtime (h)\nC,07/08/2025,2\n")
    fiabo("import", CASES / "exports" / "day-or-month.csv", "--date-order", "dmy")
    assert fiabo("import", later).code == 0
    rows = fiabo("kpis", "--from", "2025-08-07", "--to", "2025-08-07", "--format", "json").json
    assert [row["failures"] for row in rows] == [0, 0, 1]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["missing.csv"], "missing.csv cannot be opened"),
        ([POOLED, "--from", "soon"], "“soon” is not a date"),
        ([POOLED, "--to", "9999-12-31"], "9999"),
        ([POOLED, "--from", "2025-05-01", "--to", "2025-04-01"], "before it starts"),
        ([POOLED, "--calendar", "weekdays"], "cannot be read"),
        ([POOLED, "--timezone", "Paris"], "not a time zone"),
        ([POOLED, "--map", "asset"], "FIELD=COLUMN"),
        ([POOLED, "--map", "asset=Nope"], "Nope"),
        (["--db", "nonsense://"], "SQLite file, or a URL"),
        (["--date-order", "dmy"], "need a FILE"),
    ],
)
def test_bad_input_names_its_cause(fiabo, arguments, cause):
    result = fiabo("kpis", *arguments)
    assert (result.code, result.out) == (1, "")
    assert cause in result.err


def test_names_stay_text_in_csv_and_on_the_terminal(fiabo, tmp_path):
    log = tmp_path / "log.csv"
    log.write_text("asset,down_start\n=1+1,2025-03-04\nA\x1b[2J,2025-03-05\n")
    assert fiabo("kpis", log, "--format", "csv").out.splitlines()[1].startswith("'=1+1,")
    assert fiabo("kpis", log, "--format", "json").json[0]["asset"] == "=1+1"
    assert "\x1b" not in fiabo("kpis", log).out


def test_table_in_french(fiabo, monkeypatch):
    monkeypatch.setenv("FIABO_LANG", "fr")
    out = fiabo("kpis", POOLED, "--by", "plant", "--from", "2025-04-01", "--to", "2025-04-30").out
    assert "Défaillances" in out
    assert "99,3\u00a0%" in out


def test_reading_a_mistyped_store_makes_none(fiabo, tmp_path):
    result = fiabo("kpis", "--db", tmp_path / "plnat.sqlite")
    assert result.code == 1 and "There is no store" in result.err
    assert not list(tmp_path.glob("plnat*"))
