"""Links, odd characters in paths, and text that is not UTF-8."""

import shutil

import pytest

from tests.support import LATIN_1, SPELT_OUT, osi, plan, select
from tests.warehouse.crashes import install_one_run, new_run, tiny_extract
from warehouse.database import back_up
from warehouse.errors import OperationError
from warehouse.home import warehouse_path
from warehouse.office.publishing import publish
from warehouse.storage.restoring import restore

pytestmark = pytest.mark.slow

ODD = "a b#%41$x{y}'\"*[z];é"


@pytest.mark.parametrize("name", ["backup.duckdb", 'plans "2027".v2.db'])
def test_a_warehouse_that_is_a_link(home, tmp_path, name):
    install_one_run()
    warehouse_path().symlink_to(real := warehouse_path().rename(tmp_path / name))
    back_up(tmp_path / "copy")
    publish("1", "test")
    restore(tmp_path / "copy")
    assert (warehouse_path().resolve(), select("publications")) == (real, [])
    real.unlink()
    with pytest.raises(OperationError, match=r"is a link to .* which cannot be found"):
        select("runs")


@pytest.mark.parametrize(
    ("name", "cause"),
    [("a?b", r"has a '\?'"), ("a\\b", r"has a '\\'"), (LATIN_1, "name that is not UTF-8")],
    ids=ascii,
)
def test_a_folder_that_duckdb_cannot_use_holds_backups_only(
    home, tmp_path, monkeypatch, name, cause
):
    install_one_run()
    back_up(tmp_path / name / name)
    restore(tmp_path / name / name)
    assert len(select("runs")) == 1
    monkeypatch.setenv("OSI_HOME", str(tmp_path / name))
    with pytest.raises(OperationError, match=cause):
        select("runs")


def test_a_home_of_no_user(monkeypatch):
    monkeypatch.setenv("OSI_HOME", "~no-such-user/osi")
    with pytest.raises(OperationError, match="OSI_HOME is '~no-such-user/osi'"):
        select("runs")


def test_a_folder_in_the_warehouses_place_is_not_called_damage(home):
    warehouse_path().mkdir(parents=True)
    with pytest.raises(OperationError, match="Is a directory"):
        select("runs")


def test_other_characters_work(home, tmp_path, monkeypatch):
    monkeypatch.setenv("OSI_HOME", str(tmp_path / ODD))
    assert new_run() == 1
    back_up(tmp_path / ODD / ODD)
    restore(tmp_path / ODD / ODD)
    assert len(select("runs")) == 1


def test_text_that_is_not_utf_8_is_stored_with_its_bytes_spelt_out(home, tmp_path, monkeypatch):
    small = tiny_extract(tmp_path / "small")
    monkeypatch.setenv("OSI_USER", LATIN_1)
    folder = shutil.copytree(small, small.with_name(LATIN_1))
    (folder / f"{LATIN_1}.txt").write_text("not a table")
    for extract in (folder, (small / "requirements.csv").rename(small / f"{LATIN_1}.csv")):
        [run] = select("runs", run_id=plan(extract))
        assert (run["created_by"], run["extract_name"].split(".")[0]) == (SPELT_OUT, SPELT_OUT)
    assert select("extract_files", file_name=f"{SPELT_OUT}.csv")
    osi("publish", 1, "--by", LATIN_1, "--note", f'"é😀\\{LATIN_1}')
    [publication] = select("publications", published_by=LATIN_1)
    assert (publication["published_by"], publication["note"]) == (SPELT_OUT, f'"é😀\\{SPELT_OUT}')
