"""Equipment sheets and meter readings."""

import pandas as pd
import pytest

from core.messages import FiaboError
from core.plant.equipment import check_register, equipment_frame
from core.reading import NeedsAnswer, read_meter_readings, read_register
from tests.core.reading.files import source


def tree(register):
    check_register(equipment_frame(register))
    return {
        name: (level, parent) for name, level, parent in register[["level", "parent"]].fillna("").itertuples()
    }


def test_a_column_per_level():
    sheet = """
        Site;Ligne;Machine;Sous-ensemble;Criticité;Mise en service;Objectif de disponibilité;Coût horaire
        Lyon;L1;Four;;A;14/03/2019;98 %;1 200,50
        Lyon;L1;Four;Brûleur;;;;
        Lyon;L1;Presse;;;2015;0,9;
        Lyon;L2;Presse;;C;;;
    """
    register = read_register(source(sheet))
    assert tree(register) == {
        "Lyon": ("site", ""),
        "L1": ("line", "Lyon"),
        "L2": ("line", "Lyon"),
        "Four": ("machine", "L1"),
        "Brûleur": ("sub_assembly", "Four"),
        "L1 / Presse": ("machine", "L1"),
        "L2 / Presse": ("machine", "L2"),
    }
    assert register.loc["Four"].tolist()[2:] == ["critical", pd.Timestamp("2019-03-14"), 0.98, 1200.5]
    assert register.loc["L1 / Presse", ["in_service", "target"]].tolist() == [pd.Timestamp("2015-01-01"), 0.9]


def test_a_parent_column():
    register = read_register(
        source("Asset,Parent,Family,Repairable\nP-1,Line 1,Pump,yes\nP-2,line 1,Pump,no\nFan,,,")
    )
    assert tree(register) == {
        "P-1": ("machine", "Line 1"),
        "P-2": ("machine", "Line 1"),
        "Fan": ("machine", ""),
        "Line 1": ("line", ""),
    }
    assert register["repairable"].dropna().to_dict() == {"P-1": True, "P-2": False}


def test_only_the_given_fields_come_back():
    assert read_register(source("Machine,Family\nP-1,Pump")).to_dict("index") == {"P-1": {"family": "Pump"}}


def test_the_registers_own_field_names():
    header = "name,level,parent,family,criticality,repairable,in_service,retired,target,hourly_cost,calendar"
    row = "Seal,sub_assembly,P-1,Seals,important,False,2020-01-02,2024-05-06,0.95,80,Days"
    register = read_register(source(f"{header}\n{row}"))
    assert list(register.columns) == header.split(",")[1:]
    assert tree(register) == {"Seal": ("sub_assembly", "P-1"), "P-1": ("machine", "")}


@pytest.mark.parametrize(
    ("sheet", "refusal"),
    [
        ("Asset,Criticality\nA,high\nB,sort of", "Row 3.*sort of"),
        ("Asset,In service\nA,2025-02-30", "Row 2.*does not exist"),
        ("Asset,Family\nA,Pump\na,Fan", "Row 3.*earlier row"),
        ("Price,Supplier\n1,North", "Asset or Machine"),
    ],
)
def test_a_bad_register_is_refused(sheet, refusal):
    with pytest.raises(FiaboError, match=refusal):
        read_register(source(sheet))


def test_meter_readings():
    sheet = "Engin;Date;Heure;Relevé;Unité\n007;14/03/2025;08:00;1 250,5;h\n007;15/03/2025;09:00;;h"
    assert read_meter_readings(source(sheet)).to_dict("records") == [
        {"asset": "007", "time": pd.Timestamp("2025-03-14 08:00"), "value": 1250.5, "unit": "h"}
    ]


def test_meter_dates_in_doubt_are_asked():
    sheet = source("Asset,Date,Odometer\nVan,03/04/2025,100")
    with pytest.raises(NeedsAnswer):
        read_meter_readings(sheet)
    assert read_meter_readings(sheet, "mdy")["time"].tolist() == [pd.Timestamp("2025-03-04")]


def test_a_bad_reading_is_refused():
    with pytest.raises(FiaboError, match=r"Row 3.*broken"):
        read_meter_readings(source("Asset,Date,Reading\nVan,2025-03-04,100\nVan,2025-03-05,broken"))
