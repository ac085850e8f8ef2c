"""`osi revise`, and what becomes of a revision afterwards."""

import csv
from datetime import date, timedelta

import openpyxl
import pytest

from flows.cli import main
from tests.known_plan import JAN, MAR, NEXT_OCT, OCT, plan_early
from tests.support import (
    notes,
    plan,
    read_csv,
    replan,
    result,
    scenario,
    select,
    starts,
    what_if,
    write_extract,
)
from warehouse.database import reading
from warehouse.follow_up import replan_request, what_if_request
from warehouse.office.adopting import publish_manual
from warehouse.office.publishing import consequences_of_stored, publish
from warehouse.reading.extract import read_extract

# One team can teach each language, if its sections do not overlap.
DEMAND = [
    ("Dutch", "Basic", 10, 1994, 27),
    ("Dutch", "Basic", 10, 1995, 10),
    ("Greek", "Basic", 10, 1994, 10),
    ("Greek", "Basic", 10, 1995, 10),
]
OFFICE = [
    ("Dutch", "Basic", "1993-10-04", 1),
    ("Dutch", "Basic", "1994-01-03", 2),
    ("Dutch", "Basic", "1994-10-03", 1),
    ("Greek", "Basic", "1993-12-06", 1),  # in the no-start season
    ("Greek", "Basic", "1994-10-03", 1),
]
FEB, JUN, JUL = date(1994, 2, 7), date(1994, 6, 6), date(1994, 7, 4)


@pytest.fixture
def extract(tmp_path, in_memory):
    def write(settings="", demand=DEMAND, **tables):
        tables.setdefault("manual_schedule", OFFICE)
        return write_extract(tmp_path / "x", demand, settings, "students", **tables)

    return write


@pytest.fixture
def revise(tmp_path, capsys):
    """Saves a file of one language's starts, changed by so many sections in some weeks."""

    def run(run_id, changes, *flags, language="Dutch", expect=0):
        sections = {monday: n for monday, _, n in starts(run_id, language)}
        for monday, more in changes.items():
            sections[monday] = sections.get(monday, 0) + more
        rows = [(language, "Basic", monday, n) for monday, n in sections.items() if n]
        with (file := tmp_path / "edited.csv").open("w", newline="") as text:
            csv.writer(text).writerows([("language", "course", "start_date", "sections"), *rows])
        before = len(select("runs"))
        code = main(["revise", str(run_id), str(file), *map(str, flags)])
        said = "".join(capsys.readouterr())
        assert (code, len(select("runs"))) == (expect, before + (not expect)), said
        return said if expect else before + 1

    return run


def mondays(run_id, language="Dutch"):
    return [monday for monday, _, _ in starts(run_id, language)]


def is_reused_by_a_what_if(run_id):
    return not what_if_request(scenario("name: same"), str(run_id)).to_solve


def test_an_exported_file_is_edited_and_only_that_changes(extract, tmp_path, capsys, monkeypatch):
    out = tmp_path / "out"
    plan_early(extract())
    main(["export", "1", "--out", str(out)])
    for name in ("schedule.csv", "master_schedule.xlsx"):
        assert main(["revise", "1", str(out / name)]) == 0
        assert "changes nothing" in capsys.readouterr().out
    assert len(select("runs")) == 1

    book = openpyxl.load_workbook(out / "master_schedule.xlsx")
    cells = (cell for row in book["Schedule"].rows for cell in row if cell.is_date)
    next(cell for cell in cells if cell.value.date() == MAR).value = FEB
    book.save(tmp_path / "mine.xlsx")
    monkeypatch.setenv("OSI_USER", "scheduler")
    assert main(["revise", "1", str(tmp_path / "mine.xlsx"), "--out", str(out)]) == 0
    assert "Dutch: staff goes from 2/2 to 4/2 (+$129,400)." in capsys.readouterr().out
    (change,) = read_csv(out / "changes.csv")
    assert (change["from_date"], change["to_date"]) == (str(MAR), str(FEB))
    run = select("run_list", run_id=2)[0]
    assert (run["kind"], run["state"], run["created_by"]) == ("revision", "draft", "scheduler")
    assert (result(2, "Dutch")["fewest"], result(2, "Greek")["fewest"]) == ("set by hand", "proven")
    assert (result(1, "Dutch")["saved_dollars"], result(2, "Dutch")["saved_dollars"]) == (129400, 0)
    assert result(2, "Dutch")["model_following_year_staff"] == 2
    assert starts(2, "Greek") == starts(1, "Greek")
    assert is_reused_by_a_what_if(2)
    assert select("changes", run_id=what_if("instructor_year_cost: 1", 2)) == []


