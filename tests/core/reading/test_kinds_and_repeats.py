import pytest

from core.messages import FiaboError
from core.reading import ValueRule
from tests.core.reading.files import column, read, said


def log_of(header, *cells, **options):
    rows = (f"A;2025-03-{day:02};{cell}" for day, cell in enumerate(cells, 1))
    return read("\n".join([f"Asset;Date;{header}", *rows]), **options)


@pytest.mark.parametrize(
    ("kind", "values"),
    [
        ("corrective", ["Dépannage", "Palliatif", "EM", "Unplanned", "Planned repair", "Arrêt non planifié"]),
        ("preventive", ["Systématique", "PM", "Réglementaire", "Preventive repair", "Wartung", "PREV"]),
        ("idle", ["Changeover", "Changement de série", "Standby"]),
    ],
)
def test_known_kinds(kind, values):
    log = log_of("Type", *values)
    assert set(column(log, "kind")) == {kind}


def test_a_denied_word_does_not_give_the_kind():
    log = log_of("Type", "Preventive", "Non-Repair", "Non routine", "Hors panne", "Not preventive")
    assert column(log, "kind") == ["preventive", *["unsorted"] * 4]


def test_kinds_that_only_the_site_knows():
    log = log_of(
        "Order Type", "PM01", "PM01", "PM02", "PM03", "ZX", kinds={"pm02": "preventive", "ZX": "left_out"}
    )
    assert column(log, "kind") == ["unsorted", "unsorted", "preventive", "unsorted", "corrective"]
    assert column(log, "stopped") == [True, True, True, True, False]
    assert column(log, "site_kind") == ["PM01", "PM01", None, "PM03", None]
    assert said(log, "PM01, PM03", "Which are breakdowns?")
    assert log.reading.kinds == {"PM02": "preventive", "ZX": "left_out"}  # no guess is remembered


def test_a_column_of_planned_and_unplanned_sorts_the_sites_kinds_row_by_row():
    rows = ["Ajuste;NO PROGRAMADA", "Ajuste;PROGRAMADA", "Set up;NO PROGRAMADA", "Ajuste;", "Reparación;"]
    log = log_of("Tipo actividad;P/NP", *rows)
    assert column(log, "kind") == ["corrective", "preventive", "idle", "unsorted", "corrective"]


def test_trades_beside_production_say_whose_stop_it_is():
    assert column(log_of("Type", "Mech.", "Oper.", "Elec"), "kind") == [
        "corrective",
        "unsorted",
        "corrective",
    ]
    assert set(column(log_of("Failure type", "Mechanical", "Operational"), "kind")) == {"corrective"}


def test_codes_beside_one_for_breakdowns_are_the_sites_kinds():
    assert column(log_of("Remarks", "BD", "DL", "OPR"), "kind") == ["corrective", "unsorted", "unsorted"]


def test_sorting_the_departments_makes_no_other_column_the_kind():
    rows = ["Maintenance;Supply", "Supply;Test", "Maintenance;Test"]
    log = log_of("Service;Process", *rows, kinds={"Supply": "idle"})
    assert column(log, "kind") == ["corrective", "idle", "corrective"]


def test_a_codes_own_label_or_a_breakdown_flag_sorts_it():
    labelled = log_of("Order Type;Label", *["Z1;Breakdown repair", "Z2;Preventive maintenance"] * 3)
    assert column(labelled, "kind") == ["corrective", "preventive"] * 3
    flagged = log_of("Order Type;Breakdown", *["Z1;X", "Z2;"] * 3)
    assert column(flagged, "kind")[::2] == ["corrective"] * 3


@pytest.mark.parametrize(("other", "blank"), [("Breakdown", "corrective"), ("Preventive", "unsorted")])
def test_an_empty_kind_is_in_doubt_only_where_some_work_is_planned(other, blank):
    assert column(log_of("Type", "Breakdown", other, "", "#N/A"), "kind")[2:] == [blank] * 2


def test_preventive_work_among_trades_is_not_a_failure():
    log = log_of("Type de panne", *["Mécanique", "Électrique"] * 3, "Préventif")
    assert column(log, "kind") == ["corrective"] * 6 + ["preventive"]


def test_any_column_can_sort_rows():
    rules = (ValueRule("Service", "supply", "idle"), ValueRule("Service", "EDF", "extrinsic"))
    log = log_of("Service", "MAINT", "SUPPLY", "EDF", "MAINT", value_rules=rules)
    assert column(log, "kind") == ["corrective", "idle", "corrective", "corrective"]
    assert column(log, "extrinsic") == [False, False, True, False]
    assert log.values("Service").to_dict() == {"MAINT": 2, "SUPPLY": 1, "EDF": 1}


def test_an_unknown_outcome_is_refused():
    with pytest.raises(FiaboError, match=r"planned.*corrective, preventive"):
        log_of("Type", "PM", kinds={"PM": "planned"})


def test_cancelled_orders_stay_as_rows():
    log = log_of("Status", "CLOSE", "CAN", "Annulée", "DLFL NOCO", "Scanned")
    assert column(log, "cancelled") == [False, True, True, True, False]


def test_a_flag_that_leaves_out_most_rows_is_said():
    log = log_of("Breakdown", "X", "", "")
    assert column(log, "stopped") == [True, False, False]
    assert said(log, "2 of 3")


def test_a_flag_that_is_never_ticked_leaves_out_nothing():
    assert column(log_of("Breakdown", "", ""), "stopped") == [True, True]


PER_TECHNICIAN = """
    Machine;Date;Durée (h);Coût total;Intervenant;Heures MO;Pièce
    A;2025-03-04;2;100;Ann;1;Belt
    B;2025-03-04;2;100;Ann;1;
    a;2025-03-04;2;100;Bo;2;Belt
    A;2025-03-04;2;100;Bo;2;Seal
    A;2025-03-04;2;70;Cy;1;
"""


def test_rows_per_technician_or_part_are_one_intervention():
    log = read(PER_TECHNICIAN)
    assert (log.rows, log.repeated) == (5, 2)
    assert column(log, "technician") == ["Ann; Bo", "Ann", "Cy"]
    assert column(log, "parts") == ["Belt; Seal", None, None]
    assert column(log, "cost") == [100, 100, 70]


def test_repeats_can_be_kept_apart():
    assert len(read(PER_TECHNICIAN, keep_repeats=True).interventions) == 5


def test_the_costs_of_each_line_add_up():
    log = read(
        "WO,Asset,Date,Part,Part cost\n1,A,2025-03-04,Belt,30\n1,A,2025-03-04,Seal,12\n2,A,2025-03-04,Seal,12"
    )
    assert column(log, "cost") == [42, 12]


def test_another_description_is_another_intervention():
    log = read("Asset,Date,Technician,Description\nA,2025-03-04,Ann,Jam\nA,2025-03-04,Bo,Leak")
    assert log.repeated == 0


def test_tasks_repeat_their_parent():
    log = log_of("Is Task", "N", "Y", "Y")
    assert (len(log.interventions), log.repeated) == (1, 2)


@pytest.mark.parametrize("header", ["Type", "Event type", "Nature"])
def test_codes_under_a_vague_header_are_asked_about(header):
    assert column(log_of(header, "T1", "T4", "T1"), "kind") == ["unsorted"] * 3
