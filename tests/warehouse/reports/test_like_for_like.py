"""Two runs stand at one set of prices, in the same languages, and a cost is the whole cost."""

import csv
import io
from datetime import date

import openpyxl
import pytest

from dashboard.charts.savings import savings_trend
from tests.dashboard.pages import lead, open_page, words
from tests.offices import BY_HAND, NEEDS, STAFF, first_plan
from tests.support import notes, osi_here, plan, replan, what_if, write_extract
from warehouse.database import reading
from warehouse.export.csv_files import csv_files
from warehouse.export.workbook import workbook_bytes
from warehouse.office.publishing import publish
from warehouse.reports.briefing.facts import briefing_of
from warehouse.reports.briefing.record import what_changed
from warehouse.reports.compare import compare
from warehouse.reports.scenarios import NO_TOTAL, scenario_table
from warehouse.reports.whole_cost import Cost

pytestmark = [pytest.mark.slow, pytest.mark.usefixtures("in_memory")]

PRICED = "stages: [osi1]\ninstructor_year_cost: 100000\nhiring_cost: 10000\nletting_go_cost: 20000"
NO_DUTCH = "languages: {Dutch: {max_instructors: {1994: 0}}}"


@pytest.fixture
def office(tmp_path):
    """Each language needs 2 a year, and lets the rest go: 2 in Dutch and 4 in Greek."""
    return write_extract(tmp_path / "x", NEEDS, PRICED, manual_schedule=BY_HAND, staff=STAFF)


def compared(before, after):
    with reading() as db:
        return compare(db, str(before), str(after))


def several(*runs):
    with reading() as db:
        table = scenario_table(db, runs)
    return dict(table.lines), " ".join(table.caveats)


def briefing(run):
    with reading() as db:
        return briefing_of(db, run)


def printed(*arguments):
    return " ".join(osi_here(*arguments).stdout.split())


def test_a_dearer_year_is_shown_apart_from_more_staff(office):
    publish(str(plan(office)), "Kim")
    dearer = "instructor_year_cost: 150000\nlanguages: {Greek: {fixed_instructors: {1995: 4}}}"
    run = replan(office, date(1993, 9, 1), dearer)
    found = compared(1, run)
    payroll = next(total for total in found.totals if total.measure == "cost")
    assert (payroll.before, payroll.after) == (8 * 150_000, 10 * 150_000)
    assert {figure.language for figure in found.figures if figure.measure == "cost"} == {"Greek"}
    assert found.cost.of_prices.payroll == 8 * 50_000

    earlier, changed, prices = what_changed(briefing(run)).statements
    assert "10 instructor-years against 8 (+2), and its payroll changes by +$300K." in changed
    assert "Both plans are costed at the prices of run 2." in changed
    assert "an instructor-year from $100,000 to $150,000" in prices
    assert "+$400" in prices
    assert "At this run's prices, that is $" in earlier


def test_a_what_if_that_changes_only_a_price_says_what_that_does(office):
    base, run = plan(office), what_if("letting_go_cost: 50000")
    found = compared(base, run)
    assert (found.cost.of_plan, found.cost.of_prices) == (Cost(0, 0, 0), Cost(0, 0, 6 * 30_000))
    app = open_page("what_if", run=run)
    assert "costs $180K more than run 1" in lead(app)
    assert "with both plans at the prices of run 2: $0." in printed("compare", base, run)
    for said in (printed("compare", base, run), words(app)):
        assert "letting one go from $20,000 to $50,000. That alone changes the cost by " in said
        assert "together change it by +$180,000." in said
    assert compared(run, base).cost.of_prices.whole == -180_000


def test_a_price_that_nobody_pays_is_said_to_change_nothing(office):
    found = compared(plan(office), what_if("languages: {Greek: {hiring_cost: 1}}"))
    assert found.change_in_prices == (
        "The prices changed: hiring one person from $10,000 to $1 in Greek. "
        "That alone does not change the cost."
    )


