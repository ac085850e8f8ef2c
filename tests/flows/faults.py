"""Ways to get in a command's way, and to see that the warehouse is whole afterwards."""

import os
import subprocess
import sys
from contextlib import contextmanager

from tests.support import read_until, select
from warehouse.home import warehouse_path
from warehouse.storage.rows import RESULT_TABLES


def everything():
    return {table: select(table) for table in ("runs", "languages", "extracts", *RESULT_TABLES)}


@contextmanager
def held_by_another_program():
    hold = (
        "import duckdb, sys; db = duckdb.connect(sys.argv[1]); print('held', flush=True); input()"
    )
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen([sys.executable, "-c", hold, warehouse_path()], **pipes) as holder:
        read_until(holder, "held")
        yield holder
        holder.communicate("\n")


def with_sabotage(tmp_path, code):
    """An environment in which every Python process first runs `code`."""
    (tmp_path / "sitecustomize.py").write_text(code)
    return {**os.environ, "PYTHONPATH": str(tmp_path)}
