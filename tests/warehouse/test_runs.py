import json
from datetime import date

import pytest

from model.faults import InputError
from tests.support import TWO_LANGUAGES, plan, replan, select, what_if, write_extract
from warehouse.database import reading
from warehouse.office.publishing import publish
from warehouse.reports.compare import compare
from warehouse.storage.runs import resolve

pytestmark = pytest.mark.slow


def compared(before, after):
    with reading() as db:
        return compare(db, str(before), str(after))


def test_a_run_keeps_its_extract_settings_and_software(small):
    plan(small)
    plan(small, "team_size: 3")
    [extract] = select("extracts")
    files = {row["file_name"]: row["content"] for row in select("extract_files")}
    assert files == {file.name: file.read_bytes() for file in small.iterdir()}
    run = select("runs", run_id=2)[0]
    assert run["fingerprint"] == extract["fingerprint"]
    assert json.loads(run["settings"]) == {"team_size": 3}
    assert {"highspy", "pyomo", "prefect", "duckdb"} <= set(json.loads(run["software"]))


def test_instructor_weeks_balance(thesis):
    """What a year takes in and starts, it teaches or hands on."""
    years = select("staffing")
    assert len(years) == 9
    for year in years:
        demand = select("demand", language=year["language"], fiscal_year=year["fiscal_year"])
        started = sum(row["sections"] * row["length_weeks"] * row["team_size"] for row in demand)
        assert (
            year["carried_in_weeks"] + started == year["taught_weeks"] + year["carried_out_weeks"]
        )
        assert year["downtime_weeks"] == 50 * year["instructors"] - year["taught_weeks"]
    assert [(y["hires"], y["fires"]) for y in years[:4]] == [(2, 0), (0, 8), (0, 2), (None, None)]


def test_reading_creates_nothing(home):
    assert select("run_list") == []
    assert not home.exists()


@pytest.mark.parametrize("name", ["0", "2", "published", "1; DROP TABLE runs", "²", "9" * 5000])
def test_an_unknown_run_is_refused(small, name):
    plan(small)
    with reading() as db, pytest.raises(InputError):
        resolve(db, name)


def test_publications_are_kept_and_an_earlier_run_can_return(small):
    first, second = plan(small), plan(small)
    assert [run["state"] for run in select("run_list")] == ["draft", "draft"]
    for run, by in ((first, "a"), (second, "b"), (second, "again"), (first, "c")):
        publish(str(run), by)
    history = select("publication_history")
    assert [(row["run_id"], row["published_by"]) for row in history] == [
        (1, "a"),
        (2, "b"),
        (1, "c"),
    ]
    assert [run["state"] for run in select("run_list")] == ["published", "superseded"]


def test_a_missing_language_is_not_published_by_accident(small, tmp_path):
    publish(str(plan(small)), "test")
    lacking = (
        plan(small, languages=["Dutch"]),
        what_if("languages: {Greek: {max_instructors: {1994: 0}}}"),
        plan(write_extract(tmp_path / "dutch", TWO_LANGUAGES[:2])),
    )
    for run in lacking:
        with pytest.raises(InputError, match="no plan for Greek"):
            publish(str(run), "test")
    assert len(select("publications")) == 1
    assert publish("latest", "test", allow_missing=True) == lacking[-1]


def test_a_comparison_shows_only_what_differs(small):
    base = plan(small)
    found = compared(base, what_if("demand: [{language: Greek, fiscal_year: 1995, sections: 12}]"))
    assert [(d.language, d.what, d.before, d.after) for d in found.inputs] == [
        ("Greek", "Basic: FY1995 sections", "2", "12")
    ]
    assert {f.language for f in found.figures} == {name for name, _ in found.changes} == {"Greek"}
    assert sum(change.sections for _, change in found.changes if change.change == "added") == 10
    same = compared(base, base)
    assert (same.inputs, same.figures, same.changes) == ([], [], [])


def test_a_language_without_a_plan_is_no_saving(small):
    base = plan(small)
    found = compared(base, what_if("languages: {Greek: {max_instructors: {1994: 0}}}"))
    assert all(total.before == total.after for total in found.totals)
    assert found.caveats == ["Left out (no plan in run 2): Greek."]


def test_only_shared_years_are_compared(small, tmp_path):
    base = publish(str(plan(small)), "test")
    rolled = [(*row[:3], row[3] + 1, 2) for row in TWO_LANGUAGES]
    found = compared(base, replan(write_extract(tmp_path / "next", rolled), date(1994, 10, 1)))
    assert found.caveats == ["Only the years that both runs cover are compared: FY1995."]
    assert found.totals[0].before == found.totals[0].after


def test_a_run_against_its_manual_totals(thesis):
    totals = {total.measure: total.texts() for total in compared("manual", thesis).totals}
    assert totals["instructor-years"] == ("673", "634", "-39")
    assert totals["cost"][2] == "-$2,523,300"
    assert "turbulence" not in totals
