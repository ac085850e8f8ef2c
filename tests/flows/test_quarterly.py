import os
import time

from tests.flows.quarterly import trigger
from tests.support import TWO_LANGUAGES, plan, select, write_extract
from warehouse.office.publishing import publish
from warehouse.state.inbox import newest_extract

DAY = 86_400


def age(folder, days):
    for file in folder.iterdir():
        os.utime(file, (time.time() - days * DAY,) * 2)


def test_trouble_with_the_inbox_shows_in_the_state(server, tmp_path):
    age(write_extract(tmp_path / "old" / "x", TWO_LANGUAGES), days=100)
    write_extract(tmp_path / "bad" / "x", [("Dutch", "Basic", "long", 1994, 1)])
    write_extract(tmp_path / "past" / "x", TWO_LANGUAGES)
    states = trigger({}, *({"inbox": tmp_path / name} for name in ("old", "bad", "past")))
    expected = [
        ("EmptyInbox", "no extract"),
        ("StaleExtract", "100 days old"),
        ("BadExtract", "requirements.csv, row 2"),
        ("StaleExtract", "ends with FY1995"),
    ]
    for (kind, name, message), (expected_name, words) in zip(states, expected, strict=True):
        assert (kind, name) == ("FAILED", expected_name)
        assert words in message
    assert select("runs") == []


def test_one_draft_however_often_it_is_triggered(server, home, small):
    publish(str(plan(small)), "test")
    write_extract(home / "inbox" / "x", TWO_LANGUAGES)
    states = trigger(*[{"as_of": "1994-01-01"}] * 2)
    assert [name for _, name, _ in states] == ["Completed", "AlreadyDrafted"]
    runs = [(run["kind"], run["state"]) for run in select("run_list")]
    assert runs == [("plan", "published"), ("replan", "draft")]


def test_the_newest_extract_is_taken_whole(tmp_path):
    age(write_extract(tmp_path / "z-older", TWO_LANGUAGES), days=2)
    age(write_extract(tmp_path / "a-newer", TWO_LANGUAGES), days=1)
    (tmp_path / "~$open.xlsx").touch()
    assert newest_extract(tmp_path) == tmp_path / "a-newer"
    write_extract(tmp_path, TWO_LANGUAGES, carryover=[("Dutch", 1, 1)])
    assert newest_extract(tmp_path) == tmp_path
