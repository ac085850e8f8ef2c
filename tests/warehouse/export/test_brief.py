import io
import subprocess
import sys
from dataclasses import replace

import pytest
from pypdf import PdfReader

from tests.offices import a_year_on, many_languages
from tests.support import AWKWARD_NAME, osi, plan
from warehouse.database import reading
from warehouse.export.brief.document import brief_of
from warehouse.reports.briefing.facts import briefing_of
from warehouse.samples import THESIS
from warehouse.views.history import Note


def briefing(run_id):
    with reading() as db:
        return briefing_of(db, run_id)


def pages(content):
    """The words of each page, which must be two."""
    first, second = (
        " ".join(page.extract_text().split()) for page in PdfReader(io.BytesIO(content)).pages
    )
    return first, second


def test_the_thesis_s_brief(thesis, tmp_path):
    osi("brief", "latest", "--out", tmp_path / "new" / "brief.pdf")
    first, second = pages((tmp_path / "new" / "brief.pdf").read_bytes())
    for words in ("$2,523,300", "Spanish $1,164,600 Arabic $776,400", "borrows about 35", "4,940"):
        assert words in first
    for words in ("FY1995 210 0 8", "FY1997* 246", "$16,175", "OSI's own assumption"):
        assert words in second
    assert all("DRAFT" in page and "SYNTHETIC" not in page for page in (first, second))


def test_it_overwrites_nothing_but_a_pdf(thesis, tmp_path):
    (tmp_path / "staff.csv").write_text("kept")
    assert "a PDF file" in osi("brief", "1", "--out", tmp_path / "staff.csv", expect=2).stderr
    assert (tmp_path / "staff.csv").read_text() == "kept"


@pytest.mark.slow
def test_a_published_re_plan_and_the_plan_that_it_replaced(tmp_path, home):
    first, second = pages(brief_of(briefing(a_year_on(tmp_path / "x"))).content)
    assert "Greek $323,500 (estimate) Dutch $258,800" in first
    assert "0 sections added, 1 cancelled" in second
    assert "DRAFT" not in first + second
    assert all("SUPERSEDED" in page for page in pages(brief_of(briefing(1)).content))


def test_a_synthetic_run_with_no_plan_at_all(small):
    run = plan(small, "synthetic: true\nmax_instructors: {1994: 0}")
    first, second = pages(brief_of(briefing(run)).content)
    assert "Dutch has no plan" in first
    assert all("DRAFT" in page and "SYNTHETIC" in page for page in (first, second))


def test_names_in_other_scripts_show_or_are_owned_up_to(tmp_path, home):
    names = ["Русский", "Ελληνικά", "Tiếng Việt", AWKWARD_NAME, "{nb}", "한국", "العربية", "עברית"]
    brief = brief_of(briefing(many_languages(tmp_path / "x", names)))
    first, _ = pages(brief.content)
    for shown in (*names[:5], "[U+D55C][U+AD6D]", "this font lacks", "-$64,700"):
        assert shown in first
    assert brief.missing_characters == "한국"


@pytest.mark.slow
def test_two_pages_hold_the_most_that_a_run_can_say(tmp_path, home):
    facts = briefing(a_year_on(tmp_path / "x"))
    long = "A very long name " * 11
    results, since = facts.results, facts.since
    failed = replace(results.savings_by_language[0], language=long, explanation=long * 5)
    facts = replace(
        facts,
        results=replace(
            results,
            savings_by_language=[replace(failed, left_out=f"{n} {long}") for n in range(9)],
            notes=[Note(2, long, long, True)] * 9,
        ),
        languages=[replace(facts.languages[0], language=f"{long}{n}") for n in range(100)],
        years=[facts.years[0]] * 6 + facts.years[-1:],
        since=replace(
            since,
            changes=[(f"{long}{n}", since.changes[0][1]) for n in range(100)],
            comparison=replace(since.comparison, caveats=[long] * 9),
        ),
    )
    first, second = pages(brief_of(facts).content)
    drawn = first.count("$323,500 (estimate)")
    assert f"{100 - drawn} other languages ${(100 - drawn) * 323_500:,}" in first
    assert all("The Savings page has the rest" in page for page in (first, second))


def test_help_and_check_load_none_of_its_libraries(home):
    script = f"""
import contextlib, sys
from flows.cli import main
with contextlib.suppress(SystemExit):
    main(["--help"])
assert main(["check", {str(THESIS)!r}]) == 0
assert not {{"fpdf", "fontTools", "icalendar", "uharfbuzz"}} & set(sys.modules)
"""
    subprocess.run([sys.executable, "-c", script], check=True, capture_output=True)
