"""The one sentence and the one figure, on offices whose answers can be worked out by hand."""

import pytest

from tests.offices import BY_HAND, NEEDS, QUICK, STAFF, first_plan
from tests.support import plan, select, what_if, write_extract
from warehouse.database import reading
from warehouse.reports.briefing.facts import briefing_of
from warehouse.reports.briefing.staff_by_year import what_happens_to_staff
from warehouse.reports.figures import round_dollars, round_number
from warehouse.reports.headline import default_cost_sentence, headline_sentence
from warehouse.reports.plain_words import in_plain_words
from warehouse.reports.results import results_of

PRICED = f"{QUICK}\ninstructor_year_cost: 100000"


def said(run_id, sentence=headline_sentence):
    with reading() as db:
        return sentence(results_of(db, run_id))


def payroll(run_id):
    with reading() as db:
        return what_happens_to_staff(briefing_of(db, run_id)).table


@pytest.mark.parametrize(
    ("amount", "spoken"),
    [
        (14_123_456, "$14.1M"),
        (1_250_000, "$1.3M"),
        (999_600, "$1.0M"),
        (582_300, "$582K"),
        (-64_700, "-$65K"),
        (9_999, "$9,999"),
    ],
)
def test_dollars_are_rounded_as_people_say_them(amount, spoken):
    assert round_dollars(amount) == spoken


def test_small_numbers_keep_a_decimal():
    assert [*map(round_number, (253.44, 2.44, -0.01))] == ["253", "2.4", "0"]


def test_it_says_what_is_saved_and_who_goes_when(tmp_path, in_memory):
    run = first_plan(tmp_path / "x")
    assert said(run) == (
        "This plan saves $776K over FY1994 to FY1995, and lets 6 instructors (60% of the staff) "
        "go in October 1993."
    )
    assert "That is its cost in 1993" in said(run, default_cost_sentence)
    dutch = what_if("languages: {Dutch: {instructor_year_cost: 1}}")
    assert "$64,700 in Greek." in said(dutch, default_cost_sentence)
    assert said(what_if("instructor_year_cost: 64700"), default_cost_sentence) == ""


def test_a_hire_in_one_language_does_not_hide_a_loss_in_another(tmp_path, in_memory):
    staff = [("Dutch", 1993, 5), ("Greek", 1993, 0)]
    run = plan(write_extract(tmp_path / "x", NEEDS, staff=staff), QUICK)
    assert said(run).endswith("lets 3 instructors (60% of the staff) go in October 1993.")
    assert "shows no saving, since it has no manual plan" in said(run)


def test_without_last_years_staff_it_does_not_say_that_nobody_goes(tmp_path, in_memory):
    extract = write_extract(tmp_path / "x", NEEDS, manual_schedule=BY_HAND)
    assert said(plan(extract, QUICK)).endswith("and lets nobody go after FY1994.")
    write_extract(extract, NEEDS, staff=STAFF[:1])
    assert "lets at least 2 instructors" in said(plan(extract, QUICK))


@pytest.mark.parametrize(
    ("by_hand", "pinned", "lasting", "headline"),
    [
        ("1994-02-07", "1994-09-26", 164_000, 164_000),
        ("1994-09-26", "1994-02-07", 272_000, 200_000),
    ],
    ids=["it leaves more work", "it leaves less"],
)
def test_the_headline_is_the_smaller_saving_and_the_years_add_up_to_it(
    tmp_path, in_memory, by_hand, pinned, lasting, headline
):
    """Two people are saved. A section of the last week leaves 18 instructor-weeks, or $36,000."""
    needs, own = [("Dutch", "Basic", 10, 1994, 2)], [("Dutch", "Basic", by_hand, 2)]
    pins = f"{{1993-10-11: 1, {pinned}: 1}}"
    rules = f"{PRICED}\nlanguages: {{Dutch: {{courses: {{Basic: {{pinned: {pins}}}}}}}}}"
    run = plan(write_extract(tmp_path / "x", needs, manual_schedule=own), rules)
    [stored] = select("run_list")
    assert (stored["saved_dollars"], round(stored["lasting_saved_dollars"])) == (200_000, lasting)
    assert f"saves ${headline // 1000}K in FY1994" in said(run)
    table = payroll(run)
    by_year = [int(row[-1].replace("$", "").replace(",", "")) for row in table.rows]
    assert (sum(by_year), table.total[-2:]) == (headline, ["$200,000", f"${headline:,}"])


def test_a_stored_message_loses_its_keys_but_not_a_columns_name():
    stored = (
        "Raise max_hires after osi2. Kept: pinned starts (2027-01-18): 2. No length_weeks column."
    )
    plain = in_plain_words(stored)
    assert "2 sections held to the week of 18 Jan 2027" in plain
    assert [word for word in ("max_hires", "osi2", "length_weeks") if word in plain] == [
        "length_weeks"
    ]
