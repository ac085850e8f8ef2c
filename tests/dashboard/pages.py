"""The dashboard's pages, run in this process with no browser."""

import re
from functools import cache
from html import unescape
from pathlib import Path

from streamlit.components.v2.component_manager import BidiComponentManager
from streamlit.testing.v1 import AppTest

from dashboard.common import cached
from dashboard.common.questions import GROUPS
from tests.support import ROOT

APP = ROOT / "dashboard" / "app.py"
# Read from the app, so that a new page is in every test of all pages.
_LISTED = re.findall(r'st\.Page\(\s*"(.+?)",\s*title="(.+?)"', APP.read_text())
PAGES = {Path(script).stem.removesuffix("_page"): script for script, _ in _LISTED}
TITLES = {name: title for name, (_, title) in zip(PAGES, _LISTED, strict=True)}
FOR_EDITORS = ["this_week", "office", "data"]
FOR_VIEWERS = [name for name in PAGES if name not in FOR_EDITORS]


@cache
def _components():
    """Or each AppTest searches every installed package for them, which outlasts most pages."""
    manager = BidiComponentManager()
    manager.discover_and_register_components(start_file_watching=False)
    return manager


def new_app():
    app = AppTest.from_file(str(APP), default_timeout=60)
    app._bidi_component_manager = _components()
    app.session_state["typed_name"] = ""  # its cookies are a mock, which has every name
    return app


_REGISTERED = {}


def turn_to(app, name):
    """AppTest learns the pages by drawing the first of them, which is done only once."""
    if len(_REGISTERED) < len(PAGES):
        _REGISTERED.update(app.run()._registered_pages)
    app._registered_pages = dict(_REGISTERED)
    app.switch_page(PAGES[name])


def open_page(name, **query):
    app = new_app()
    if name != "savings":
        turn_to(app, name)
    app.query_params.update({key: str(value) for key, value in query.items()})
    app.run()
    assert not app.exception
    return app


def words(app):
    bodies = (element.proto.body for element in app.get("html"))
    return " ".join(body for body in bodies if not body.startswith(("<script", "<style")))


def labelled(widgets, label):
    return next(widget for widget in widgets if widget.label.startswith(label))


def lead(app):
    """The sentence that the page says first."""
    return unescape(re.search(r'class="osi-lead">(.*?)</p>', words(app))[1])


def links(app):
    return {link.proto.label: link.proto for link in app.main.get("page_link")}


def choose_question(app, question):
    group = next(name for name, questions in GROUPS.items() if question in questions)
    labelled(app.pills, "Kind of change").set_value(group).run()
    return next(r for r in app.radio if question in r.options).set_value(question).run()


def on_this_day(monkeypatch, day):
    """The This week page lists what waited on that day."""
    week = cached.week
    monkeypatch.setattr(cached, "week", lambda _today: week(day))
