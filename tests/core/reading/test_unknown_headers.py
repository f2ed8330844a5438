"""With its headers hidden or garbled, a log gives the right figures, a question or a refusal."""

import random
from datetime import datetime, timedelta

import pytest

from core.ledger import build_ledger, kpis
from core.messages import FiaboError
from core.plant import Plant
from core.plant.answers import DOWN
from core.reading import NeedsAnswer
from core.reading.doubts import doubts_in
from tests.core.reading.files import column, read
from tests.core.reading.test_random_files import SEEDS

HEADERS = [
    ["Machine", "Work type", "Start", "End", "Due date", "Technician"],
    ["Équipement", "Nature", "Début panne", "Remise en service", "Échéance", "Intervenant"],
]


def random_log(chance):
    """Rows whose stops never overlap, and the failures and hours of each machine."""
    rows, truth = [], {}
    for day in sorted(chance.sample(range(60), 40)):
        asset, kind = f"M-{chance.randint(1, 4)}", chance.choice(["Breakdown", "Breakdown", "Preventive"])
        start = datetime(2025, 1, 1, chance.randint(1, 12), chance.randrange(60)) + timedelta(days=day)
        minutes = chance.randint(10, 600)
        times = start, start + timedelta(minutes=minutes), start + timedelta(days=7)
        rows.append(
            [asset, kind, *(f"{time:%Y-%m-%d %H:%M}" for time in times), chance.choice(["Ann", "Bo"])]
        )
        failures, hours = truth.get(asset, (0, 0))
        truth[asset] = (failures + 1, hours + minutes / 60) if kind == "Breakdown" else (failures, hours)
    return rows, truth


def garbled(header, chance):
    word = "".join(chance.choices("bcfgjkqvwxz", k=6))
    return chance.choice([word, word, f"{word} {header}", ""])


def outcome(headers, rows, chance):
    order = chance.sample(range(len(headers)), len(headers))
    log = read("\n".join(";".join(line[place] for place in order) for line in [headers, *rows]))
    figures = kpis(build_ledger(Plant(log.interventions)))
    return figures.set_index("asset"), bool(log.questions or list(doubts_in(log.interventions)))


@pytest.mark.parametrize("seed", SEEDS[::4])
def test_intact_headers_raise_no_question(seed):
    chance = random.Random(seed)
    rows, truth = random_log(chance)
    figures, asked = outcome(chance.choice(HEADERS), rows, chance)
    assert not asked
    for asset, expected in truth.items():
        assert tuple(figures.loc[asset, ["failures", "corrective_down_h"]]) == pytest.approx(expected)


@pytest.mark.parametrize("seed", SEEDS)
def test_garbled_headers_never_give_a_wrong_figure_in_silence(seed):
    chance = random.Random(seed)
    rows, truth = random_log(chance)
    share = chance.choice([0.2, 0.5, 1])
    headers = [garbled(name, chance) if chance.random() < share else name for name in chance.choice(HEADERS)]
    try:
        figures, asked = outcome(headers, rows, chance)
    except FiaboError:
        return
    for asset, (failures, hours) in () if asked else truth.items():
        row = figures.loc[asset]
        assert row["failures"] == failures, headers
        assert row["failures_unknown_length"] == failures or row["corrective_down_h"] == pytest.approx(
            hours
        ), headers


def test_the_values_of_a_log_in_an_unknown_language_propose_its_reading():
    rows = [f"Sorvi {day % 3};{day}.3.2025 08:00;{day}.3.2025 09:{day}" for day in range(13, 25)]
    text = "\n".join(["Kone;Alkoi;Päättyi", *rows])
    with pytest.raises(NeedsAnswer) as asked:
        read(text)
    proposed = asked.value.reading.columns
    assert proposed == {"asset": ("Kone",), "down_start": ("Alkoi",), "down_end": ("Päättyi",)}
    assert column(read(text, columns=proposed), "down_end")[0] == "2025-03-13 09:13"


@pytest.mark.parametrize("spelling", ["2025;3;{day}", "{day};3;2025", "3;{day};2025"])
def test_values_alone_propose_a_date_in_three_columns(spelling):
    rows = [f"{day};{spelling.format(day=day)};Sorvi {day % 3}" for day in range(8, 25)]
    text = "\n".join(["Rivi;Eka;Toka;Kolmas;Kone", *rows])
    with pytest.raises(NeedsAnswer) as asked:
        read(text)
    proposed = asked.value.reading.columns
    assert proposed == {"asset": ("Kone",), "down_start": ("Eka", "Toka", "Kolmas")}
    assert column(read(text, columns=proposed), "down_start")[0] == "2025-03-08 00:00"


@pytest.mark.parametrize("header", ["Failures", "Viat"])
def test_a_monthly_count_is_not_taken_for_the_day(header):
    rows = [f"Press;2025;{month};{month + 7}" for month in range(1, 13)]
    with pytest.raises(NeedsAnswer):
        read("\n".join([f"Machine;Year;Month;{header}", *rows]))


def test_planned_work_under_an_unknown_header_is_no_failure():
    rows = [f"A;2025-03-{day};{kind}" for day, kind in enumerate(["Preventive", "Vika", "Muu"] * 2, 13)]
    log = read("\n".join(["Machine;Date;Laji", *rows]))
    assert column(log, "kind") == ["preventive", "unsorted", "unsorted"] * 2


def test_one_word_known_by_chance_does_not_hide_the_machines():
    rows = [f"T{day % 3};2025-03-{day}" for day in range(13, 25)]
    with pytest.raises(NeedsAnswer) as asked:
        read("\n".join(["İş Merkezi Kodu;Tarih", *rows]))
    assert asked.value.reading.columns["asset"] == ("İş Merkezi Kodu",)


def test_two_unknown_times_beside_a_bare_day_are_a_start_and_perhaps_an_end():
    rows = [f"A;2025-03-{day};2025-03-{day} 08:00;2025-03-{day} 09:{day}" for day in range(13, 25)]
    log = read(text := "\n".join(["Machine;Date;Alkoi;Päättyi", *rows]))
    assert column(log, "down_start")[0] == "2025-03-13 08:00"
    assert column(log, "held_end")[0] == "2025-03-13 09:13"
    assert next(doubts_in(log.interventions)).asked[0].likeliest == DOWN
    answered = read(text, columns={"down_end": ("Päättyi",)})
    assert column(answered, "down_start")[0] == "2025-03-13 08:00"
