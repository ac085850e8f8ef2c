from tests.support import LATIN_1, SPELT_OUT, osi, select
from tests.warehouse.crashes import tiny_extract


def test_an_extract_whose_name_is_not_utf_8_is_planned(server, tmp_path):
    osi("plan", tiny_extract(tmp_path / LATIN_1), "--out", tmp_path / LATIN_1 / "out")
    assert select("runs")[0]["extract_name"] == SPELT_OUT
