import pytest

from tests.years.korean import Korean


@pytest.fixture
def office(tmp_path, in_memory):
    return Korean(tmp_path)
