"""A re-plan with no new file. Every team is two instructors."""

from datetime import date

import pytest

from flows.commands.arguments import build_parser
from flows.storing_edits import save_revision
from model.desk.edits import Edit
from model.extract import StartRow
from model.faults import InputError
from model.prepare.rule_list import rules_in
from tests.offices import BY_HAND, NEEDS, QUICK, STAFF
from tests.support import (
    notes,
    plan,
    replan,
    result,
    scenario,
    select,
    solve,
    starts,
    what_if,
    write_extract,
)
from tests.warehouse.database_files import install
from warehouse.database import reading
from warehouse.follow_up import replan_request
from warehouse.office.adopting import publish_manual
from warehouse.office.editable import editable_run
from warehouse.office.entries import Content, enter
from warehouse.office.publishing import publish
from warehouse.office.revisions import effects_of

OPENING, MARCH, APRIL = date(1993, 10, 1), date(1994, 3, 1), date(1994, 4, 1)
FEBRUARY_7, NEXT_YEAR = date(1994, 2, 7), date(1994, 10, 3)
DOUBLED = "demand: [{language: Dutch, fiscal_year: 1995, scale: 2}]"


@pytest.fixture
def office(in_memory, tmp_path):
    def write(settings=QUICK, needs=NEEDS, name="office", **tables):
        tables = {"manual_schedule": BY_HAND, "staff": STAFF, **tables}
        return write_extract(tmp_path / name, needs, settings, **tables)

    return write


def published(run_id):
    publish(str(run_id), "Kim")
    return run_id


def asked(as_of, overlay="", fresh=False):
    return replan_request(None, as_of, scenario(overlay), fresh)


def again(as_of, overlay=""):
    return solve(asked(as_of, overlay))


def demand(request):
    """Of the first language, by course and year."""
    return [offering.sections for offering in request.jobs[0].problem.offerings]


def figures(run_id):
    names = "language", "staff", "saved_dollars", "lasting_saved_dollars", "left_out"
    return [[row[name] for name in names] for row in select("savings_by_language", run_id=run_id)]


def with_a_section_added(run_id, course="Basic"):
    with reading() as db:
        editable = editable_run(db, run_id)
    edit = Edit("Dutch", course, 1, to_date=date(1995, 6, 5))
    return save_revision(editable, effects_of(editable, [edit]))[0]


@pytest.mark.parametrize(
    ("words", "extract"),
    [
        ("--as-of 1994-03-01", "None"),
        ("x --as-of 1994-03-01", "x"),
        ("--as-of 1994-03-01 x", "x"),
        ("--fresh-settings x --as-of 1994-03-01 --out o", "x"),
        ("--scenario s --as-of 1994-03-01 --out o x", "x"),
    ],
)
def test_the_extract_may_stand_anywhere_or_nowhere(words, extract):
    args = build_parser().parse_args(["replan", *words.split()])
    assert (str(args.extract), args.as_of) == (extract, MARCH)


def test_on_the_same_date_nothing_changes_whatever_the_master_schedule_is(office):
    def require_the_same(master, as_of):
        run = again(as_of) if published(master) else None
        assert not select("change_list", run_id=run)
        assert figures(run) == figures(master)

    staff, carryover = [*STAFF, ("Dutch", 1994, 5)], [("Dutch", 1, 6)]
    require_the_same(plan(office(staff=staff, carryover=carryover)), OPENING)
    require_the_same(plan(office(staff=staff), as_of=MARCH), MARCH)
    require_the_same(what_if(DOUBLED, as_of=APRIL), APRIL)
    rolled = office(needs=[NEEDS[1], NEEDS[3]], name="rolled", carryover=[("Greek", 1, 4)])
    require_the_same(replan(rolled, NEXT_YEAR), NEXT_YEAR)


def test_it_improves_on_a_published_manual_schedule(office):
    publish_manual(str(plan(office())), "Kim")
    assert result(again(MARCH), "Greek")["staff"] == [6, 2]


def test_a_language_that_was_left_out_stays_out_until_a_scenario_names_it(office):
    publish(str(plan(office(), languages=["Dutch"])), "Kim", allow_missing=True)
    request = asked(MARCH)
    assert (len(request.jobs), request.omitted_languages) == (1, ("Greek",))
    assert "leaves out Greek, as the master schedule does" in request.notes[0]
    assert len(asked(MARCH, "languages: {Greek: {team_size: 1}}").jobs) == 2


