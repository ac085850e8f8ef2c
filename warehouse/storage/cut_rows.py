"""What was left out, and the ceiling, as rows of the warehouse's tables."""

from collections.abc import Iterator, Mapping
from dataclasses import asdict

from model.ceiling import Sharing
from model.jobs import Job
from model.metrics import loss_of
from model.unmet import Cut
from warehouse.database import Row

TableRows = Iterator[tuple[str, Row]]


def cut_rows(job: Job) -> TableRows:
    """Those of a language that has a plan."""
    problem, cut = job.problem, job.problem.cut
    if cut == Cut() and not job.books.cut_years:
        return
    cut_from, cut_until = job.books.cut_years or (None, None)
    whole = {
        "has_share": bool(cut.share),
        "most_work_left": cut.most_work_left,
        "work_left_otherwise": cut.otherwise.work_left,
        "loss": loss_of(problem),
        "loss_bound": cut.loss_bound,
        "cut_from": cut_from,
        "cut_until": cut_until,
    }
    yield "language_cuts", whole
    for year, staff in cut.otherwise.staff.items():
        yield "uncut_years", {"fiscal_year": year, "staff_otherwise": staff}
    for unmet in cut.unmet:
        if unmet.fiscal_year in problem.horizon:
            yield "unmet_demand", asdict(unmet)


def ceiling_rows(ceiling: Mapping[int, int], sharing: Sharing | None) -> TableRows:
    """A schedule that was set by hand has its ceiling, and no sharing."""
    lowest = sharing.for_everyone if sharing else None
    for year, most in ceiling.items():
        row = {"fiscal_year": year, "ceiling": most, "lowest": lowest and lowest.ceiling[year]}
        yield "ceiling_years", row
    if sharing and ceiling:
        whole = {
            "binds": sharing.binds,
            "lowest_is_proven": lowest and lowest.proven,
            "lowest_is_for_all": lowest and lowest.is_for_all,
            "loss_bound": sharing.loss_bound,
            "cost_bound": sharing.cost_bound,
        }
        yield "sharings", whole
