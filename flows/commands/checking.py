"""Commands that need no Prefect, and store nothing."""

import atexit
import gc
from argparse import Namespace
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from flows.commands.terminal import say
from model.extract import Extract
from model.faults import Place, refusal
from model.names import counted
from model.settings import Settings
from warehouse.errors import OperationError, storage_error
from warehouse.reading.extract import review_extract
from warehouse.reading.settings import read_settings
from warehouse.reports import intake
from warehouse.request import plan_request

_MOST_DIFFERENCES = 20


def scenario_in(file: Path | None) -> Settings | None:
    """A scenario with no name goes by its file's."""
    if file is None:
        return None
    scenario = read_settings(file)
    return scenario if scenario.name else scenario.model_copy(update={"name": file.stem[:200]})


def check(args: Namespace) -> int:
    atexit.register(gc.freeze)  # collecting garbage on the way out takes a tenth of the time
    review = review_extract(args.extract)
    say(*(line for table in review.tables for line in intake.account_lines(table)))
    source = review.accepted()
    settings = intake.with_published_renames(source.settings, source.extract.requirements)
    request = plan_request(replace(source, settings=settings), scenario_in(args.scenario))
    say("Demand as it was read:", *intake.demand_lines(request.source))
    say(*_changes(request.source.extract))
    say(*(f"Warning: {warning}" for warning in request.source.warnings))
    say(*request.remarks, f"{request.summary} It can be planned.")
    return 0


def _changes(extract: Extract) -> Iterator[str]:
    try:
        last = intake.last_extract()
    except OperationError as error:  # the extract can be checked all the same
        yield f"It was not compared with the last extract. {error}"
        return
    if last is None:
        return
    found = intake.differences(last.source.extract, extract)
    yield f"{counted(len(found), 'difference')} from {last.named}{':' if found else '.'}"
    for each in found[:_MOST_DIFFERENCES]:
        yield f"  {each.language}, {each.what}: {each.now} (was {each.before})."
    if len(found) > _MOST_DIFFERENCES:
        yield "  The Data page lists the rest."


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
