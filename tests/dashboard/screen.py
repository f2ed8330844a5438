"""Opening a page without a browser, and reading it, with the parts that Fiabo draws itself."""

import json
from html.parser import HTMLParser
from pathlib import Path
from unittest.mock import patch

from streamlit.components.v2.component_manager import BidiComponentManager
from streamlit.testing.v1 import AppTest

import dashboard

FOLDER = Path(dashboard.__file__).parent


def opened(page, **address):
    app = AppTest.from_file(str(FOLDER / "app.py"), default_timeout=120)
    app.query_params.update(address)
    # Each new AppTest would search all installed packages for components, which takes longer than a page.
    with patch.object(BidiComponentManager, "discover_and_register_components"):
        app.switch_page(f"app_pages/{page}.py").run()
    assert not app.exception, app.exception[0].stack_trace
    return app


def _parts(part):
    return [leaf for member in part["parts"] for leaf in _parts(member)] if "parts" in part else [part]


def _sent(app, field):
    elements = [json.loads(element.proto.json) for element in app.get("bidi_component")]
    return [part[field] for part in _parts({"parts": elements}) if field in part]


def charts(app):
    """Each as Plotly's JSON."""
    return _sent(app, "figure")


def templates(app):
    """Each as HTML."""
    return _sent(app, "html")


class _Texts(HTMLParser):
    """Each piece of text, with the class of the element last opened."""

    def __init__(self, html):
        super().__init__()
        self.found, self._class = [], None
        self.feed(html)

    def handle_starttag(self, tag, attrs):
        self._class = dict(attrs).get("class")

    def handle_data(self, data):
        if data.strip():
            self.found.append((self._class, data))


def template_texts(app, of_class=None):
    found = _Texts("".join(templates(app))).found
    return [text for name, text in found if of_class in (None, name)]


def tiles(app):
    """Each one's value, by its label."""
    return dict(zip(template_texts(app, "tile-name"), template_texts(app, "tile-value"), strict=True))


def table(app):
    """The first on the page, as the texts under each heading."""
    html = next(html for html in templates(app) if 'class="grid' in html)
    headings, *rows = ([text for _name, text in _Texts(row).found] for row in html.split("<tr>")[1:])
    return {heading: [row[place] for row in rows] for place, heading in enumerate(headings)}
