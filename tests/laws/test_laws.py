"""A few offices, each over three fiscal years. `benchmarks/office_laws.py` plays hundreds."""

import ast
from collections import Counter

import pytest

from tests.laws.machine import play
from tests.laws.staffing_actions import DRAWS, sure_rule
from tests.support import ROOT

SEEDS = range(6)


@pytest.mark.slow
@pytest.mark.parametrize("seed", SEEDS)
def test_an_office_breaks_no_law(seed):
    tally = Counter()
    play(seed, actions=13, tally=tally)
    assert sure_rule(seed) is None or tally["rule", sure_rule(seed)]


def test_the_seeds_cover_every_staffing_rule():
    assert {sure_rule(seed) for seed in SEEDS} == {*DRAWS, None}


@pytest.mark.parametrize("module", ["weeks", "papers", "books"])
def test_the_books_share_no_code_with_the_product(module):
    tree = ast.parse((ROOT / "tests" / "laws" / f"{module}.py").read_text("utf-8"))
    imported = {node.module for node in ast.walk(tree) if isinstance(node, ast.ImportFrom)}
    imported |= {
        n.name for node in ast.walk(tree) if isinstance(node, ast.Import) for n in node.names
    }
    ours = {name for name in imported if (ROOT / name.split(".")[0]).is_dir()}
    assert ours <= {"tests.laws.weeks", "tests.laws.papers"}
