from html import escape

from tests.dashboard.pages import PAGES, open_page, words
from tests.flows.quarterly import trigger
from tests.support import AWKWARD_NAME, write_extract


def test_the_dashboard_says_why_the_last_quarterly_run_failed(server, home):
    assert "quarterly run" not in words(open_page("savings"))
    write_extract(home / "inbox" / "x", [("Dutch", f"C{n}", AWKWARD_NAME, 1994, 1) for n in (1, 2)])
    trigger({})
    for name in PAGES:
        assert "The last quarterly run, on" in words(open_page(name))
    explained = words(open_page("this_week"))
    assert "requirements.csv, row 2" in explained
    assert escape(AWKWARD_NAME) in explained
