"""Commands that need neither Prefect nor the warehouse."""

from argparse import Namespace
from pathlib import Path

from flows.commands.terminal import say
from model.faults import Place, refusal
from model.settings import Settings
from warehouse.errors import storage_error
from warehouse.reading.extract import read_extract
from warehouse.reading.settings import read_settings
from warehouse.request import plan_request


def scenario_in(file: Path | None) -> Settings | None:
    """A scenario with no name goes by its file's."""
    if file is None:
        return None
    scenario = read_settings(file)
    return scenario if scenario.name else scenario.model_copy(update={"name": file.stem[:200]})


def check(args: Namespace) -> int:
    request = plan_request(read_extract(args.extract), scenario_in(args.scenario))
    say(*(f"Warning: {warning}" for warning in request.source.warnings))
    say(*request.remarks, f"{request.summary} It can be planned.")
    return 0


def template(args: Namespace) -> int:
    from warehouse.export.template import template_bytes

    file = args.file
    if file.is_dir():
        file = file / "osi-extract.xlsx"
    if file.suffix.lower() != ".xlsx":
        raise refusal("The template is a workbook.", "End its name in .xlsx.", Place(str(file)))
    if file.exists():
        raise refusal("This file already exists.", "Name a new one.", Place(str(file)))
    try:
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_bytes(template_bytes())
    except OSError as error:
        raise storage_error(file, error) from error
    say(f"Wrote {file}. Fill it in, then run: osi check {file}")
    return 0
