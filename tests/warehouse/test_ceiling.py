"""One ceiling over two languages, from the settings to every place that shows the run."""

import io
from dataclasses import replace
from datetime import date

import openpyxl
import pytest
from pypdf import PdfReader

from flows.storing_edits import save_revision
from model.audit import audit
from model.desk.edits import Edit
from model.faults import InputError
from model.finishing import AuditError
from model.solve.planner import plan_language
from tests.dashboard.pages import FOR_VIEWERS, labelled, open_page, words
from tests.support import notes, osi_here, plan, result, scenario, select, what_if, write_extract
from warehouse import notebook
from warehouse.database import reading
from warehouse.export.brief.document import brief_of
from warehouse.export.folder import WORKBOOK_NAME, export_files, files_of
from warehouse.follow_up import tradeoff_request, what_if_request
from warehouse.office.editable import editable_run
from warehouse.office.revisions import effects_of
from warehouse.reports.briefing.facts import briefing_of
from warehouse.reports.scenarios import scenario_table
from warehouse.store import store_run

pytestmark = pytest.mark.usefixtures("in_memory")

# A 60-week section holds its team to the year's end, so each needs two instructors of its own.
# Dutch has 10, 10 and 3 students in its three sections, and Greek 10 and 8 in its two.
DEMAND = [("Dutch", "Basic", 60, 1994, 23), ("Greek", "Basic", 60, 1994, 18)]
QUICK = "stages: [osi1]\ninstructor_year_cost: 1000\n"
LEAST = "unmet_demand: least\n"
TURNS_AWAY = "This plan turns away 3 students: it leaves out 1 section, in Dutch."


@pytest.fixture
def extract(tmp_path):
    totals = [("Dutch", 8, 1994), ("Greek", 6, 1994)]
    return write_extract(tmp_path / "two", DEMAND, QUICK, "students", manual_totals=totals)


def ceiling(most, more=LEAST):
    return f"{more}max_total_instructors: {{1994: {most}}}\n"


def unmet(run):
    return [(r["language"], r["sections"], r["students"]) for r in select("unmet", run_id=run)]


def staff(run):
    return [result(run, language)["staff"] for language in ("Dutch", "Greek")]


@pytest.mark.parametrize(
    ("settings", "left_out"),
    [
        (ceiling(10), []),
        (ceiling(9), [("Dutch", 1, 3)]),
        (ceiling(6), [("Dutch", 1, 3), ("Greek", 1, 8)]),
        (ceiling(8) + "languages: {Dutch: {priority: 3}}", [("Greek", 1, 8)]),
        (ceiling(8) + "languages: {Dutch: {courses: {Basic: {priority: 2.6}}}}", [("Dutch", 1, 3)]),
        (ceiling(8, "languages: {Greek: {unmet_demand: least}}\n"), [("Greek", 1, 8)]),
        (LEAST + "languages: {Greek: {max_instructors: {1994: 3}}}", [("Greek", 1, 8)]),
    ],
)
def test_the_fewest_student_weeks_are_left_out(extract, settings, left_out):
    run = plan(extract, settings)
    assert unmet(run) == left_out
    assert select("run_list", run_id=run)[0]["proven_languages"] == 2


def test_only_a_language_that_leaves_demand_out_loses_its_saving(extract):
    run = plan(extract, ceiling(8))
    assert [result(run, name)["saved_dollars"] for name in ("Dutch", "Greek")] == [None, 2000]
    assert select("run_list", run_id=run)[0]["saved_dollars"] == 2000
    [cut] = select("cuts", run_id=run)
    assert (cut["staff_otherwise"], cut["staff"], cut["cut_dollars"]) == ([6], [4], 2000)
    assert [row["lowest"] for row in select("ceilings", run_id=run)] == [10]


def test_with_no_plan_it_gives_the_lowest_ceiling_once_and_offers_to_leave_some_out(extract):
    run = plan(extract, ceiling(7, ""))
    assert staff(run) == [None, None]
    said = osi_here("show", run).stdout
    assert said.count("The lowest ceiling that works is 10 in FY1994.") == 1
    assert "No language has a plan. No plan keeps to the ceiling of 7 in FY1994." in said
    assert "Or set unmet_demand: least" in said


