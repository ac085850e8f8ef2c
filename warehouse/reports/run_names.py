"""What a run is called, and what it covers."""

from warehouse.views.history import Run

SYNTHETIC_WARNING = "SYNTHETIC DATA: the figures are made up, and its savings are not a result."


def horizon(run: Run) -> str:
    first, last = run.first_year, run.last_year
    return f"FY{first}" if first == last else f"FY{first} to FY{last}"


def languages_in_all(run: Run) -> int:
    """Counts the run's languages, and those of its extract that were not asked for."""
    return run.languages + len(run.omitted_languages)


def planned_scope(run: Run) -> str:
    """Which languages a total of the model's plan covers."""
    everything = languages_in_all(run)
    if run.planned_languages < everything:
        return f"{run.planned_languages} of {everything} languages"
    return f"all {everything} languages" if everything > 1 else "the one language"


def describe_run(run: Run) -> str:
    as_of = f" as of {run.as_of}" if run.as_of else ""
    what = {
        "plan": f"plan{as_of}",
        "what-if": f"what-if on run {run.base_run_id}{as_of}",
        "replan": f"re-plan of run {run.replanned_from}{as_of}",
        "revision": f"run {run.base_run_id} edited by {run.created_by}{as_of}",
        "manual": "the office's own schedule",
    }[run.kind]
    name = f" '{run.name}'" if run.name else ""
    data = "synthetic extract" if run.synthetic else "extract"
    return (
        f"Run {run.run_id}{name} ({run.state}): {what}, {data} '{run.extract_name}', {horizon(run)}"
    )


def short_description(run: Run) -> str:
    what = {
        "plan": f"plan of {run.extract_name}",
        "what-if": f"what-if on run {run.base_run_id}",
        "revision": f"edit of run {run.base_run_id}",
        "manual": f"manual schedule of {run.extract_name}",
        "replan": f"re-plan as of {run.as_of}",
    }[run.kind]
    said = f"{what}: {run.name}" if run.name else what
    return f"{said} (synthetic)" if run.synthetic else said