@pytest.mark.slow
def test_a_broken_rule_exits_2_and_names_the_course_the_date_and_the_rule(extract, revise):
    base = plan_early(
        extract(f"languages: {{Dutch: {{courses: {{Basic: {{pinned: {{{JAN}: 1}}}}}}}}}}")
    )
    for leaves, joins, flags, named, rule in [
        (MAR, date(1993, 11, 22), ["--repair"], date(1993, 11, 22), "no-start season"),
        (MAR, date(1995, 3, 13), [], date(1995, 3, 13), "fiscal year"),
        (MAR, JUN, ["--as-of", date(1994, 4, 1)], MAR, "the past"),
        (JAN, JUN, [], JAN, "pinned start"),
    ]:
        said = revise(base, {leaves: -1, joins: 1}, *flags, expect=2)
        assert "edited.csv" in said
        assert f"Dutch: Basic on {named} breaks the rule '{rule}'" in said


@pytest.mark.slow
def test_a_repair_keeps_the_edit_and_moves_the_fewest_others(extract, revise):
    base = plan_early(extract("max_instructors: {1994: 2}"))
    assert "'staff cap'" in revise(base, {MAR: -1, FEB: 1}, expect=2)
    run = revise(base, {MAR: -1, FEB: 1}, "--repair")
    kept = set(mondays(run))
    assert {OCT, FEB, NEXT_OCT} < kept
    assert not kept & {JAN, MAR}
    assert (result(run, "Dutch")["staff"], result(run, "Dutch")["proven"]) == ([2, 2], False)
    assert "moved 1 other section," in notes(run)
    # Only the edit is pinned: what the repair moved is free to move again.
    pins = what_if_request(scenario("name: same"), str(run)).jobs[0].problem.pins
    assert [pin.monday for pin in pins] == [FEB]
    assert "cannot mend it" in revise(base, {MAR: -1, FEB: 1, JUN: 2}, "--repair", expect=2)


@pytest.mark.slow
def test_published_edits_survive_re_plans_and_a_second_round(extract, revise):
    folder = extract()
    first = revise(plan_early(folder), {MAR: -1, FEB: 1, JUL: 1})
    assert "1 section added in FY1994" in notes(first)
    assert result(first, "Dutch")["estimated_saved_dollars"] is not None
    publish(str(first), "test")
    again = replan(folder, date(1993, 10, 20))
    assert {FEB, JUL} < set(mondays(again))
    assert len(mondays(again)) == 5
    publish(str(again), "test")

    second = revise(again, {JUL: -1, FEB: -1, MAR: 1})
    assert "It has 30 seats for 27 students" in notes(second)
    assert is_reused_by_a_what_if(second)
    third = revise(second, {MAR: -1})
    assert "7 seats short" in notes(third)
    with reading() as db:
        assert consequences_of_stored(db, third).stale == []
    publish(str(third), "test")
    assert starts(replan(folder, date(1993, 10, 27)), "Dutch") == starts(third, "Dutch")
    more = extract(demand=[("Dutch", "Basic", 10, 1994, 40), *DEMAND[1:]])
    assert sum(n for _, _, n in starts(replan(more, date(1993, 10, 27)), "Dutch")) == 5


