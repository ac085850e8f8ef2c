"""The typed rows against the views that they are read from."""

from dataclasses import is_dataclass
from datetime import date, datetime
from importlib import import_module
from pkgutil import iter_modules
from types import NoneType, UnionType
from typing import get_args, get_type_hints

import pytest

import warehouse.views
from tests.warehouse.database_files import install
from warehouse.database import MIGRATIONS, reading
from warehouse.views.history import Run

TYPES = {
    kind
    for module in iter_modules(warehouse.views.__path__, "warehouse.views.")
    for kind in vars(import_module(module.name)).values()
    if is_dataclass(kind) and hasattr(kind, "VIEW")
}
PYTHON = {
    **dict.fromkeys(("INTEGER", "BIGINT", "HUGEINT"), int),
    "DOUBLE": float,
    "VARCHAR": str,
    "BOOLEAN": bool,
    "DATE": date,
    "TIMESTAMP": datetime,
    "INTEGER[]": list[int],
    "VARCHAR[]": list[str],
}


@pytest.mark.parametrize("version", range(1, len(MIGRATIONS) + 1))
def test_each_type_has_its_views_columns_and_admits_its_nulls(home, version):
    install(version, home)
    assert Run in TYPES
    with reading() as db:
        for kind in TYPES:
            hints = get_type_hints(kind)
            allowed = {
                name: set(get_args(hint)) if isinstance(hint, UnionType) else {hint}
                for name, hint in hints.items()
                if name != "VIEW"
            }
            columns = db.run("columns", table=kind.VIEW)
            assert {name: types - {NoneType} for name, types in allowed.items()} == {
                column["column_name"]: {PYTHON[column["data_type"]]} for column in columns
            }, kind
            for row in db.rows(kind):
                empty = [name for name, value in vars(row).items() if value is None]
                assert [name for name in empty if NoneType not in allowed[name]] == [], kind
