from datetime import datetime, timedelta

import pytest

from core.plant.fields import FIELDS
from core.reading import NeedsAnswer
from core.reading.fields import FIELD_LABELS, FIELDS_TO_MAP
from dashboard.wording.language import Language
from tests.core.reading.files import column, read, said
from tests.logs import csv_log


def cell(holds, row):
    start = datetime(2025, 1, 13, 7) + timedelta(hours=49 * row)
    minutes = 20 + 15 * row
    moments = {"asked": start - timedelta(hours=1), "start": start, "end": start + timedelta(minutes=minutes)}
    name, _, part = holds.partition(".")
    if name in moments:
        return moments[name].strftime({"": "%d/%m/%Y %H:%M", "date": "%d/%m/%Y", "time": "%H:%M"}[part])
    computed = {"id": 100 + row, "h": round(minutes / 60, 2), "min": minutes, "asset": f"M-{row % 3}"}
    choices = holds.split("|")
    return str(computed.get(holds, choices[row % len(choices)]))


# Each column is its header, what it holds, and the field that it gives, if any.
LAYOUTS = {
    "hand-kept": """
        Date:start.date:down_start; M/C No:asset:asset; M/C Name:Press|Oven|Saw:asset_name;
        From:start.time:down_start; To:end.time:down_end; Total Time (min):min:downtime;
        Attended By:Ann|Bo:technician
    """,
    "stop, then restart": """
        Equipment:asset:asset; Stop Time:start:down_start; Start Time:end:down_end
    """,
    "start, then stop": """
        Equipment:asset:asset; Start Time:start:down_start; Stop Time:end:down_end
    """,
    "French": """
        N° BT:id:ref; Matériel:asset:asset; Début panne:start:down_start;
        Début intervention:start:work_start; Fin intervention:end:work_end; Remise en service:end:down_end;
        Heures MO:h:labour_hours; Temps d'attente:h:; Type de panne:Mécanique|Électrique:failure_mode;
        Date demande:asked:requested; Organe:Axe|Pompe:component
    """,
    "German": """
        Datum:start.date:down_start; Anlage:asset:asset; Störgrund:a|b:cause; von:start.time:down_start;
        bis:end.time:down_end; Stillstandszeit [min]:min:downtime
    """,
    "Spanish": """
        Fecha:start.date:down_start; Máquina:asset:asset; Tiempo de paro:h:downtime;
        Técnico:Ana:technician
    """,
    "Portuguese": """
        Data:start.date:down_start; Equipamento:asset:asset; Tipo de Manutenção:Corretiva|Preventiva:kind
    """,
    "Italian": """
        Data guasto:start.date:down_start; Macchina:asset:asset; Ore fermo:h:downtime; Causa:a|b:cause
    """,
    "SAP orders": """
        Order:id:ref; Order Type:PM01|PM02:kind; Equipment:asset:asset; Total actual costs:min:cost;
        Basic start date:start.date:planned_start; Basic finish date:end.date:due
    """,
    "SAP order table": """
        AUFNR:id:ref; EQUNR:asset:asset; GSTRP:start.date:planned_start; GLTRP:end.date:due
    """,
    "Maximo table": """
        WONUM:id:ref; ASSETNUM:asset:asset; WORKTYPE:CM|PM:kind; REPORTDATE:asked:requested;
        ESTDUR:h:estimated_hours; TARGSTARTDATE:asked:planned_start;
        ACTSTART:start:work_start; ACTFINISH:end:work_end; DOWNTIME:1|1|0:stopped
    """,
    "Odoo": """
        Equipment:asset:asset; Request Date:start.date:requested; Close Date:end.date:closed;
        Duration:h:estimated_hours; Maintenance Type:Corrective|Preventive:kind; Stage:Repaired|New:status
    """,
    "Coswin": """
        WOWO_CODE:id:ref; WOWO_EQUIPMENT:asset:asset; WOWO_JOB_TYPE:CORR|PREV:kind;
        WOWO_END_DATE:end:down_end; WOWO_DECLARATION_DATE:asked:requested;
        WOWO_START_DATE:start:down_start; WOWO_TOTAL_COST:min:cost
    """,
    "finish only": """
        equipment_id:asset:asset; actual_finish:end:down_end; duration:h:downtime
    """,
    "repair date": """
        asset_id:asset:asset; install_date:asked:; failure_time:start:down_start; repair_time:end:down_end
    """,
    "fleet": """
        Unit No:asset:asset; Open Date:start.date:requested; Labor Cost:min:cost; Parts Cost:min:cost;
        Odometer:id:meter; Equipment Type:Van|Truck:
    """,
    "misspelt": """
        Equipemnt:asset:asset; Date:start.date:down_start; Downtiem (h):h:downtime
    """,
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_layouts(layout):
    columns = [part.strip().split(":") for part in LAYOUTS[layout].split(";")]
    rows = [[cell(holds, row) for _, holds, _ in columns] for row in range(12)]
    log = read("\n".join(map(";".join, [[header for header, _, _ in columns], *rows])))
    found = {header: field for field, headers in log.reading.columns.items() for header in headers}
    assert found == {header: field for header, _, field in columns if field}
    assert len(log.interventions) == 12


ONE_ROW = {
    "ref": "WO-1",
    "asset": "007",
    "kind": "preventive",
    "down_start": "2025-03-04 08:00",
    "work_start": "2025-03-04 09:00",
    "work_end": "2025-03-04 10:00",
    "down_end": "2025-03-05 14:00",
    "downtime": 30,
    "repair_time": 1,
    "cost": 12.5,
    "meter": 4000,
    "utc_offset": 60,
    "onset": "drift",
    **{"requested": "2025-03-04 07:00", "due": "2025-03-06 12:00", "first_due": "2025-03-06 12:00"},
    **{"closed": "2025-03-07 16:00", "status": "done", "priority": "P1", "trade": "Fitters", "site": "North"},
    **{"asset_name": "Press", "report": "some report", "labour_hours": 2, "estimated_hours": 3},
    **{"planned_cost": 20, "lost_production": 900},
    **dict.fromkeys(("part_lines", "piece", "held_end", "end_column", "asset_column")),
    "site_status": "done",
    **dict.fromkeys(("bare_downtime", "bare_repair_time", "downtime_column", "repair_time_column")),
    **dict.fromkeys(("site_kind", "unread")),
    **{
        name: f"some {name}" for name in ("component", "failure_mode", "cause", "delay_reason", "description")
    },
    **{"technician": "Ann; Bo", "parts": "Belt", "stopped": False, "extrinsic": True, "cancelled": True},
    **{"start_is_date": False, "end_is_date": False, "ends_recorded": False, "confirmed": True},
    "no_kind": False,
}


TEMPLATE_FIELDS = (
    "ref;asset;kind;down_start;work_start;work_end;down_end;downtime;repair_time;stopped;"
    "extrinsic;component;failure_mode;cause;delay_reason;description;technician;parts;cost;meter"
)
RELEASED_TEMPLATES = [
    dict(zip(TEMPLATE_FIELDS.split(";"), headers.split(";"), strict=True))
    for headers in (
        "Work order;Asset;Kind of work;Stop start;Work start;Work end;Stop end;Downtime (h);"
        "Repair time (h);Stopped;Outside cause;Component;Failure mode;Cause;Delay reason;Description;"
        "Technician;Spare parts;Cost;Meter",
        "N° OT;Équipement;Type d'intervention;Début arrêt;Début intervention;Fin intervention;"
        "Fin arrêt;Durée arrêt (h);Temps de réparation (h);Machine arrêtée;Cause extérieure;Organe;"
        "Mode de défaillance;Cause;Motif d'attente;Description;Intervenant;Pièces de rechange;Coût;"
        "Compteur",
    )
]


def headings(code):
    return {name: Language(code).say(field.heading) for name, field in FIELDS.items() if field.is_typed}


@pytest.mark.parametrize(
    "headers",
    [{name: name for name in FIELDS}, *map(headings, ("en", "fr")), *RELEASED_TEMPLATES],
    ids=["export", "en", "fr", "released-en", "released-fr"],
)
def test_fiabos_own_files_read_back(headers):
    cells = ("" if ONE_ROW[name] is None else str(ONE_ROW[name]) for name in headers)
    log = read(",".join(headers.values()) + "\n" + ",".join(cells))
    assert {name: column(log, name)[0] for name in headers} == {name: ONE_ROW[name] for name in headers}
    assert all(FIELD_LABELS[name] for name in log.reading.columns if name in FIELDS_TO_MAP)


def test_the_users_mapping_wins_and_the_rest_is_recognised():
    log = read(
        "Ligne;Poste;Machine;Date;Durée (h)\nL1;Four;X;2025-03-14;2",
        columns={"asset": ("ligne", "POSTE"), "downtime": ()},
    )
    assert (column(log, "asset"), column(log, "downtime")) == (["L1 / Four"], [None])
    assert log.fields == {"asset", "down_start"}


def test_a_mapped_column_that_does_not_exist_is_asked():
    with pytest.raises(NeedsAnswer, match=r"no column “Engin”.*Machine, Date"):
        read("Machine;Date\nA;2025-03-14", columns={"asset": ("Engin",)})


def test_a_file_with_no_header_is_asked_then_read():
    rows = "Press,2025-03-14,2\nOven,2025-03-15,3"
    with pytest.raises(NeedsAnswer) as asked:
        read(rows)
    assert asked.value.reading.columns == {"down_start": ("Column 2",)}
    assert column(read(rows, columns={"asset": ("Column 1",)}), "asset") == ["Press", "Oven"]


def test_one_name_on_several_lines_is_several_machines():
    log = read("Line,Machine,Date\nL1,Filler,2025-03-14\nL2,Filler,2025-03-15")
    assert column(log, "asset") == ["L1 / Filler", "L2 / Filler"]


def test_a_coded_machine_that_moved_is_one_machine():
    log = read("Line,Machine,Date\nL1,F-102,2025-03-14\nL2,F-102,2025-03-15")
    assert column(log, "asset") == ["F-102", "F-102"]
    assert said(log, "F-102", "Line")


def test_spellings_of_a_name_fold_to_the_most_frequent():
    log = read("Machine;Date\nLIGNE 2;2025-03-14\nLigne 2;2025-03-15\nligne2 ;2025-03-16\nLigne 2;2025-03-17")
    assert set(column(log, "asset")) == {"Ligne 2"}


def test_the_location_stands_in_for_a_missing_asset():
    log = read("Equipment,Functional Loc.,Date\nP-1,HALL,2025-03-14\n,ROOF,2025-03-15")
    assert column(log, "asset") == ["P-1", "ROOF"]


def test_a_log_of_one_machine_is_named_after_its_file():
    log = read("Date,Downtime (h)\n2025-03-14,2", "Kiln.csv")
    assert column(log, "asset") == ["Kiln"]
    assert said(log, "one machine", "Kiln")
    assert column(read("Date\n2025-03-14", asset_name="Oven"), "asset") == ["Oven"]


@pytest.mark.parametrize(
    "table", ["Date,Press 1,Press 2\n2025-03-01,10,0", "Date,Name,Price\n2025-03-01,Bolt,3"]
)
def test_a_dated_table_that_is_no_log_is_asked(table):
    with pytest.raises(NeedsAnswer, match="not known"):
        read(table)


def test_a_row_count_is_no_order_number():
    assert "ref" not in read("N°;Machine;Date\n1;A;2025-03-14\n2;A;2025-03-15\n3;B;2025-03-16").fields


@pytest.mark.parametrize(
    "text",
    [
        "Asset;Start (YYYY-MM-DD hh:mm);End (YYYY-MM-DD hh:mm)\nA;2025-03-14 08:00;2025-03-14 09:30",
        "Machine;Date (jj/mm/aaaa);Heure début (hh:mm);Heure fin (hh:mm)\nA;14/03/2025;08:00;09:30",
        "Machine;Date début (jj/mm/aa);Date fin (jj/mm/aa)\nA;14/03/25 08:00;14/03/25 09:30",
        "Asset;Date (m/d/yyyy);Time (hh:mm);End time (HH:MM:SS)\nA;3/14/2025;08:00;09:30:00",
    ],
)
def test_a_format_in_a_header_is_not_a_unit(text):
    log = read(text)
    assert column(log, "down_start") + column(log, "down_end") == ["2025-03-14 08:00", "2025-03-14 09:30"]
    assert column(log, "downtime") == column(log, "repair_time") == [None]


def test_the_part_at_fault_is_a_component():
    log = read("Machine;Date;Pièce concernée;Pièces changées\nA;2025-03-14;Moteur;Roulement")
    assert column(log, "component") + column(log, "parts") == ["Moteur", "Roulement"]


@pytest.mark.parametrize(
    ("notices", "orders", "ref"), [("1 2 2 3", "7 8 9 10", "Order"), ("1 2 3 4", "7 8 8 9", "Notification")]
)
def test_the_number_is_that_of_what_the_list_is_of(notices, orders, ref):
    pairs = enumerate(zip(notices.split(), orders.split(), strict=True))
    rows = (
        f"100{notice},400{order},M{n % 2},2025-03-1{n},{'ELEC' if n else 'MECH'}"
        for n, (notice, order) in pairs
    )
    columns = csv_log("Notification,Order,Equipment,Actual start,Main work center", *rows).reading.columns
    assert (columns["ref"], columns["trade"]) == ((ref,), ("Main work center",))


def test_downtime_start_time_is_a_time_of_day_and_a_machines_minutes_are_no_machines():
    log = read("""
        Start Date;Downtime start time;Downtime end time;Equipment Downtime (Minutes);Reason
        2025-03-14;06:40;08:00;80;Belt
        2025-03-15;14:00;14:15;15;Sensor
    """)
    assert column(log, "asset") == ["log", "log"]
    assert column(log, "down_start") == ["2025-03-14 06:40", "2025-03-15 14:00"]
    assert column(log, "down_end") == ["2025-03-14 08:00", "2025-03-15 14:15"]


def test_numbers_under_a_header_of_minutes_name_no_machine():
    log = read("Date;Downtime (h);Equipment Downtime (Minutes)\n2025-03-14;2;120\n2025-03-20;1;60")
    assert column(log, "asset") == ["log", "log"]


def test_a_databases_own_keys_name_no_machine_and_give_no_time():
    rows = [
        f"{70 + day % 3};P-{day % 3};2025-03-{day} 08:00;2025-03-{day};{day % 4 + 1}" for day in range(13, 25)
    ]
    log = read("\n".join(["Asset Object ID;Asset;Start;End date;Completion code", *rows]))
    assert log.reading.columns["asset"] == ("Asset",)
    assert not any("Completion code" in columns for columns in log.reading.columns.values())


def test_the_kind_of_an_order_that_a_few_stops_cite_is_not_theirs():
    cited = {3: "W1;Preventive;7", 9: "W2;Corrective;8"}
    rows = [f"Mill;2025-03-{day:02} 08:00;1;{cited.get(day, ';;')}" for day in range(1, 25)]
    log = read(text := "\n".join(["Asset;Start;Downtime (h);Work Order;Work Type;Work Type ID", *rows]))
    assert set(column(log, "kind")) == {"corrective"}
    assert set(column(read(text, columns=log.reading.columns), "kind")) == {"corrective"}  # the week after


def test_a_code_tells_apart_machines_that_share_a_name():
    rows = [f"Lathe {min(day % 8, 5)};{4000 + day % 8};2025-03-{day:02} 08:00" for day in range(1, 31)]
    log = read("\n".join(["Machine name;Sap code;Start", *rows]))
    assert len(set(column(log, "asset"))) == 8


@pytest.mark.parametrize("other", ["Location", "Asset description", "Note"])
def test_asset_name_is_the_asset_where_there_is_no_code(other):
    rows = [f"P{day % 3};2025-03-{day};Hall {day % 3 // 2}" for day in range(13, 28)]
    assert set(column(read("\n".join([f"Asset name;Date;{other}", *rows])), "asset")) == {"P0", "P1", "P2"}


def test_a_name_of_two_words_is_one_machine_even_if_each_word_names_another():
    log = read("Machine;Date\nPump;2025-03-13\nMotor;2025-03-14\nPump Motor;2025-03-15")
    assert column(log, "asset") == ["Pump", "Motor", "Pump Motor"]


def test_a_completion_long_after_the_restart_ends_no_stop():
    ends = {day: f"2025-03-{day} 09:00" if day % 3 else "" for day in range(13, 25)}
    rows = [f"A;2025-03-{day} 08:00;{end};2025-03-28;16:00" for day, end in ends.items()]
    log = read("\n".join(["Asset;Malfunction start;Malfunction end;Completion date;Completion time", *rows]))
    assert set(column(log, "work_end")) == {None}
    assert set(column(log, "closed")) == {"2025-03-28 16:00"}
