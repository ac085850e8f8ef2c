"""Warehouses of the released formats, of a coming one, and spoilt ones."""

import gzip
from pathlib import Path

import duckdb

from warehouse import database
from warehouse.home import warehouse_path

FORMATS = Path(__file__).with_name("formats")


def install(version, home):
    home.mkdir(exist_ok=True)
    warehouse_path().write_bytes(gzip.decompress((FORMATS / f"{version}.duckdb.gz").read_bytes()))


def with_next_migration(monkeypatch, tmp_path, sql):
    (tmp_path / "next.sql").write_text(sql)
    monkeypatch.setattr(database, "MIGRATIONS", [*database.MIGRATIONS, tmp_path / "next.sql"])


def from_a_newer_release(path):
    with duckdb.connect(path) as db:
        db.execute("INSERT INTO format_versions VALUES (999, now())")


def of_another_program(path):
    path.unlink()
    with duckdb.connect(path) as db:
        db.execute("CREATE TABLE theirs AS SELECT 1")


def scrambled(path):
    content = path.read_bytes()
    path.write_bytes(content[:12288] + bytes(byte ^ 1 for byte in content[12288:]))
