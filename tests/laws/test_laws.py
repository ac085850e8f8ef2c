"""A few offices, each over three fiscal years. `benchmarks/office_laws.py` plays hundreds."""

import ast
from collections import Counter

import pytest

from tests.laws.machine import play
from tests.support import ROOT


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(6))
def test_an_office_breaks_no_law(seed):
    play(seed, actions=14, tally=Counter())


@pytest.mark.parametrize("module", ["weeks", "papers", "books"])
def test_the_books_share_no_code_with_the_product(module):
    tree = ast.parse((ROOT / "tests" / "laws" / f"{module}.py").read_text("utf-8"))
    imported = {node.module for node in ast.walk(tree) if isinstance(node, ast.ImportFrom)}
    imported |= {
        n.name for node in ast.walk(tree) if isinstance(node, ast.Import) for n in node.names
    }
    ours = {name for name in imported if (ROOT / name.split(".")[0]).is_dir()}
    assert ours <= {"tests.laws.weeks", "tests.laws.papers"}
