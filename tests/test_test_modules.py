import re

from tests.support import ROOT


def test_what_tests_share_is_in_support_modules():
    imports_a_test = re.compile(r"^\s*(from|import) tests\b.*\btest_", re.MULTILINE)
    files = list((ROOT / "tests").rglob("*.py"))
    assert files
    assert [file for file in files if imports_a_test.search(file.read_text("utf-8"))] == []
