"""The docs' examples run as written, and print what the docs say."""

import re
import shlex

import pytest
import yaml

from model.settings import CourseSettings, DemandChange, LanguageSettings, Settings
from tests.support import ROOT, osi, select
from warehouse.database import reading
from warehouse.reading.settings import parse_settings

DOCS = ROOT / "docs"
WHAT_IF = (DOCS / "what-if.md").read_text()
QUESTIONS = [part for part in WHAT_IF.split("\n## ") if "```console" in part]


def blocks(text, kind):
    return re.findall(rf"```{kind}\n(.*?)```", text, re.DOTALL)


@pytest.mark.parametrize("section", QUESTIONS, ids=lambda section: section.split("\n")[0])
def test_what_if_examples(standby, home, thesis, tmp_path, section):
    if section == QUESTIONS[0] or "osi tradeoff" in section:
        (home / "standby").unlink()  # each kind of command does its own work once
    for content in blocks(section, "yaml"):
        (tmp_path / content.split()[1]).write_text(content)  # named in its first comment
    for example in blocks(section, "console"):
        command, *expected = example.splitlines()
        code = 3 if "has no plan" in example else 0
        done = osi(*shlex.split(command)[2:], cwd=tmp_path, expect=code)
        printed = " ".join((done.stderr + done.stdout).split())
        assert expected
        for line in expected:
            for piece in line.split("..."):
                assert " ".join(piece.split()) in printed


def test_the_settings_page_has_every_key_and_valid_examples():
    page = (DOCS / "settings.md").read_text()
    for schema in (Settings, LanguageSettings, CourseSettings, DemandChange):
        assert [key for key in schema.model_fields if f"`{key}`" not in page] == []
    assert all(parse_settings(yaml.safe_load(text)).given() for text in blocks(page, "yaml"))


def test_the_warehouse_page_has_every_view_and_its_queries_run(thesis):
    page = (DOCS / "warehouse.md").read_text()
    own = [row["table_name"] for row in select("information_schema.tables")]
    assert own
    assert [name for name in own if f"`{name}`" not in page] == []
    with reading() as db:
        assert all(db.connection.execute(sql).fetchall() for sql in blocks(page, "sql"))