@pytest.mark.slow
def test_a_re_plan_keeps_its_carry_over_and_past_and_a_frozen_start_can_move(extract, revise):
    demand = [("Dutch", "Basic", 60, 1994, 10), ("Dutch", "Basic", 10, 1995, 30)]
    publish(str(plan(extract(demand=demand, manual_schedule=[]))), "test")
    later = [demand[1], ("Dutch", "Basic", 10, 1996, 10)]
    today = mondays(1)[2] - timedelta(days=3)
    base = replan(extract(demand=later, manual_schedule=[]), today)
    past, frozen, *_ = mondays(base)
    free = date(1995, 9, 18)
    assert "'the past'" in revise(base, {past: -1, free: 1}, expect=2)
    assert "reopen" in revise(base, {frozen: -1, free: 1}, "--as-of", OCT, expect=2)
    run = revise(base, {frozen: -1, free: 1})
    assert result(run, "Dutch")["inherited_weeks"] == result(base, "Dutch")["inherited_weeks"] > 0
    assert select("schedule", run_id=run, start_date=past)[0]["already_started"]
    assert is_reused_by_a_what_if(run)
    asked = what_if("effort: quick", run)
    assert free in mondays(asked)
    assert sum(n for monday, _, n in starts(asked, "Dutch") if monday <= free) == 3
    assert is_reused_by_a_what_if(asked)


@pytest.mark.slow
def test_an_office_schedule_that_breaks_a_rule_can_be_edited_and_repaired(extract, revise):
    folder = extract(manual_schedule=[*OFFICE, ("Dutch", "Basic", "1995-01-02", 1)])
    base = publish_manual(str(plan_early(folder)), "test")
    run = revise(base, {JAN: 1}, "--repair", language="Greek")
    assert mondays(run, "Greek") == [date(1993, 12, 6), JAN, NEXT_OCT]
    assert "no moves that win back staff" in notes(run)
    assert starts(run, "Dutch") == starts(base, "Dutch")
    # Dutch starts two sections in FY1995 and needs one, so a re-plan cannot keep both.
    moves = {NEXT_OCT: -1, date(1995, 1, 2): -1, date(1995, 3, 6): 1, date(1995, 6, 5): 1}
    publish(str(revise(run, moves)), "test")
    assert sum(monday >= NEXT_OCT for monday in mondays(replan(folder, OCT))) == 1


@pytest.mark.slow
def test_an_office_half_section_is_not_pinned_where_sections_are_whole(extract, revise):
    folder = extract(manual_schedule=[*OFFICE, ("Dutch", "Basic", "1995-01-02", 0.5)])
    half = {date(1995, 1, 2): -0.5, date(1995, 3, 6): 0.5, date(1995, 6, 5): 1}
    publish(str(revise(publish_manual(str(plan_early(folder)), "test"), half)), "test")
    pins = replan_request(read_extract(folder), OCT).jobs[0].problem.pins
    assert [pin.monday for pin in pins if not pin.frozen] == [date(1995, 6, 5)]


@pytest.mark.slow
def test_look_ahead_years_repeat_what_is_added_or_cancelled(extract, revise):
    added = revise(plan_early(extract("look_ahead_years: 1")), {date(1995, 3, 6): 1})
    cancelled = revise(added, {NEXT_OCT: -1, date(1995, 3, 6): -1})
    for run, sections in ((added, 2), (cancelled, 0)):
        ahead = select("starts", run_id=run, language="Dutch", fiscal_year=1996)
        assert sum(row["sections"] for row in ahead) == sections
        assert is_reused_by_a_what_if(run)


@pytest.mark.slow
def test_a_language_with_no_plan_stays_as_it_is(extract, tmp_path):
    folder = extract()
    publish(str(plan_early(folder)), "test")
    base = replan(folder, FEB, "languages: {Greek: {max_instructors: {1995: 0}}}")
    rows = [f"Dutch,Basic,{JUN if m == MAR else m},1" for m in mondays(base)]
    (file := tmp_path / "e.csv").write_text(
        "\n".join(["language,course,start_date,sections", *rows])
    )
    assert main(["revise", str(base), str(file)]) == 3
    before, after = (select("languages", run_id=n, language="Greek")[0] for n in (base, base + 1))
    assert (after["status"], after["problem"]) == ("no_plan", before["problem"])
