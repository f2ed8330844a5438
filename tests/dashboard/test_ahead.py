import threading
import weakref
from functools import partial

import pytest

from dashboard.ui.ahead import AHEAD, Ahead
from tests.dashboard.screen import opened
from tests.logs import csv_log

PATIENCE_S, A_WHILE_S = 30, 0.4


@pytest.fixture
def ahead():
    started = Ahead()
    started.start()
    return started


def test_a_job_waits_until_no_page_is_being_drawn(ahead):
    done = threading.Event()
    with ahead.giving_way():
        ahead.add(done.set)
        assert not done.wait(A_WHILE_S)
    assert done.wait(PATIENCE_S)


def test_spare_jobs_come_after_the_others(ahead):
    ran, done = [], threading.Event()
    with ahead.giving_way():
        ahead.add_spare(partial(ran.append, "spare"), done.set)
        ahead.add(partial(ran.append, "needed"))
    assert done.wait(PATIENCE_S) and ran == ["needed", "spare"]


def test_only_the_last_guess_is_worked_out(ahead):
    guessed, done = [], threading.Event()
    with ahead.giving_way():
        ahead.guess(partial(guessed.append, "first"))
        ahead.guess(done.set)
    assert done.wait(PATIENCE_S) and not guessed


def test_a_failed_job_does_not_stop_the_next(ahead):
    done = threading.Event()
    ahead.add(lambda: 1 / 0, done.set)
    assert done.wait(PATIENCE_S)


def test_dropping_lets_go_of_what_jobs_hold_so_that_an_old_ledger_is_freed(ahead):
    class Held:
        pass

    held, ran, begun, may_end = Held(), [], threading.Event(), threading.Event()

    def slow(_held):
        begun.set()
        may_end.wait(PATIENCE_S)
        ran.append("slow")

    ahead.add(partial(slow, held), partial(ran.append, held))
    still_held = weakref.ref(held)
    del held
    assert begun.wait(PATIENCE_S)
    threading.Timer(A_WHILE_S, may_end.set).start()
    ahead.drop()
    assert ran == ["slow"] and still_held() is None


def test_pages_find_their_work_done_after_the_overview(store, monkeypatch):
    rows = (f"{asset},2025-{month:02}-04 08:00,2,Pump noisy" for month in range(1, 13) for asset in "AB")
    store.import_logs([csv_log("asset,down_start,downtime,description", *rows)])
    jobs = []
    for way in ("add", "add_spare"):
        monkeypatch.setattr(AHEAD, way, lambda *added: jobs.extend(added))
    loader = "".join(part.proto.body for part in opened("overview").get("html"))
    assert loader.count("./static/js/") == 7  # Streamlit still names its widgets' code this way
    for job in jobs:
        job()
    for slow in (
        "dashboard.review.meeting.build_review",
        "dashboard.losses.amounts.losses_of",
        "dashboard.losses.amounts.pareto",
        "dashboard.ui.trends.rolling",
        "dashboard.reliability.fleet.fleet_phases",
        "dashboard.rule_rows.suggest_rules",
        "core.history.search._in_order_of_time",
    ):
        monkeypatch.setattr(slow, None)  # a page that calls it fails
    for page in ("review", "asset", "losses", "reliability", "rules", "interventions"):
        assert opened(page).title
