"""Module paths and names of earlier releases, which go on working with a warning.

It lives in `model` because every package may import that. Each does, so that the finder is in
place before any of its old paths is asked for.
"""

import sys
import warnings
from collections.abc import Sequence
from functools import partial
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from types import ModuleType


def _gathered(old_folder: str, new_folder: str, modules: str) -> dict[str, str]:
    """The table's rows for modules that went to another folder under their own names."""
    return {f"{old_folder}.{module}": f"{new_folder}.{module}" for module in modules.split()}


_READING, _LAYOUT = "warehouse.reading", "warehouse.reading.layout"
_REPORTS, _SCREENS = "warehouse.reports", "dashboard.screens"

# The old path and today's. A module that was split names each part, with spaces between, and one
# that still exists names where the rest went. A single class or function follows a colon.
MOVED = {
    **_gathered("dashboard", "dashboard.common", "access blocks cached comparing questions"),
    **_gathered("dashboard", "dashboard.common", "quarterly_notice selection"),
    **_gathered("dashboard", "dashboard.jobs", "background job_panel"),
    **_gathered("dashboard", "dashboard.serving", "launch shared_link"),
    **_gathered("dashboard", f"{_SCREENS}.data", "answering review start_plan"),
    **_gathered("dashboard.desk", f"{_SCREENS}.schedule", "editor room"),
    "dashboard.desk": "",  # a folder, whose modules each have a row
    "dashboard.desk.saving": f"{_SCREENS}.schedule.edit_list",
    "dashboard.desk.session": f"{_SCREENS}.schedule.open_desk",
    "dashboard.publish_dialog": f"{_SCREENS}.runs.publish_dialog",
    "dashboard.savings_detail": f"{_SCREENS}.savings.detail",
    "dashboard.stored": "dashboard.common.cached",
    **_gathered("flows", "flows.commands", "arguments terminal"),
    **_gathered("flows", "flows.runtime", "processes progress runners server session warm_start"),
    "flows.commands.stored": "flows.commands.stored_runs",
    "flows.inbox": "warehouse.state.inbox",
    "flows.commands.revising": "flows.commands.revise",
    "flows.revising": "flows.storing_edits",
    "flows.tables": "flows.commands.printing",
    **_gathered("model", "model.prepare", "actual_starts build demand manual overlay remarks"),
    **_gathered("model.solve", "model.solve.search", "budget dive engine space"),
    **_gathered("model.solve", "model", "staffing waits"),
    "model.desk.staff": "model.desk.base model.desk.rules",
    "model.desk.start_rules": "model.problem",
    "model.prepare.build": "model.prepare.carryover",
    "model.prepare.estimate": "model.prepare.written",
    "model.prepare.renaming": "model.prepare.suspected_renames",
    "model.solve.branching": "model.solve.search.general",
    "model.solve.search.branching": "model.solve.search.general",
    "model.solve.planner": "model.finishing",
    "model.replan": "model.prepare.replan",
    "model.report": "model.language_report",
    **_gathered("warehouse", _REPORTS, "compare goals input_differences markdown"),
    **_gathered("warehouse", "warehouse.office", "adopting editable labels publishing"),
    **_gathered("warehouse", "warehouse.state", "events inbox process_record quarterly_failure"),
    **_gathered("warehouse", "warehouse.storage", "connection crash_log restoring rows runs"),
    "warehouse.office": "warehouse.office.entries",
    "warehouse.revising": "warehouse.office.revisions",
    "warehouse.unsaved": "warehouse.state.unsaved",
    f"{_REPORTS}.briefing.answer": f"{_REPORTS}.briefing.topic",
    f"{_REPORTS}.briefing.saving": f"{_REPORTS}.briefing.what_is_saved",
    f"{_REPORTS}.briefing.staff": f"{_REPORTS}.briefing.staff_by_year",
    f"{_REPORTS}.savings_wording": f"{_REPORTS}.saving_caveats",
    f"{_REPORTS}.wording": f"{_REPORTS}.run_names",
    "warehouse.export.grid": "warehouse.export.week_grid",
    "warehouse.results": (
        f"{_REPORTS}.results {_REPORTS}.figures {_REPORTS}.wording {_REPORTS}.run_names "
        f"{_REPORTS}.savings_wording {_REPORTS}.saving_caveats"
    ),
    "warehouse.template": "warehouse.export.template",
    **_gathered(_READING, f"{_READING}.formats", "decoding delimited document files grid"),
    **_gathered(_READING, f"{_READING}.formats", "settings_yaml sheet_scan workbook"),
    **_gathered(_READING, f"{_READING}.rows", "optional requirements spelling"),
    **_gathered(_READING, f"{_READING}.values", "dates numbers"),
    f"{_READING}.body": f"{_LAYOUT}.body.data_rows",
    f"{_READING}.headers": f"{_LAYOUT}.header.headers {_LAYOUT}.columns {_LAYOUT}.table",
    f"{_READING}.limits": f"{_READING}.file_limits",
    f"{_READING}.records": f"{_LAYOUT}.records {_LAYOUT}.table",
    f"{_READING}.report": f"{_READING}.fault_log",
    f"{_READING}.rows.optional": f"{_READING}.rows.carryover {_READING}.rows.starts",
    f"{_READING}.settings_sheet": f"{_LAYOUT}.settings_sheet",
    f"{_READING}.tables": f"{_READING}.schema",
    f"{_READING}.wide": f"{_LAYOUT}.reshape.wide",
    **_gathered(_LAYOUT, f"{_LAYOUT}.body", "class_rows fill_down footnotes implied page_lines"),
    **_gathered(_LAYOUT, f"{_LAYOUT}.excluded", "exclusions statuses struck_out"),
    **_gathered(_LAYOUT, f"{_LAYOUT}.header", "header_checks headers service_columns units"),
    **_gathered(_LAYOUT, f"{_LAYOUT}.reshape", "outline spread wide"),
    **_gathered(_LAYOUT, f"{_LAYOUT}.totals", "service_totals unlabelled"),
    f"{_LAYOUT}.body": f"{_LAYOUT}.body.data_rows",
    f"{_LAYOUT}.totals": f"{_LAYOUT}.totals.sums",
    "dashboard.common.questions:Change": "dashboard.common.questions:ScenarioPart",
    "dashboard.common.quarterly_notice:show_quarterly_failure": (
        "dashboard.common.quarterly_notice:mention_quarterly_failure"
    ),
    "model.load:WEEKS_IN_A_YEAR": "model.settings:WEEKS_IN_A_YEAR",
    "model.solve.search.pairing:Option": "model.solve.search.pairing:HalfStart",
    "warehouse.export.sheets:Book": "warehouse.export.sheets:ExportBook",
    "warehouse.export.sheets:Sheet": "warehouse.export.sheets:ExportSheet",
    f"{_READING}.fault_log:Report": f"{_READING}.fault_log:FaultLog",
    f"{_READING}.formats.grid:Broken": f"{_READING}.formats.grid:UnreadableCell",
    f"{_LAYOUT}.vocabulary:as_yaml": f"{_READING}.fault_log:as_yaml",
    f"{_READING}.schema:Table": f"{_READING}.schema:TableSchema",
    f"{_REPORTS}.briefing.topic:Answer": f"{_REPORTS}.briefing.topic:Topic",
    f"{_REPORTS}.savings_wording:run_saving": f"{_REPORTS}.savings_wording:leading_saving",
    f"{_REPORTS}.savings_wording:language_saving": f"{_REPORTS}.savings_wording:leading_saving",
    f"{_REPORTS}.savings_wording:language_sentences": f"{_REPORTS}.wording:language_verdict",
}
_WITH_OLD_NAMES = {old.partition(":")[0] for old in MOVED}


