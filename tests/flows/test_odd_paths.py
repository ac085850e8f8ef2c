from tests.support import LATIN_1, SPELT_OUT, osi, select
from tests.warehouse.crashes import tiny_extract


def test_a_name_that_is_not_utf_8_and_a_long_temporary_folder(server, tmp_path, monkeypatch):
    (temporary := tmp_path / ("too-long-for-a-socket-" * 6)).mkdir()
    monkeypatch.setenv("TMPDIR", str(temporary))
    osi("plan", tiny_extract(tmp_path / LATIN_1), "--out", tmp_path / LATIN_1 / "out")
    assert select("runs")[0]["extract_name"] == SPELT_OUT
