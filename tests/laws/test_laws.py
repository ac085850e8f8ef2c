"""A few offices, each over three fiscal years. `benchmarks/office_laws.py` plays hundreds."""

import ast
from collections import Counter

import pytest

from tests.laws.machine import play
from tests.laws.office import CUT_TO_A_CEILING
from tests.laws.staffing_actions import DRAWS, sure_rule
from tests.support import ROOT

SEEDS = (34, 48, 49, 63, 77, 80)  # quick ones, one for each rule that an office is sure to have
SEED_WITH_A_CUT = 49


@pytest.mark.slow
@pytest.mark.parametrize("seed", SEEDS)
def test_an_office_breaks_no_law(seed):
    tally = Counter()
    play(seed, actions=13, tally=tally)
    assert sure_rule(seed) is None or tally["rule", sure_rule(seed)]
    assert seed != SEED_WITH_A_CUT or tally["outcome", CUT_TO_A_CEILING]


def test_the_seeds_cover_every_staffing_rule_and_a_cut():
    assert {sure_rule(seed) for seed in SEEDS} == {*DRAWS, None}
    assert SEED_WITH_A_CUT in SEEDS


@pytest.mark.parametrize("module", ["weeks", "papers", "books"])
def test_the_books_share_no_code_with_the_product(module):
    tree = ast.parse((ROOT / "tests" / "laws" / f"{module}.py").read_text("utf-8"))
    imported = {node.module for node in ast.walk(tree) if isinstance(node, ast.ImportFrom)}
    imported |= {
        n.name for node in ast.walk(tree) if isinstance(node, ast.Import) for n in node.names
    }
    ours = {name for name in imported if (ROOT / name.split(".")[0]).is_dir()}
    assert ours <= {"tests.laws.weeks", "tests.laws.papers"}
