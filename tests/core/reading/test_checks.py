"""A reading that keeps the machines down most of the time is not believed."""

from tests.core.reading.files import column, read

DAYS = range(1, 31)


def test_a_production_reports_rows_with_no_reason_are_no_stops():
    shifts = [("00:00", "20:00", ""), ("20:00", "21:00", "Jam"), ("21:00", "23:00", "Breakdown")]
    rows = [f"Press;2025-03-{day:02};{';'.join(shift)}" for day in DAYS for shift in shifts]
    log = read("\n".join(["Machine;Date;Start;End;Stop reason", *rows]))
    assert column(log, "stopped") == [False, True, True] * 30
    assert column(log, "kind")[1:3] == ["unsorted", "corrective"]
    assert not log.questions
    assert column(
        read("\n".join(["Machine;Date;Start;End;Stop reason", *rows[:3]]), columns=log.reading.columns),
        "stopped",
    ) == [False, True, True]


def test_machines_down_most_of_the_time_raise_a_question_on_their_column():
    rows = [f"Loom;;2025-03-{day:02} 0{bay}:00;4" for day in DAYS for bay in range(5)]
    text = "\n".join(["Machine;Note;Start;Downtime (h)", *rows])
    (question,) = read(text).questions
    assert "most of the time" in str(question.text)
    assert not read(text, columns={"asset": ("Machine",)}).questions
    assert not read(text.replace(";4", ";1")).questions


def test_breakdowns_with_no_cause_yet_stay_stops_however_many_they_are():
    stops = [("01:00", "09:00", ""), ("10:00", "19:00", ""), ("20:00", "21:00", "Wear")]
    rows = [f"Weaving;2025-03-{day:02};{';'.join(stop)}" for day in DAYS for stop in stops]
    log = read("\n".join(["Machine;Date;Start;End;Cause", *rows]))
    assert all(column(log, "stopped"))
    assert log.questions


def test_the_reasons_of_a_log_of_every_stop_are_asked_about():
    def log_of(stops_a_day):
        stops = [(day, hour) for day in DAYS for hour in range(stops_a_day)]
        rows = [
            f"Lathe;2025-03-{day:02} {hour:02}:10;2;{['Kappale', 'Vika'][hour % 2]}" for day, hour in stops
        ]
        return read("\n".join(["Machine;Start;Downtime (min);Syy", *rows]))

    assert set(column(log_of(20), "kind")) == {"unsorted"}
    assert set(column(log_of(8), "kind")) == {"corrective"}


def test_the_question_on_machines_mostly_down_offers_a_column_that_has_more():
    rows = [f"Loom;C{bay};2025-03-{day:02} 0{bay}:00;4" for day in DAYS for bay in range(5)]
    (question,) = read("\n".join(["Machine;Work center;Start;Downtime (h)", *rows])).questions
    assert [answer.columns["asset"] for answer in question.answers] == [("Machine",), ("Work center",)]


def test_a_number_that_several_work_centres_share_may_not_name_the_machine():
    def log_of(*pairs):
        rows = [f"{pairs[day % len(pairs)]};2025-03-{day:02}" for day in DAYS]
        return read("\n".join(["Machine;Work center;Date", *rows]))

    (question,) = log_of("1;FL101", "2;FL102", "1;FL104").questions
    assert question.answers[1].columns == {"asset": ("Work center",)}
    assert not log_of("1;Mech", "2;Mech", "1;Elec", "2;Elec", "1;Civil", "2;Civil").questions
