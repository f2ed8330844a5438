"""Opening a page without a browser, and reading it, with the parts that Fiabo draws itself."""

import json
import re
from html import unescape
from html.parser import HTMLParser
from pathlib import Path
from unittest.mock import patch

from streamlit.components.v2.bidi_component.main import _make_trigger_id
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


def press(app, label):
    """Clicks the first button of that label, be it Streamlit's or a template's."""
    for button in app.button:
        if button.label == label:
            return button.click().run()
    return _send(app, *next((element, click) for text, element, click in _buttons(app) if text == label))


def search(app, text):
    """Types in the box beside a long list."""
    (element,) = (each for each in app.get("bidi_component") if each.proto.id.endswith("-search"))
    return _send(app, element, {"search": text})


def _send(app, element, value):
    states = app._tree.get_widget_states()  # AppTest has no way into a component
    trigger = json.dumps([{"event": "clicked", "value": value}])
    states.widgets.add(id=_make_trigger_id(element.proto.id, "events"), json_trigger_value=trigger)
    return app._run(states)


def buttons(app):
    """The labels of those that can be clicked, outside the sidebar."""
    return [each.label for each in app.main.button if not each.disabled] + [each[0] for each in _buttons(app)]


def _buttons(app):
    for element in app.get("bidi_component"):
        for part in _parts(json.loads(element.proto.json)):
            for tag, inside in re.findall("(?s)<button(.*?)>(.*?)</button>", part.get("html", "")):
                if not tag.endswith("disabled"):
                    value = unescape(re.search('value="(.*?)"', tag)[1])
                    yield _Texts(inside).found[-1][1], element, {part["name"]: value}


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


def spaced(text):
    return " ".join(text.replace("\\", "").replace("\u200b", "").replace("\u2060", "").split())


def page_text(app):
    shown = [each.value for kind in (app.markdown, app.warning, app.info, app.caption) for each in kind]
    return spaced(" ".join([*shown, *template_texts(app)]))


def tiles(app):
    """Each one's value, by its label."""
    return dict(zip(template_texts(app, "tile-name"), template_texts(app, "tile-value"), strict=True))


def table(app):
    """The first on the page, as the texts under each heading."""
    html = next(html for html in templates(app) if 'class="grid' in html)
    headings, *rows = ([text for _name, text in _Texts(row).found] for row in html.split("<tr>")[1:])
    return {heading: [row[place] for row in rows] for place, heading in enumerate(headings)}