def _warn(old: str) -> None:
    message = f"{old} has moved to {' and '.join(MOVED[old].split())}."
    warnings.warn(message, DeprecationWarning, stacklevel=3)


def _old_name(module: ModuleType, name: str) -> object:
    """Finds a name that this module had in an earlier release."""
    if (old := f"{module.__name__}:{name}") in MOVED:
        _warn(old)
        path, _, new_name = MOVED[old].partition(":")
        return getattr(import_module(path), new_name)
    # Python asks a folder for each of its modules before it imports them.
    is_submodule = PathFinder.find_spec(name, vars(module).get("__path__", []))
    if not is_submodule and not name.startswith("_"):
        for part in map(import_module, MOVED.get(module.__name__, "").split()):
            if hasattr(part, name):
                _warn(module.__name__)
                return getattr(part, name)
    raise AttributeError(f"module '{module.__name__}' has no attribute '{name}'")


class _KeepingOldNames(SourceFileLoader):
    def exec_module(self, module: ModuleType) -> None:
        super().exec_module(module)
        vars(module)["__getattr__"] = partial(_old_name, module)


class _Forwarder:
    """An import finder and loader. `importlib.abc` is too slow to import for `osi --help`."""

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if name not in _WITH_OLD_NAMES:
            return None
        spec = PathFinder.find_spec(name, path)
        if spec is None or spec.origin is None:  # an upgrade can leave an empty folder behind
            return ModuleSpec(name, self, is_package=not MOVED[name])  # type: ignore[arg-type]
        spec.loader = _KeepingOldNames(name, spec.origin)
        return spec

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        parts = [import_module(path) for path in MOVED[module.__name__].split()]
        if parts:
            _warn(module.__name__)
        if len(parts) == 1:
            sys.modules[module.__name__] = parts[0]  # the very module, so patches reach it too
            return
        for part in parts:
            vars(module).update({k: v for k, v in vars(part).items() if not k.startswith("__")})
        vars(module)["__getattr__"] = partial(_old_name, module)


sys.meta_path.insert(0, _Forwarder())
