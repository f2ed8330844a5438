"""What the browser is sent, and when."""

import asyncio
from concurrent.futures import ThreadPoolExecutor

from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

from dashboard.web.quiet_runs import QuietRuns

MESSAGES = {
    name: {"type": "websocket.send", "bytes": ForwardMsg(**fields).SerializeToString()}
    for name, fields in {
        "begun": {"new_session": {}},
        "running": {"session_status_changed": {"script_is_running": True}},
        "title": {"delta": {"new_element": {"heading": {"body": "Overview"}}}},
        "chart": {"ref_hash": "kept"},
        "finished": {"script_finished": "FINISHED_SUCCESSFULLY"},
        "at rest": {"session_status_changed": {}},
    }.items()
} | {"close": {"type": "websocket.close"}}
NEVER_S, SOON_S = 3600, 0.001


def received(*steps, patience_s=NEVER_S, gone=False):
    """A `wait` among the steps lasts well over `SOON_S`, and is listed where it ended."""
    found = []

    async def streamlit(_scope, _receive, send):
        asyncio.get_running_loop().set_exception_handler(lambda _loop, _error: found.append("logged"))
        for step in steps:
            if step == "wait":
                await asyncio.sleep(50 * SOON_S)
                found.append(step)
            else:
                await send(MESSAGES[step])

    async def browser(message):
        if gone:
            raise OSError
        found.append(next(name for name in MESSAGES if MESSAGES[name] is message))

    with ThreadPoolExecutor() as apart:  # Playwright may have a loop running in this thread
        serving = QuietRuns(streamlit, patience_s)({"type": "websocket"}, None, browser)
        apart.submit(asyncio.run, serving).result()
    return found


def test_a_quick_run_is_told_at_its_end_and_so_is_the_next():
    run = ("begun", "running", "title", "wait", "chart", "finished", "at rest")
    assert received(*run, *run) == ["begun", "title", "wait", "chart", "finished", "running", "at rest"] * 2


def test_a_slow_run_is_told_once_while_it_goes_on():
    told = received("begun", "running", "title", "wait", "finished", "at rest", patience_s=SOON_S)
    assert told == ["begun", "title", "running", "wait", "finished", "at rest"]


def test_closing_does_not_wait_for_the_run():
    assert received("begun", "running", "close") == ["begun", "close"]


def test_a_tab_that_closed_during_a_run_is_no_error():
    assert received("running", "wait", patience_s=SOON_S, gone=True) == ["wait"]
