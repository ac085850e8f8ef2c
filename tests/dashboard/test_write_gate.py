"""Every control that writes does so for an editor, and none does once the sign-in has ended."""

import ast
import time
from datetime import date
from itertools import product

import pytest

from dashboard.jobs import background
from dashboard.serving.launch import READ_ONLY, SIGN_IN
from tests.dashboard.pages import labelled, new_app, on_this_day, turn_to, words
from tests.in_memory import stored_once
from tests.support import ROOT, plan, write_extract
from warehouse.office.entries import Content, enter
from warehouse.office.publishing import publish

EDITOR = "kim@example.org"
EXTRACT = b"language,course,length_weeks,fiscal_year,sections\nDutch,Basic,4,1994,2\n"
UNCLEAR = EXTRACT.replace(b"language", b"Tongue")
EDITED = b"language,course,start_date,sections\nDutch,Basic,1994-05-02,2\n"


def user(hours_ago):
    return {"is_logged_in": True, "email": EDITOR, "iat": time.time() - 3600 * hours_ago}


@pytest.fixture
def office(in_memory, home, tmp_path, monkeypatch):
    """Run 1 is published, with a decision and a waiting entry. Run 2 is a draft."""

    def store():
        needs, own = [("Dutch", "Basic", 4, 1994, 2)], [("Dutch", "Basic", "1994-03-07", 2)]
        extract = write_extract(tmp_path / "x", needs, "stages: [osi1]", manual_schedule=own)
        publish(str(plan(extract, "instructor_year_cost: 5")), "Kim")
        plan(extract)
        enter("An entry", Content(), "Kim")

    def start(*_):
        with (home / "jobs").open("a") as file:
            file.write("started")
        return "0"

    stored_once("an office for the gate", store)
    on_this_day(monkeypatch, date(1994, 9, 30))
    monkeypatch.setenv(SIGN_IN, "1")
    monkeypatch.setattr(background, "start", start)


def signed_in(page, run):
    app = new_app()
    app.secrets["osi"] = {"editors": [EDITOR]}
    app.user = user(hours_ago=1)
    turn_to(app, page)
    app.query_params["run"] = str(run)
    return app.run()


def click(label):
    return lambda app: labelled(app.button, label).click()


def choose(label, index=0):
    return lambda app: labelled(app.selectbox, label).select_index(index)


def upload(name, content):
    return lambda app: app.file_uploader[0].upload(name, content)


def slip(app):
    return labelled(app.date_input, "It began").set_value(date(1993, 11, 10))


def open_the_spreadsheet_tab(app):
    app.session_state["view 0"] = "From a spreadsheet"
    return app


def in_that_tab(step):
    return lambda app: open_the_spreadsheet_tab(app) and step(app)


def from_scratch(app):
    return labelled(app.radio, "What to make").set_value("A new plan from scratch")


# A page, the run in view, and its controls in an order in which each leads to the next. A control
# is the steps that bring it up, and last the step that writes.
CONTROLS = {
    "data": (
        1,
        [upload("requirements.csv", UNCLEAR), choose("Answer")],
        [upload("requirements.csv", UNCLEAR), click("Forget")],
        [upload("requirements.csv", EXTRACT), from_scratch, click("Start the plan")],
    ),
    "office": (
        1,
        [slip, click("Record it")],
        [choose("Lift a decision"), click("Lift it")],
        [click("Keep this rule")],
        [click("Withdraw it")],
    ),
    "runs": (
        2,
        [click("Save the name")],
        [click("Archive it")],
        [click("Publish run 2"), click("Yes, publish")],
        [click("Publish its manual"), click("Yes, publish")],
    ),
    "this_week": (1, [click("They all began")]),
    "what_if": (1, [click("Run the what-if")], [click("Work out the trade-off")]),
    "schedule": (
        1,
        [click("Move the start")],
        [click("Save as they are")],
        [click("Undo the last")],
        [
            open_the_spreadsheet_tab,
            in_that_tab(upload("schedule.csv", EDITED)),
            in_that_tab(click("Take in")),
        ],
        [click("Save and repair")],
    ),
}


def everything_in(home):
    """The in-memory warehouse's stand-in grows with each write."""
    return {file: file.is_file() and file.read_bytes() for file in home.rglob("*")}


@pytest.mark.slow
@pytest.mark.parametrize("page", CONTROLS)
def test_each_control_writes_only_while_signed_in(office, home, page):
    run, *controls = CONTROLS[page]
    for (*steps, use), has_ended in product(controls, (True, False)):
        app = signed_in(page, run)
        for step in steps:
            step(app).run()
        before = everything_in(home)
        if has_ended:
            app.user = user(hours_ago=9)
        use(app).run()
        assert not app.exception
        assert (everything_in(home) == before) is has_ended
        assert ("Nothing was changed" in words(app)) is has_ended


def test_read_only_mode_stops_a_callback_too(office, home, monkeypatch):
    app = signed_in("data", 1)
    upload("requirements.csv", UNCLEAR)(app).run()
    before = everything_in(home)
    monkeypatch.setenv(READ_ONLY, "1")
    choose("Answer")(app).run()
    assert everything_in(home) == before
    assert "Nothing was changed" in words(app)


WAYS_TO_WRITE = {"write_bytes", "write_text", "unlink", "mkdir", "touch", "Popen", "writing"}
# Reading writes only to upgrade the format, or in a temporary folder.
NOT_CHANGES = {
    "warehouse.database.reading",
    "warehouse.same_extract._as_its_files_say",
    "dashboard.screens.data.data_page.read_upload",
    "dashboard.screens.schedule.edit_list._read",
}


def names_used(package):
    """For each top-level statement, the dotted names that it uses other than through the gate."""
    for file in (ROOT / package).rglob("*.py"):
        module = ".".join(file.relative_to(ROOT).with_suffix("").parts)
        tree = ast.parse(file.read_text(encoding="utf-8"))
        imported = {
            name.asname or name.name: f"{node.module}.{name.name}"
            for node in ast.walk(tree)
            if isinstance(node, ast.ImportFrom)
            for name in node.names
        }
        for statement in tree.body:
            used, gated = set(), []
            for node in ast.walk(statement):
                if isinstance(node, ast.Call) and ast.unparse(node.func) == "access.change":
                    gated.append(node.args[0])
                elif isinstance(node, ast.Name) and node not in gated:
                    used.add(imported.get(node.id, f"{module}.{node.id}"))
                elif isinstance(node, ast.Attribute) and node not in gated:
                    used.add(f"{imported.get(getattr(node.value, 'id', ''))}.{node.attr}")
            yield f"{module}.{getattr(statement, 'name', statement.lineno)}", used


def test_no_page_writes_around_the_gate():
    uses = dict([*names_used("warehouse"), *names_used("dashboard")])
    writers = {n for used in uses.values() for n in used if n.rpartition(".")[2] in WAYS_TO_WRITE}
    while more := {name for name in uses if uses[name] & writers} - writers - NOT_CHANGES:
        writers |= more
    assert {"warehouse.reading.answers.forget", "dashboard.jobs.background.start"} <= writers
    behind_the_gate = "dashboard.jobs.background.", "dashboard.serving."
    on_pages = [name for name in writers & uses.keys() if name.startswith("dashboard.")]
    assert [name for name in on_pages if not name.startswith(behind_the_gate)] == []
