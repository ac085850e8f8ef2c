import pytest

from tests.support import write_extract


@pytest.fixture
def extract(tmp_path, in_memory):
    folders = (tmp_path / str(n) for n in range(100))
    return lambda rows, settings="", **tables: write_extract(
        next(folders), rows, settings, **tables
    )