def test_a_cap_offers_it_only_where_leaving_demand_out_would_give_a_plan(extract):
    cap = "languages: {Dutch: {max_instructors: {1994: 1}PIN}}"
    pinned = cap.replace("PIN", ", courses: {Basic: {pinned: {1994-01-10: 1}}}")
    assert (
        "unmet_demand: least"
        in result(plan(extract, cap.replace("PIN", "")), "Dutch")["explanation"]
    )
    assert "unmet_demand" not in result(plan(extract, pinned), "Dutch")["explanation"]
    why = result(plan(extract, LEAST + pinned), "Dutch")["explanation"]
    assert "even with every section left out that no pin or wait holds" in why
    assert "2 is the least that works" in why


def test_a_language_with_no_plan_of_its_own_leaves_nothing_to_share(extract):
    run = plan(extract, ceiling(50, "") + "languages: {Dutch: {max_instructors: {1994: 1}}}")
    assert "capped at 1" in result(run, "Dutch")["explanation"]
    assert "while Dutch has no plan even without it" in result(run, "Greek")["explanation"]


def test_a_ceiling_outside_the_plan_is_refused_and_one_on_part_of_a_run_is_noted(extract):
    with pytest.raises(InputError, match="The ceiling is set for FY1995, outside the plan"):
        plan(extract, "max_total_instructors: {1995: 10}")
    with pytest.raises(InputError, match=r"Give it by fiscal year, as \{2028: 20"):
        plan(extract, "max_total_instructors: 20")
    assert "It keeps no posts for Greek" in notes(plan(extract, ceiling(8), ["Dutch"]))


def test_a_what_if_solves_again_only_what_the_ceiling_touches(extract):
    def reused(run):
        return [result(run, name)["reused_from"] for name in ("Dutch", "Greek")]

    plain = plan(extract)
    assert reused(what_if(ceiling(10, ""), plain)) == [plain, plain]
    cut = what_if(ceiling(8), plain)
    dearer = what_if("instructor_year_cost: 2000", cut)
    assert (reused(dearer), unmet(dearer)) == ([cut, cut], unmet(cut))
    assert select("cuts", run_id=dearer)[0]["cut_dollars"] == 4000
    assert select("cut_bounds", run_id=dearer)[0]["proven"]

    fewer = what_if("demand: [{language: Greek, students: 10}]", cut)
    assert (unmet(fewer), staff(fewer)) == ([], [[6], [2]])
    lifted = what_if(ceiling("null"), cut)
    assert (unmet(lifted), reused(lifted)) == ([], [None, cut])
    with pytest.raises(InputError, match="Dutch is cut to fit the limits"):
        tradeoff_request("Dutch", str(cut))


def test_a_run_that_is_above_its_ceiling_is_never_stored(extract):
    request = what_if_request(scenario(ceiling(8)), str(plan(extract)))
    with pytest.raises(AuditError, match="FY1994 has 10 instructors; the ceiling is 8"):
        store_run(request, [plan_language(job) for job in request.to_solve], seconds=0)


def test_a_wrong_count_of_those_turned_away_fails_the_audit(extract):
    job = what_if_request(scenario(LEAST + "max_instructors: {1994: 4}"), str(plan(extract))).jobs[
        0
    ]
    report = plan_language(job)
    problem = report.job.problem
    wrong = replace(
        problem.cut, unmet=(replace(problem.cut.unmet[0], students=10),), most_work_left=0
    )
    found = audit(replace(problem, cut=wrong), report.outcome.schedule)
    assert [finding.rule for finding in found] == ["students turned away", "work left"]


def edited(run, *edits, repair=False):
    with reading() as db:
        editable = editable_run(db, run)
    return save_revision(editable, effects_of(editable, edits), repair)[0]


def test_edits_in_all_languages_together_keep_to_the_ceiling(extract):
    monday = date(1994, 1, 10)
    dutch, greek = (Edit(name, "Basic", 1, None, monday) for name in ("Dutch", "Greek"))
    roomy = plan(extract, ceiling(12))
    assert staff(edited(roomy, dutch)) == [[8], [4]]
    for repair in (False, True):
        with pytest.raises(
            InputError, match=r"'ceiling'.*other languages have 6 of the ceiling's 12"
        ):
            edited(roomy, dutch, greek, repair=repair)

    cut = plan(extract, ceiling(8))
    taught = select("schedule", run_id=cut, language="Greek", plan="model")[0]["start_date"]
    swapped = edited(cut, dutch, Edit("Greek", "Basic", 1, taught, None))
    assert staff(swapped) == [[6], [2]]
    assert unmet(swapped) == [("Greek", 1, 8)]
    assert result(swapped, "Greek")["saved_dollars"] is None
    assert unmet(what_if(ceiling("null"), swapped)) == []


