import io
import re
import subprocess
import sys
from dataclasses import replace

import pytest
from pypdf import PdfReader

from model.limits import MAX_YEARS
from tests.offices import QUICK, a_year_on, many_languages
from tests.support import AWKWARD_NAME, osi, plan, what_if, write_extract
from warehouse.database import reading
from warehouse.export.brief.document import brief_of
from warehouse.office.publishing import publish
from warehouse.reports.briefing.facts import briefing_of
from warehouse.reports.figures import round_dollars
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
    assert first.startswith("DRAFT, not published This plan saves $2.5M over FY1994 to FY1996")
    for words in ("FY1995 210 8 0 $13,587,000", "Spanish $1.2M Arabic $776K", "borrows about 35"):
        assert words in first
    for words in ("Instructor-years 634 673", "4,940", "$16,175", "OSI's own assumption"):
        assert words in second
    assert "FY1997" not in first + second
    assert all("DRAFT" in page and "SYNTHETIC" not in page for page in (first, second))


def test_a_screen_reader_finds_its_parts_and_all_its_words(thesis):
    brief = PdfReader(io.BytesIO(brief_of(briefing(thesis)).content))

    def under(element):
        children = (kid.get_object() for kid in element["/K"] if not isinstance(kid, int))
        return [found for child in children for found in (child, *under(child))]

    elements = under(brief.root_object["/StructTreeRoot"])
    assert {"/H1", "/H2", "/P", "/Table", "/TR", "/TH", "/TD"} <= {e["/S"] for e in elements}
    charts = [element["/Alt"] for element in elements if element["/S"] == "/Figure"]
    assert "FY1995 210" in charts[0]
    assert "Spanish $1.2M" in charts[1]
    for page in brief.pages:
        depth = 0
        for _, operator in page.get_contents().operations:
            depth += {b"BDC": 1, b"BMC": 1, b"EMC": -1}.get(operator, 0)
            assert depth == 1 or operator not in (b"Tj", b"TJ")


def test_it_overwrites_nothing_but_a_pdf(thesis, tmp_path):
    (tmp_path / "staff.csv").write_text("kept")
    assert "a PDF file" in osi("brief", "1", "--out", tmp_path / "staff.csv", expect=2).stderr
    assert (tmp_path / "staff.csv").read_text() == "kept"


@pytest.mark.slow
def test_a_published_re_plan_and_the_plan_that_it_replaced(tmp_path, home):
    first, second = pages(brief_of(briefing(a_year_on(tmp_path / "x"))).content)
    assert "Greek $324K (estimate) Dutch $259K" in first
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
    for shown in (*names[:5], "[U+D55C][U+AD6D]", "this font lacks", "-$65K"):
        assert shown in first
    assert brief.missing_characters == "한국"


@pytest.mark.slow
@pytest.mark.parametrize("cap", [9, 0], ids=["all is taught", "it is cut"])
def test_two_pages_hold_the_most_that_a_run_can_say(tmp_path, in_memory, cap):
    years, names = range(1994, 1994 + MAX_YEARS), ("Dutch", "Greek")
    needs = [(name, "Basic", 10, year, 2) for name in names for year in years]
    own = [(name, "Basic", f"{year}-02-07", 2) for name in names for year in years]
    publish(str(plan(write_extract(tmp_path / "x", needs, QUICK, manual_schedule=own))), "Kim")
    capped = {"unmet_demand": "least", "languages": {"Dutch": {"max_instructors": {1994: cap}}}}
    facts = briefing(what_if(str(capped)))
    long = "A very long name " * 11
    results, since = facts.results, facts.since
    failed = replace(results.savings_by_language[0], language=long, explanation=long * 5)
    facts = replace(
        facts,
        results=replace(
            results,
            savings_by_language=[replace(failed, left_out=f"{n} {long}") for n in range(9)],
            cuts=replace(results.cuts, languages=results.cuts.languages * 50),
            notes=[Note(2, long, long, True)] * 9,
        ),
        languages=[replace(facts.languages[0], language=f"{long}{n}") for n in range(100)],
        since=replace(
            since,
            changes=[(f"{long}{n}", since.changes[0][1]) for n in range(100)],
            comparison=replace(since.comparison, caveats=[long] * 9),
        ),
    )
    first, second = pages(brief_of(facts).content)
    if cap:
        others = int(re.search(r"(\d+) other languages", first)[1])
        assert f"{others} other languages {round_dollars(others * 2 * MAX_YEARS * 64_700)}" in first
    else:
        assert "What is not taught?" in first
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
