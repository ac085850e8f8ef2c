import pytest

from tests.years.korean import Korean


@pytest.fixture
def office(tmp_path, home):
    return Korean(tmp_path)
