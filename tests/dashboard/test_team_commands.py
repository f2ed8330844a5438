import io
import os
import sys

import pytest

from db import Role, Store
from tests.db.contents import PASSWORD


def test_serving_others_is_refused_until_there_is_an_account(fiabo, monkeypatch):
    monkeypatch.setattr("dashboard.server._app", lambda *_: pytest.fail("it would have listened"))
    for options in (["--host", "0.0.0.0"], ["--sign-in"]):
        result = fiabo("serve", "--no-browser", *options)
        assert result.code == 1 and "fiabo user add" in result.err


def test_accounts_are_managed_from_the_command(fiabo, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.StringIO(f"{PASSWORD}\r\nanother long one\n"))
    for command in (
        "add chief --role admin",
        "add team@plant.example --sso",
        "role team@plant.example editor",
        "disable team@plant.example",
        "password chief",
    ):
        assert fiabo("user", *command.split()).code == 0
    assert fiabo("user", "list", "--format", "json").json == [
        {"name": "chief", "role": "admin", "enabled": True, "has_password": True},
        {"name": "team@plant.example", "role": "editor", "enabled": False, "has_password": False},
    ]
    accounts = Store().accounts
    assert accounts.holder(accounts.sign_in("chief", "another long one", "")).role == Role.admin


def test_folder_is_imported_oldest_first_once_and_past_a_bad_file(fiabo, store, tmp_path):
    def put(name, age, text):
        (folder / name).write_text(text)
        os.utime(folder / name, (1e9 - age, 1e9 - age))

    (folder := tmp_path / "exports").mkdir()
    log = "ref,asset,down_start,cost\nW7,A,2025-03-03 08:00,{}\n".format
    put("c.csv", 3, log(10))
    put("b.csv", 2, log("10.0"))
    put("a.csv", 1, log(25))
    put("~$open.xlsx", 0, "lock")
    put("notes.txt", 4, "not a log")
    result = fiabo("import", folder)
    assert result.code == 1 and "notes.txt" in result.err and "1 file was not" in result.err
    (folder / "notes.txt").unlink()
    assert fiabo("import", folder, "--format", "json").json["rows"] == 0
    assert store.imported()["cost"].tolist() == [25]


def test_names_that_look_alike_are_pointed_out(fiabo, tmp_path):
    path = tmp_path / "log.csv"
    rows = (f"{name},2025-03-0{day} 08:00" for day, name in enumerate(["PRESS", "ＰＲＥＳＳ", "PRESS."], 1))
    path.write_text("\n".join(["asset,down_start", *rows]), encoding="utf-8")
    result = fiabo("kpis", path, "--format", "json")
    assert [row["failures"] for row in result.json] == [2, 1] and "may be one asset" in result.err