def test_an_edit_of_one_language_proves_nothing_of_anothers_share(extract):
    cut = plan(extract, ceiling(8))
    was = select("schedule", run_id=cut, language="Greek", plan="model")[0]["start_date"]
    moved = edited(cut, Edit("Greek", "Basic", 1, was, date(1994, 2, 14)))
    assert [result(run, "Dutch")["fewest"] for run in (cut, moved)] == [
        "proven",
        "within its share",
    ]


def test_a_start_at_short_notice_is_better_than_none(extract):
    """Two weeks are left, which hold six of the seven more sections."""
    plan(extract, LEAST)
    more = "demand: [{language: Greek, students: 81}]"
    assert unmet(what_if(more, as_of=date(1994, 9, 19))) == [("Greek", 1, 1)]


def test_teaching_that_a_ceiling_puts_off_is_said_on_publishing_and_in_the_ledger(tmp_path):
    rows, totals = [("Dutch", "Basic", 45, 1994, 2)], [("Dutch", 4, 1994)]
    lasting = f"{QUICK}goal: lasting\nhiring_cost: 0\nletting_go_cost: 2000\n"
    folder = write_extract(
        tmp_path / "x", rows, lasting, manual_totals=totals, staff=[("Dutch", 1993, 4)]
    )
    run = plan(folder, ceiling(2))
    assert "the ceiling puts teaching off: about 80 more" in osi_here("publish", run).stdout
    assert "higher for 80 instructor-weeks of teaching" in osi_here("ledger").stdout


def test_what_is_left_out_stands_first_in_the_terminal_the_workbook_and_the_brief(extract):
    plain, run = plan(extract), what_if(ceiling(8))
    assert osi_here("show", run).stdout.strip().splitlines()[1] == TURNS_AWAY
    assert osi_here("publish", run).stdout.splitlines()[1] == TURNS_AWAY
    assert (
        "It turns away 3 students against 0, and needs 8" in osi_here("compare", plain, run).stdout
    )
    files = export_files(run)
    assert (
        files["unmet.csv"]
        == b"language,course,fiscal_year,sections,students\nDutch,Basic,1994,1,3\n"
    )
    book = openpyxl.load_workbook(io.BytesIO(files[WORKBOOK_NAME]))
    assert (book.sheetnames[1], book["Summary"]["A4"].value) == ("Not taught", TURNS_AWAY)
    with reading() as db:
        brief = PdfReader(io.BytesIO(brief_of(briefing_of(db, run)).content))
        assert scenario_table(db, [plain, run]).lines[1] == ("Students turned away", ["0", "3"])
        greek = openpyxl.load_workbook(io.BytesIO(files_of(db, run, "Greek")[WORKBOOK_NAME]))
    text = brief.pages[0].extract_text()
    assert text.index(TURNS_AWAY) < text.index("This plan saves")
    assert not any("Dutch" in str(cell) for sheet in greek for row in sheet.values for cell in row)


@pytest.mark.slow
def test_it_stands_first_on_every_page_and_in_the_publishing_step(extract):
    plan(extract)
    run = what_if(ceiling(8))
    for name in FOR_VIEWERS:
        texts = [element.proto.body for element in open_page(name, run=run).get("html")]
        after_the_labels = (
            next(at for at, text in enumerate(texts) if 'class="osi-chips"' in text) + 1
        )
        assert TURNS_AWAY in texts[after_the_labels], name
    app = open_page("runs", run=run)
    labelled(app.button, "Publish run").click().run()
    assert words(app).count(TURNS_AWAY) == 2


@pytest.mark.slow
def test_a_script_gets_the_ceiling_too(extract):
    made = notebook.plan(extract, {"unmet_demand": "least", "max_total_instructors": {1994: 8}})
    assert made.summary.startswith(TURNS_AWAY)
    assert made.staffing.instructors.tolist() == [4, 4]
