"""Module paths of earlier releases, which go on working with a warning.

It lives in `model` because every package may import that. Each does, so that the finder is in
place before any of its old paths is asked for.
"""

import importlib
import sys
import warnings
from collections.abc import Sequence
from importlib.machinery import ModuleSpec
from types import ModuleType

# The old path and the new one. A module that was split names each part, with spaces between.
MOVED = {
    "dashboard.stored": "dashboard.cached",
    "flows.arguments": "flows.commands.arguments",
    "flows.commands.stored": "flows.commands.stored_runs",
    "flows.inbox": "warehouse.inbox",
    "flows.processes": "flows.runtime.processes",
    "flows.progress": "flows.runtime.progress",
    "flows.runners": "flows.runtime.runners",
    "flows.server": "flows.runtime.server",
    "flows.session": "flows.runtime.session",
    "flows.tables": "flows.commands.printing",
    "flows.terminal": "flows.commands.terminal",
    "flows.warm_start": "flows.runtime.warm_start",
    "model.actual_starts": "model.prepare.actual_starts",
    "model.build": "model.prepare.build",
    "model.demand": "model.prepare.demand",
    "model.manual": "model.prepare.manual",
    "model.overlay": "model.prepare.overlay",
    "model.remarks": "model.prepare.remarks",
    "model.replan": "model.prepare.replan",
    "model.report": "model.language_report",
    "model.solve.branching": "model.solve.search.branching",
    "model.solve.budget": "model.solve.search.budget",
    "model.solve.dive": "model.solve.search.dive",
    "model.solve.engine": "model.solve.search.engine",
    "model.solve.space": "model.solve.search.space",
    "warehouse.compare": "warehouse.reports.compare",
    "warehouse.export.grid": "warehouse.export.week_grid",
    "warehouse.goals": "warehouse.reports.goals",
    "warehouse.input_differences": "warehouse.reports.input_differences",
    "warehouse.markdown": "warehouse.reports.markdown",
    "warehouse.reading.body": "warehouse.reading.layout.body",
    "warehouse.reading.dates": "warehouse.reading.values.dates",
    "warehouse.reading.decoding": "warehouse.reading.formats.decoding",
    "warehouse.reading.delimited": "warehouse.reading.formats.delimited",
    "warehouse.reading.document": "warehouse.reading.formats.document",
    "warehouse.reading.files": "warehouse.reading.formats.files",
    "warehouse.reading.grid": "warehouse.reading.formats.grid",
    "warehouse.reading.headers": (
        "warehouse.reading.layout.headers warehouse.reading.layout.columns "
        "warehouse.reading.layout.table"
    ),
    "warehouse.reading.limits": "warehouse.reading.file_limits",
    "warehouse.reading.numbers": "warehouse.reading.values.numbers",
    "warehouse.reading.optional": "warehouse.reading.rows.optional",
    "warehouse.reading.records": (
        "warehouse.reading.layout.records warehouse.reading.layout.table"
    ),
    "warehouse.reading.report": "warehouse.reading.fault_log",
    "warehouse.reading.requirements": "warehouse.reading.rows.requirements",
    "warehouse.reading.settings_sheet": "warehouse.reading.layout.settings_sheet",
    "warehouse.reading.settings_yaml": "warehouse.reading.formats.settings_yaml",
    "warehouse.reading.sheet_scan": "warehouse.reading.formats.sheet_scan",
    "warehouse.reading.spelling": "warehouse.reading.rows.spelling",
    "warehouse.reading.tables": "warehouse.reading.schema",
    "warehouse.reading.wide": "warehouse.reading.layout.wide",
    "warehouse.reading.workbook": "warehouse.reading.formats.workbook",
    "warehouse.results": (
        "warehouse.reports.results warehouse.reports.figures warehouse.reports.wording "
        "warehouse.reports.run_names warehouse.reports.savings_wording"
    ),
    "warehouse.template": "warehouse.export.template",
}


class _Forwarder:
    """An import finder and loader. `importlib.abc` is too slow to import for `osi --help`."""

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        return ModuleSpec(name, self) if name in MOVED else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        paths = MOVED[module.__name__].split()
        message = f"{module.__name__} has moved to {' and '.join(paths)}."
        warnings.warn(message, DeprecationWarning, stacklevel=2)
        parts = [importlib.import_module(path) for path in paths]
        if len(parts) == 1:
            sys.modules[module.__name__] = parts[0]  # the very module, so patches reach it too
            return
        for part in parts:
            vars(module).update({k: v for k, v in vars(part).items() if not k.startswith("__")})


sys.meta_path.append(_Forwarder())
