"""The system's Chromium, on a real server. Both are kept from test to test, with the store emptied."""

import os
import shutil
from contextlib import closing
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect, sync_playwright

from db import Store
from tests.browser.server import Server

_PATIENCE_MS = 60_000
expect.set_options(timeout=_PATIENCE_MS)
_QUIET = [
    "--disable-gpu",
    "--disable-quic",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]


@pytest.fixture(scope="session")
def chromium():
    names = ("chromium", "chromium-browser", "google-chrome", "chrome")
    path = os.environ.get("FIABO_CHROMIUM") or next(filter(None, map(shutil.which, names)), None)
    if not path:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("no Chromium on PATH or in FIABO_CHROMIUM")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=_QUIET)


@pytest.fixture(scope="session")
def kept_server(tmp_path_factory):
    running = Server(tmp_path_factory.mktemp("served"))
    Store(running.home / "empty.sqlite").close()
    running.start()
    yield running
    running.stop()


@pytest.fixture
def server(kept_server, home, monkeypatch):
    """The `store` and `fiabo` fixtures then work on its store."""
    monkeypatch.setenv("FIABO_HOME", str(kept_server.home))
    with closing(Store()) as store:
        store.restore(kept_server.home / "empty.sqlite")
    yield kept_server
    kept_server.assert_no_traceback()
    if kept_server.options:
        kept_server.stop()
        kept_server.start()


@pytest.fixture
def store(server):
    with closing(Store(server.home / "fiabo.sqlite")) as opened:
        yield opened


@pytest.fixture(scope="session")
def profiles():
    """By their look. A profile that has been used has Streamlit's scripts in its cache."""
    return {}


@pytest.fixture
def visit(chromium, profiles, server):
    """Opens a page. No request may be for anything but the server."""
    opened, elsewhere = [], []

    def note(request):
        ours = [urlsplit(each).netloc for each in (server.url, *server.friends)]
        if urlsplit(request.url).netloc not in ours and not request.url.startswith(("data:", "blob:")):
            elsewhere.append(request.url)

    def open_page(path="", **look):
        look = {"locale": "en-GB", "viewport": {"width": 1366, "height": 768}} | look
        if "--sign-in" in server.options:  # each visitor has cookies of their own
            page = chromium.new_page(**look)
        else:
            if repr(look) not in profiles:
                profiles[repr(look)] = chromium.new_context(**look)
            page = profiles[repr(look)].new_page()
        opened.append(page)
        page.set_default_timeout(_PATIENCE_MS)
        page.on("request", note)
        page.on("websocket", note)
        page.goto(f"{server.url}/{path}")
        expect(page.locator("h1")).to_be_visible()
        return page

    yield open_page
    for page in opened:
        page.close()
    assert elsewhere == []