def test_a_renamed_language_is_compared_with_itself_at_one_price(office):
    publish(str(plan(office)), "Kim")
    needs = [(name.replace("Greek", "Hellenic"), *rest) for name, *rest in NEEDS]
    write_extract(office, needs, PRICED + "\nrenamed: {Greek: Hellenic}")
    run = replan(office, date(1993, 9, 1), "instructor_year_cost: 150000")
    for found in (compared(1, run), compared(run, 1)):
        assert (found.figures, found.changes, found.caveats) == ([], [], [])
        assert abs(found.cost.of_prices.payroll) == 8 * 50_000
    assert several(1, run)[0]["Instructor-years"] == ["8", "8"]


def test_the_trend_of_savings_stands_at_one_price(office):
    publish(str(plan(office)), "Kim")
    run = publish(str(what_if("instructor_year_cost: 200000")), "Kim")
    facts = briefing(run)
    points = savings_trend(facts)["layer"][0]["data"]["values"]
    assert [point["dollars"] for point in points] == pytest.approx([facts.run.leading_dollars] * 2)
    assert facts.published_savings[run].restated is None


def test_work_that_is_put_off_is_no_saving(tmp_path):
    """Two 40-week sections run side by side, or under the cap one after the other."""
    folder = write_extract(
        tmp_path / "x", [("Dutch", "Basic", 40, 1994, 2)], PRICED, staff=[("Dutch", 1993, 4)]
    )
    base = plan(folder, "goal: lasting\nletting_go_cost: 80000")
    run = what_if("max_instructors: {1994: 2}")
    cost = compared(base, run).cost
    assert cost.before == Cost(400_000, 0, 0)
    left = int(several(base, run)[0]["Instructor-weeks left after FY1994"][1])
    assert left >= 2 * 30
    assert cost.of_plan == Cost(-200_000, left / 50 * 100_000, 2 * 80_000)
    headline = (
        f"(-2). Change in cost: +${left * 2_000 - 40_000:,}. That is payroll -$200,000, "
        f"work left +${left * 2_000:,}, and hiring and letting go +$160,000."
    )
    assert headline in printed("compare", base, run)
    assert f"costs ${left * 2 - 40}K more than run 1" in lead(open_page("what_if", run=run))
    assert several(base, run)[0]["Whole cost"] == ["$400,000", f"${cost.after.whole:,.0f}"]


def test_hiring_that_one_run_does_not_know_counts_in_neither(office, tmp_path):
    known, unknown = plan(office), plan(write_extract(tmp_path / "bare", NEEDS, PRICED))
    cost = compared(known, unknown).cost
    assert (cost.before.turnover, cost.after.turnover) == (0, 0)
    assert cost.uncounted.startswith("FY1994's hiring and letting go is not counted")
    lines, caveats = several(known, unknown)
    assert (lines["Let go"], caveats) == (["0", "0"], cost.uncounted)


def test_a_manual_total_has_a_payroll_and_no_whole_cost(small):
    found = compared("manual", plan(small))
    assert found.cost is None
    assert "Change in payroll: -$" in found.headline


def test_a_column_that_lacks_a_language_takes_it_from_no_other(office):
    lines, caveats = several(plan(office), what_if(NO_DUTCH), plan(office, languages=["Dutch"]))
    assert lines.pop("Lacks") == ["nothing", "Dutch (no plan)", "Greek (not in the run)"]
    assert lines["Instructor-years"] == ["8", NO_TOTAL, NO_TOTAL]
    del lines["Years"]
    assert {cell for cells in lines.values() for cell in cells[1:]} == {NO_TOTAL}
    assert "Run 2 has no totals, since it lacks Dutch (no plan)." in caveats


def test_a_language_that_every_column_lacks_is_named(office):
    lines, caveats = several(plan(office, NO_DUTCH), what_if("effort: quick"))
    assert (lines["Lacks"], lines["Instructor-years"]) == (["Dutch (no plan)"] * 2, ["4", "4"])
    assert caveats == "No run here plans Dutch, so no total counts that."