def test_a_later_entry_wins_over_a_row_under_an_old_name_and_over_an_entry(office):
    def recorded(sections):
        enter("It started", Content((StartRow("Greek", "Basic", FEBRUARY_7, sections),)), "Kim")
        run = published(again(APRIL))
        assert (FEBRUARY_7, "Basic", sections) in starts(run, "Greek")
        return notes(run)

    folder = office(actual_starts=[("Old Greek", "Basic", FEBRUARY_7, 2)])
    published(plan(folder, "renamed: {Old Greek: Greek}", as_of=MARCH))
    assert "replaces the 2 on record (actual_starts.csv, row 2). Correct that row" in recorded(1)
    assert "replaces the 1 on record (Entered by Kim" in recorded(3)


def test_published_changes_to_demand_are_kept_exactly_once(office):
    new = "{language: Dutch, course: Short, length_weeks: 4, fiscal_year: 1995, sections: 1}"
    own = f"{QUICK}\ndemand: [{{language: Dutch, scale: 1.5}}]"
    plan(office(own))
    published(with_a_section_added(what_if(f"{DOUBLED[:-1]}, {new}]"), "Short"))
    for overlay in ("", DOUBLED):
        request = asked(MARCH, overlay)
        assert demand(request) == [3, 6, 2]  # the extract's 2 by 1.5, and by 2 as well in FY1995
        said = notes(published(solve(request)))
    assert "Not applied again, since the master schedule has it already: Dutch, FY1995" in said
    assert "not inherited" not in said
    assert demand(asked(APRIL)) == [3, 6, 2]
    assert demand(asked(APRIL, fresh=True)) == [3, 3]


def test_a_section_added_by_hand_lapses_with_another_section_size(in_memory, tmp_path):
    folder = write_extract(tmp_path, [("Dutch", "Basic", 10, 1995, 20)], QUICK, unit="students")
    published(with_a_section_added(plan(folder, "section_size: 10")))
    assert demand(asked(NEXT_YEAR)) == [3]
    request = asked(NEXT_YEAR, "section_size: 5")
    assert demand(request) == [4]
    assert any(note.startswith("Dropped, since the course now has") for note in request.notes)


def test_an_old_staff_row_is_no_news_and_a_closed_year_keeps_its_payroll(office):
    published(plan(office(staff=[*STAFF, ("Dutch", 1994, 5)])))
    run = published(again(MARCH))
    assert result(run, "Dutch")["staff"] == [2, 2]
    assert "Dutch has 2 instructors in FY1994, not 5" in notes(run)
    assert "roll forward" not in notes(run)

    published(replan(office(staff=[*STAFF, ("Dutch", 1994, 3)]), NEXT_YEAR))
    assert result(again(date(1995, 1, 2)), "Dutch")["staff"] == [3, 2]


def test_a_later_year_closes_one_and_a_date_after_the_last_is_refused(office):
    first = published(plan(office(staff=[*STAFF, ("Greek", 1994, 1)])))  # no closing payroll
    run = published(again(NEXT_YEAR))
    assert figures(run) == figures(first)
    assert "FY1994 is over" in notes(run)
    assert "To roll forward to FY1996, re-plan with a new extract." in notes(run)
    [line] = select("ledger", language="Greek", fiscal_year=1994)
    assert (line["manual_instructors"], line["last_promised"], line["state"]) == (
        6,
        2,
        "unconfirmed",
    )
    with pytest.raises(InputError, match="a new extract that has FY1996"):
        asked(date(1995, 10, 2))


def test_a_count_from_before_an_early_roll_does_not_become_the_closing_payroll(office):
    published(plan(office()))
    rolled = office(needs=[NEEDS[1], NEEDS[3]], name="rolled", staff=[("Greek", 1994, 1)])
    published(replan(rolled, date(1994, 9, 1)))
    run = published(again(NEXT_YEAR))
    assert select("ledger", language="Greek", fiscal_year=1994)[0]["state"] == "unconfirmed"
    assert select("staffing", run_id=run, language="Greek", plan="model")[0]["hires"] == 1


def test_fresh_settings_keep_only_what_the_extracts_own_files_say(office):
    published(plan(office(f"{QUICK}\ninstructor_year_cost: 90000"), "max_hires: 7"))
    published(replan(office("freeze_weeks: 2", name="newer"), MARCH))
    kept, own = asked(APRIL).settings, scenario("freeze_weeks: 2")
    assert (kept.instructor_year_cost, kept.max_hires, kept.freeze_weeks) == (90_000, 7, 2)
    assert rules_in(asked(APRIL, fresh=True).settings) == rules_in(own)


@pytest.mark.slow
@pytest.mark.parametrize("version", [1, 2])
def test_a_master_schedule_of_an_earlier_format(home, version):
    install(version, home)
    [master] = select("run_list", state="published")
    run = again(master["as_of"] or OPENING)
    assert not select("change_list", run_id=run)
    assert figures(run) == figures(master["run_id"])
