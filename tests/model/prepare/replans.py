"""What the tests of re-plans share."""

from datetime import date

from tests.support import select

JANUARY = date(1994, 1, 1)


def basic(*sections, first_year=1994, language="Dutch", length=20):
    return [(language, "Basic", length, first_year + n, s) for n, s in enumerate(sections)]


def changes(run):
    return [
        (row["change"], str(row["from_date"]), str(row["to_date"]), row["sections"])
        for row in select("change_list", run_id=run)
    ]