def test_a_language_that_a_scenario_adds_is_not_lacking_in_its_base(office):
    thai = "demand: [{language: Thai, course: Basic, length_weeks: 10, sections: 1}]"
    lines, _ = several(plan(office), what_if(thai))
    assert (lines["Instructor-years"], "Lacks" in lines) == (["8", "12"], False)


def test_several_scenarios_stand_at_the_first_ones_prices(office):
    lines, caveats = several(plan(office), what_if("instructor_year_cost: 200000"))
    for label in ("Payroll", "Whole cost", "Saving against its manual plan"):
        assert lines[label][0] == lines[label][1]
    assert lines["Added by its own prices"][0] == "$0"
    assert lines["Whole cost at its own prices"][0] != lines["Whole cost at its own prices"][1]
    assert "at the prices of run 1" in caveats


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        (
            "{fiscal_year: 1995, scale: 1.25}",
            "In FY1995, the extract's 14 sections become 18 (+29%).",
        ),
        (
            "{course: short, scale: 2}",
            "In all years of Short, the extract's 6 sections become 12 (+100%).",
        ),
        (
            "{fiscal_year: 1994, scale: 0.5}, {fiscal_year: 1995, course: Basic, scale: 1.5}",
            "In FY1994, the extract's 12 sections become 6 (-50%). "
            "In FY1995 of Basic, the extract's 10 sections become 15 (+50%).",
        ),
    ],
)
def test_scaled_demand_is_told_for_what_was_scaled(tmp_path, changes, said):
    needs = [("Dutch", "Basic", 4, year, 10) for year in (1994, 1995)]
    needs += [("Dutch", "Short", 2, 1994, 2), ("Dutch", "Short", 2, 1995, 4)]
    run = plan(write_extract(tmp_path / "x", needs, PRICED), f"demand: [{changes}]")
    assert notes(run) == f"Scaled demand is rounded up for each course and year. {said}"


def test_every_table_shows_the_manual_figure_that_the_saving_used(tmp_path):
    """The manual schedule has FY1994 alone. Repeated, Greek's needs 6 and 6, against 2 and 2."""
    run = first_plan(tmp_path / "x", manual_schedule=BY_HAND[::2])
    assert "Greek 2/2 4 proven 12 8 8" in printed("show", run)
    assert "the adjusted manual plan needs 12" in words(
        open_page("language", run=run, language="Greek")
    )
    assert {row.language: row.manual_instructor_years for row in briefing(run).languages} == {
        "Greek": 12,
        "Dutch": 8,
    }
    sheet = openpyxl.load_workbook(io.BytesIO(workbook_bytes(run)))["Summary"]
    greek = [row[1:4] for row in sheet.values if row[0] == "Greek"]
    assert greek == [(12, 4, 8), (1994, 6, 2), (1995, 6, 2)]
    with reading() as db:
        header, *rows = csv.reader(csv_files(db, run)["savings.csv"].decode().splitlines())
    assert header[-1] == "estimated_manual_instructor_years"
    assert {row[0]: row[-1] for row in rows} == {"Dutch": "8", "Greek": "12"}


def test_a_manual_total_and_an_estimate_each_show_their_own_figure(tmp_path):
    publish(str(first_plan(tmp_path / "x")), "Kim")
    totals = [("Greek", 7, 1994), ("Greek", 7, 1995)]
    later = write_extract(tmp_path / "y", NEEDS, staff=STAFF, manual_totals=totals)
    run = replan(later, date(1993, 9, 1))
    assert "Greek 2/2 4 proven 14 10 $647,000 12 8 8" in printed("show", run)
    sheet = openpyxl.load_workbook(io.BytesIO(workbook_bytes(run)))["Summary"]
    greek = next(row for row in sheet.values if row[0] == "Greek")
    assert (greek[1], greek[-1]) == (14, 12)
