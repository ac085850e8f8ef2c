"""Publishing says what it would undo or leave out."""

import json
import os
from datetime import date, datetime

import pytest

from flows.storing_edits import save_revision
from model.desk.edits import Edit
from model.extract import StartRow
from model.faults import InputError
from model.prepare.rule_list import rules_in
from tests.in_memory import stored_once
from tests.support import (
    osi_here,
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
from warehouse.database import reading
from warehouse.errors import OperationError
from warehouse.follow_up import replan_request, what_if_request
from warehouse.home import pending_folder
from warehouse.office import publishing
from warehouse.office.adopting import consequences_of_manual, publish_manual
from warehouse.office.editable import editable_run
from warehouse.office.entries import Content, enter, withdraw
from warehouse.office.labels import label_run
from warehouse.office.publishing import Consequences, consequences_of_stored, publish
from warehouse.office.revisions import effects_of
from warehouse.reports.compare import compare
from warehouse.store import run_parcel

pytestmark = pytest.mark.slow

OCT, FEB, JUN, JUL = date(1993, 10, 4), date(1994, 2, 7), date(1994, 6, 6), date(1994, 7, 11)
NEXT_FEB = date(1995, 2, 6)
JANUARY, APRIL, NEXT_OCTOBER = date(1994, 1, 1), date(1994, 4, 1), date(1994, 10, 1)
KEPT = "stages: [osi1]\nstability_first: true\n"
RENAMED = "renamed: {Dutch: Flemish}\nlanguages: {Flemish: {renamed: {Basic: Core}}}"
NOTHING = Consequences(missing=[], stale=[], undone=[], remarks=[])
MOVE = Edit("Dutch", "Basic", 1, JUN, JUL)
PRICE = Content(settings={"instructor_year_cost": 5})


@pytest.fixture
def extract(in_memory, tmp_path):
    def write(settings="", language="Dutch", course="Basic", first=1994, by_hand=None):
        needs = [(language, course, 10, y, n) for y, n in ((1994, 3), (1995, 1)) if y >= first]
        rows = [(language, course, day, 1) for day in by_hand or (OCT, FEB, JUN, NEXT_FEB)]
        return write_extract(tmp_path / "x", needs, KEPT + settings, manual_schedule=rows)

    return write


@pytest.fixture
def master(extract):
    """Run 2, the office's own schedule, which a re-plan leaves as it is."""
    folder = extract()
    return stored_once((__name__, "master"), lambda: publish_manual(str(plan(folder)), "Kim"))


def edited(run_id, *edits, repair=False):
    with reading() as db:
        editable = editable_run(db, run_id)
    return save_revision(editable, effects_of(editable, edits), repair)[0]


def published(run_id, **flags):
    return publish(str(run_id), "Kim", **flags)


def found(run_id):
    with reading() as db:
        return consequences_of_stored(db, run_id)


def states():
    return [row["state"] for row in select("office_log")]


def test_a_draft_that_would_undo_a_hand_edit_is_refused_until_allowed(master, extract):
    draft = replan(extract(), JANUARY)
    edit = published(edited(master, MOVE))
    said = (
        "Run 3 undoes a hand edit of run 4 "
        "(Dutch: Basic: 1 section moved from 1994-06-06 to 1994-07-11)."
    )
    refused = osi_here("publish", draft, expect=2).stderr
    assert said in refused and "--allow-stale" in refused
    assert select("run_list", state="published")[0]["run_id"] == edit
    allowed = osi_here("publish", draft, "--allow-stale").stdout
    assert f"Warning: {said}\nTo undo this: osi publish {edit}" in allowed


@pytest.mark.parametrize(
    ("edit", "words"),
    [
        (Edit("Dutch", "Basic", 1, from_date=JUN), "1 section cancelled on 1994-06-06"),
        (Edit("Dutch", "Basic", 1, to_date=JUL), "1 section added on 1994-07-11"),
    ],
)
def test_an_edit_holds_back_an_older_draft_and_no_later_one(master, extract, edit, words):
    older = replan(extract(), JANUARY)
    published(edited(master, edit))
    later = replan(extract(), JANUARY)
    assert found(later) == NOTHING
    published(later)
    [line] = found(older).stale
    assert words in line


def test_a_draft_that_in_effect_undoes_nothing_needs_no_flag(master, extract):
    draft, twin = replan(extract(), JANUARY), replan(extract(), JANUARY)
    edit = published(edited(twin, MOVE))
    assert found(edited(draft, MOVE)) == NOTHING
    back = published(edited(edit, Edit("Dutch", "Basic", 1, JUL, JUN)))
    published(what_if("effort: quick\nteam_size: 2\ndemand: [{scale: 1}]", back))
    assert found(draft).stale == found(draft).undone == []


def test_the_moves_of_a_repair_are_no_hand_edits(master, extract):
    draft = replan(extract(), JANUARY)
    repaired = published(
        edited(master, Edit("Dutch", "Basic", 1, FEB, date(1994, 5, 30)), repair=True)
    )
    by_hand, repair = sorted(select("change_list", run_id=repaired), key=lambda row: row["reason"])
    assert (by_hand["from_date"], by_hand["to_date"]) == (FEB, date(1994, 5, 30))
    assert repair["reason"].startswith("The repair")
    [line] = found(draft).stale
    assert "to 1994-05-30" in line


def test_an_edit_outside_the_drafts_years_is_not_undone(master, extract):
    published(edited(master, MOVE))
    assert found(plan(extract(first=1995))).stale == []


def test_edits_and_rules_are_followed_through_renames(master, extract):
    rule = "languages: {Dutch: {courses: {Basic: {max_starts_per_week: 1}}}}"
    lacking = replan(extract(RENAMED, "Flemish", "Core"), JANUARY)
    same = replan(extract(RENAMED, "Flemish", "Core"), JANUARY, "max_starts_per_week: 1")
    same = edited(same, Edit("Flemish", "Core", 1, JUN, JUL))
    ruled = published(what_if(rule, edited(master, MOVE), JANUARY))
    assert found(same) == NOTHING
    assert len(found(lacking).stale) == 2
    published(replan(extract(RENAMED, "Flemish", "Core"), JANUARY))
    assert len(found(lacking).stale) == 2
    assert found(what_if("name: old names", ruled)) == NOTHING


@pytest.mark.parametrize(
    ("decision", "words"),
    [
        ("instructor_year_cost: 5", "cost of an instructor-year: $5"),
        ("languages: {Dutch: {max_instructors: {1995: 9}}}", "Dutch: staff cap (FY1995): 9"),
        ("closed_weeks: [1995-08-07]", "closed weeks 1995-08-07"),
        ("year_weights: {osi2: [5, 1]}", "year weights (least hiring and letting go): 5, 1"),
        ("languages: {Dutch: {courses: {Basic: {barred: [1995-08-07]}}}}", "barred weeks"),
        ("languages: {Dutch: {courses: {Basic: {pinned: {1995-02-07: 1}}}}}", "held to the week"),
        ("languages: {Dutch: {courses: {Basic: {length_weeks: 11}}}}", "length in weeks: 11"),
        ("demand: [{fiscal_year: 1995, scale: 2}]", "FY1995 scaled by 2"),
    ],
)
def test_a_published_what_if_holds_back_a_plan_that_lacks_it(master, extract, decision, words):
    published(what_if(decision))
    [line] = found(1).stale
    assert words in line and "of run 3" in line
    assert consequences_of_manual("1").stale == [line.replace("Run 1", "The manual schedule")]
    assert found(plan(extract(), decision)).stale == []


def test_a_rule_that_is_no_longer_in_force_holds_nothing_back(master, extract):
    published(what_if("instructor_year_cost: 5\nmax_instructors: {1994: 9}"))
    published(what_if("instructor_year_cost: 6"))
    assert found(plan(extract("instructor_year_cost: 6", first=1995))).stale == []


def test_a_re_plans_scenario_is_a_decision_and_a_first_plans_is_not(extract):
    published(plan(extract(), "instructor_year_cost: 5"))
    other = plan(extract())
    assert found(other) == NOTHING
    published(replan(extract(), JANUARY, "hiring_cost: 7"))
    assert found(other).stale == ["Run 2 undoes a rule of run 3 (cost of hiring: $7)."]


def test_an_applied_entry_is_a_decision_even_if_it_lifts_a_rule(master, extract):
    cap = "max_instructors: {1995: 9}"
    published(what_if(cap))
    draft = replan(extract(), JANUARY)
    enter("A lower price", PRICE, "Lee")
    enter("No cap", Content(lifted=tuple(rules_in(scenario(cap)))), "Lee")
    later = replan(extract(), JANUARY)
    assert found(later) == NOTHING
    published(later)
    assert found(draft).stale == [
        f"Run 4 undoes an Office entry that run 5 applied ({words})."
        for words in ("No cap", "A lower price")
    ]


def test_a_draft_of_an_earlier_master_schedule_must_agree_on_the_past(master, extract):
    later, rolled = replan(extract(), APRIL), replan(extract(first=1995), NEXT_OCTOBER)
    published(replan(extract(), JANUARY))
    assert found(later) == found(rolled) == NOTHING
    slip = StartRow("Dutch", "Basic", OCT, 0), StartRow("Dutch", "Basic", date(1993, 10, 11), 1)
    enter("A slip", Content(starts=slip), "Lee")
    published(replan(extract(), JANUARY))
    for draft in (later, rolled):
        with pytest.raises(InputError, match=r"what started before .*Basic on 1993-10-04"):
            published(draft)


def test_a_plan_from_scratch_that_only_sets_aside_the_past_is_warned_of(master, extract):
    published(replan(extract(), APRIL))
    said = osi_here("publish", plan(extract())).stdout
    assert "sets aside what that run recorded as started by 1994-04-01" in said
    assert "To undo this: osi publish 3" in said


def test_fresh_settings_list_what_they_lose_and_need_no_flag(extract):
    first = publish_manual(str(plan(extract(), "hiring_cost: 7")), "Kim")
    published(what_if("instructor_year_cost: 5", edited(first, Edit("Dutch", "Basic", 1, JUN))))
    said = osi_here("publish", replan(extract(), JANUARY, fresh=True)).stdout
    for words in ("cost of hiring: $7", "instructor-year: $5", "cancelled on 1994-06-06"):
        assert words in said


def test_going_back_needs_no_flag_and_says_what_it_undoes(master, extract):
    published(edited(master, MOVE))
    published(replan(extract(RENAMED, "Flemish", "Core"), JANUARY))
    said = osi_here("publish", master).stdout
    assert "undoes a hand edit of run 3" in said
    assert "no plan for" not in said


def test_going_back_to_a_run_that_lacks_a_language_says_so(small, in_memory):
    part = published(plan(small, languages=["Dutch"]), allow_missing=True)
    published(plan(small))
    assert "Warning: Run 1 has no plan for Greek." in osi_here("publish", part).stdout


def test_a_synthetic_master_schedule_has_no_claim_on_a_real_plan(extract):
    published(plan(extract("synthetic: true", "Greek")))
    enter("Applied", PRICE, "Lee")
    early = plan(extract(), as_of=JANUARY)
    published(replan(extract("synthetic: true", "Greek"), APRIL))
    enter("Waiting", PRICE, "Lee")
    assert osi_here("publish", early).stdout.count("so publishing withdraws it") == 2
    assert states() == ["withdrawn", "withdrawn"]
    enter("Real", PRICE, "Lee")
    published(plan(extract()))
    assert states()[-1] == "waiting"


def test_an_entry_waits_until_it_is_applied(master, extract):
    enter("A lower price", PRICE, "Lee")
    waits = "has not applied an Office entry (A lower price). It waits for the next re-plan."
    for flags in ((), ("--manual",)):
        assert waits in osi_here("publish", plan(extract()), *flags).stdout
        assert states() == ["waiting"]
    published(replan(extract(), JANUARY))
    assert states() == ["settled"]
    assert (
        "Office entry" not in osi_here("publish", plan(extract("instructor_year_cost: 5"))).stdout
    )
    assert states() == ["settled"]


def test_an_entry_that_was_withdrawn_after_it_was_applied_is_named_once(master, extract):
    withdraw(enter("A slip of the pen", PRICE, "Lee"), "Lee")
    entry = enter("A lower price", PRICE, "Lee")
    draft = replan(extract(), JANUARY)
    withdraw(entry, "Lee")
    assert found(draft).remarks == [
        "Run 3 has applied an Office entry that Lee has withdrawn since (A lower price)."
    ]
    published(draft)
    assert found(replan(extract(), APRIL)) == NOTHING


def test_a_saved_edit_is_named_until_it_is_made_again_or_archived(master, extract):
    saved, draft = edited(master, MOVE), replan(extract(), JANUARY)
    assert found(draft).stale == []
    [line] = found(draft).remarks
    assert "saved as draft run 3 (Dutch: Basic: 1 section moved from 1994-06-06" in line
    assert "draft run 3" in consequences_of_manual("1").remarks[0]
    again = edited(draft, MOVE)
    assert found(again) == NOTHING
    for run in (saved, again):
        label_run(str(run), "Kim", archived=True)
    assert found(draft) == NOTHING


def test_years_with_no_start_or_too_few_are_named(extract):
    said = osi_here("publish", plan(extract(by_hand=(OCT, FEB))), "--manual").stdout
    assert "Dutch has demand but no start in FY1995." in said
    assert "Dutch starts only 2 of the 3 sections that FY1994 needs." in said


def test_a_refused_manual_schedule_stores_nothing(master):
    published(edited(master, MOVE))
    before = select("runs"), select("publications")
    said = osi_here("publish", 1, "--manual", expect=2).stderr
    assert "The manual schedule undoes a hand edit of run 3" in said
    assert (select("runs"), select("publications")) == before
    osi_here("publish", 1, "--manual", "--allow-stale")
    assert starts(4, "Dutch") == starts(master, "Dutch")


def test_a_manual_schedule_that_lacks_a_language_stores_nothing(small, extract):
    published(plan(small))
    with pytest.raises(InputError, match="no plan for Greek"):
        publish_manual(str(plan(extract())), "Kim")
    assert len(select("runs")) == 2


def test_a_manual_schedule_is_stored_only_with_its_publication(extract, monkeypatch):
    def fail(*_):
        raise OperationError("The disk is full.")

    monkeypatch.setattr(publishing, "add_publication", fail)
    with pytest.raises(OperationError):
        publish_manual(str(plan(extract())), "Kim")
    assert len(select("runs")) == 1


def test_a_refused_recovery_stores_nothing(master):
    parcel = run_parcel(what_if_request(scenario("name: kept")), [], seconds=0)
    pending_folder().mkdir()
    good = pending_folder() / "good.json"
    good.write_text(json.dumps({"format": 1, **parcel}, default=str))
    os.utime(good, (0, 0))
    (pending_folder() / "notes.json").write_text("{}")
    assert "notes.json" in osi_here("recover", expect=2).stderr
    assert len(select("runs")) == 2
    assert "Stored as run 3" in osi_here("recover", good).stdout


def test_an_entry_follows_its_course_back_to_an_earlier_name(master, extract):
    renamed = published(replan(extract(RENAMED, "Flemish", "Core"), JANUARY))
    never_began = StartRow("Flemish", "Core", OCT, 0)
    longer = {"languages": {"Flemish": {"courses": {"Core": {"team_size": 3}}}}}
    enter("It never began", Content((never_began,), longer), "Kim")
    published(master)
    run = solve(replan_request(None, JANUARY))
    assert OCT not in [monday for monday, _, _ in starts(run, "Dutch")]
    assert result(run, "Dutch")["staff"][0] == 3
    with reading() as db:
        assert compare(db, str(renamed), str(master)).changes == []
        assert compare(db, str(master), str(renamed)).changes == []


def test_a_draft_does_not_call_a_superseded_run_the_master_schedule(master, extract):
    draft = replan(extract(), JANUARY)
    assert f"Against the master schedule (run {master})" in osi_here("show", draft).stdout
    published(what_if("instructor_year_cost: 5"))
    assert f"Against an earlier master schedule (run {master})" in osi_here("show", draft).stdout


def test_it_says_when_a_year_closes_early_or_is_dropped(master, extract, monkeypatch, tmp_path):
    rolled = replan(extract(first=1995), NEXT_OCTOBER)
    assert found(rolled).remarks == []
    monkeypatch.setattr(publishing, "now", lambda: datetime(1994, 9, 1))
    assert "closes FY1994, which is not over yet" in found(rolled).remarks[0]
    one_year = write_extract(tmp_path / "y", [("Dutch", "Basic", 10, 1994, 3)], KEPT)
    [remark] = found(replan(one_year, JANUARY)).remarks
    assert remark.endswith("so it drops the starts that are published for FY1995.")
