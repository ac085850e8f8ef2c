"""Imports run one way, as docs/architecture.md says."""

import ast
from graphlib import TopologicalSorter

from model.moved import MOVED
from tests.support import ROOT

# Lowest first. A module belongs to its longest prefix, and imports only from its layer or below.
LAYERS = [
    "model",
    "model.prepare",
    "model.jobs model.reasons model.language_report model.finishing",
    "model.desk",
    "model.solve.search.budget model.solve.search.interrupting model.solve.search.restating",
    "model.solve.search.engine",
    "model.solve.formulation model.solve.objectives model.solve.tightening",
    "model.solve.search",
    "model.solve",
    "warehouse.errors warehouse.home warehouse.ownership warehouse.footing warehouse.views",
    "warehouse.reading.fault_log warehouse.reading.file_limits warehouse.reading.schema",
    "warehouse.reading.formats",
    "warehouse.reading.values",
    "warehouse.reading.layout",
    "warehouse.reading.rows",
    "warehouse.reading",
    "warehouse.state",
    "warehouse.storage warehouse.database",
    "warehouse",
    "warehouse.reports",
    "warehouse.export",
    "warehouse.notebook",
    "dashboard.serving.launch",
    "dashboard.common dashboard.charts",
    "dashboard.jobs dashboard.serving",
    "dashboard.screens",
    "dashboard",
    "flows.runtime",
    "flows",
    "flows.commands flows.cli flows.__main__",
]
LAYER_OF = {prefix: height for height, layer in enumerate(LAYERS) for prefix in layer.split()}


def is_within(module, prefix):
    return f"{module}.".startswith(f"{prefix}.")


def layer(module):
    prefixes = [prefix for prefix in LAYER_OF if is_within(module, prefix)]
    return LAYER_OF[max(prefixes, key=len)] if prefixes else -1


def imports(*packages):
    """Each importing module, with the dotted name of what it imports."""
    for file in (file for package in packages for file in (ROOT / package).rglob("*.py")):
        module = ".".join(file.relative_to(ROOT).with_suffix("").parts)
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                yield from ((module, name.name) for name in node.names)
            elif isinstance(node, ast.ImportFrom):
                yield from ((module, f"{node.module}.{name.name}") for name in node.names)


SOURCE = list(imports("model", "warehouse", "dashboard", "flows"))
FOLDERS = {module.rpartition(".")[0] for module, _ in SOURCE}


def test_no_module_imports_from_a_higher_layer():
    assert ("flows.cli", "model.faults.InputError") in SOURCE
    assert [(module, name) for module, name in SOURCE if layer(name) > layer(module)] == []


def test_no_modules_import_each_other_in_a_circle():
    needs = {module: set() for module, _ in SOURCE}
    for module, name in SOURCE:
        needs[module] |= {name, name.rpartition(".")[0]} & needs.keys()
    in_order = list(TopologicalSorter(needs).static_order())  # it names any circle
    assert in_order.index("model.problem") < in_order.index("flows.planning")


def test_each_heavy_library_has_one_home():
    homes = {"pyomo": "model.solve", "prefect": "flows", "duckdb": "warehouse"}
    for library, home in homes.items():
        users = {module for module, name in SOURCE if is_within(name, library)}
        assert users
        assert [module for module in users if not is_within(module, home)] == []


def test_no_page_can_solve_and_the_command_only_launches_the_dashboard():
    def used(by, of):
        return {name for module, name in SOURCE if is_within(module, by) and is_within(name, of)}

    assert used("dashboard", "model.solve") == set()
    assert used("flows", "dashboard") == used("flows", "dashboard.serving.launch") != set()


def test_the_project_uses_no_old_path():
    everything = [*SOURCE, *imports("tests", "benchmarks")]
    todays = {module for module, _ in SOURCE} | FOLDERS
    gone = {old.replace(":", ".") for old in MOVED} - todays
    assert [(m, name) for m, name in everything if any(is_within(name, old) for old in gone)] == []
