"""A test that takes a `store` runs on SQLite, and on PostgreSQL if FIABO_TEST_POSTGRESQL names a server."""

import os
from uuid import uuid4

import pytest
from argon2 import PasswordHasher, profiles
from sqlalchemy import create_engine, make_url

from db import Store, accounts
from tests.logs import csv_log


@pytest.fixture(autouse=True)
def quick_hashes(request, monkeypatch):
    """A real hash is slow on purpose, so only a test that asks for `real_hashes` makes one."""
    if "real_hashes" not in request.fixturenames:
        monkeypatch.setattr(accounts, "_HASHER", PasswordHasher.from_parameters(profiles.CHEAPEST))


@pytest.fixture
def real_hashes():
    """See `quick_hashes`."""


@pytest.fixture
def server():
    """A connection that may create and drop databases."""
    url = os.environ.get("FIABO_TEST_POSTGRESQL")
    if not url:
        pytest.skip("FIABO_TEST_POSTGRESQL names no server")
    engine = create_engine(make_url(url).set(drivername="postgresql+psycopg"), isolation_level="AUTOCOMMIT")
    with engine.connect() as connection:
        yield connection
    engine.dispose()


@pytest.fixture
def postgresql(server):
    """The URL of a new, empty database."""
    name = f"fiabo_test_{uuid4().hex}"
    server.exec_driver_sql(f"CREATE DATABASE {name}")
    yield server.engine.url.set(drivername="postgresql", database=name).render_as_string(hide_password=False)
    server.exec_driver_sql(f"DROP DATABASE IF EXISTS {name} WITH (FORCE)")


@pytest.fixture(params=["sqlite", "postgresql"])
def store(request, monkeypatch):
    if request.param == "postgresql":
        monkeypatch.setenv("FIABO_DB", request.getfixturevalue("postgresql"))
    opened = Store()
    yield opened
    opened.close()


@pytest.fixture
def filled(store):
    header = "asset,down_start,down_end,description"
    store.import_logs(
        [csv_log(header, "A,2025-03-03 08:00,2025-03-03 10:00,Choc chariot", "B,2025-03-04 08:00,,")]
    )
    return store
