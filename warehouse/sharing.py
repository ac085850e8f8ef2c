"""A request with its ceiling shared out, wherever the solves for that are run."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from model.ceiling import Alone, Sharing
from model.jobs import Job
from model.result import Outcome
from warehouse.request import RunRequest

PlanAlone = Callable[[Sequence[Job]], Sequence[Alone]]
ShareOut = Callable[[Sequence[Alone], Mapping[int, int]], Sharing]


def with_ceiling_shared(
    request: RunRequest, plan_alone: PlanAlone, share_out: ShareOut
) -> RunRequest:
    """Each job gets its allotment. A language that was to be kept still is, if it has room."""
    if not request.has_a_ceiling_to_share:
        return request
    by_name = {own.asked.language: own for own in plan_alone(request.jobs)}
    for language, kept in request.kept.items():
        by_name[language] = replace(by_name[language], staff=kept.staff)
    sharing = share_out([by_name[job.problem.language] for job in request.jobs], request.ceiling)
    allotments, jobs = sharing.allotments, []
    for job in request.jobs:
        own = by_name[job.problem.language]
        no_plan = Outcome(sharing.status, explanation=sharing.explanation)
        if own.status != "planned":
            no_plan = Outcome(own.status, explanation=own.explanation)
        jobs.append(replace(job, allotment=allotments.get(job.problem.language, no_plan)))
    stay = {name for name in request.kept if name in allotments and not allotments[name].cut}
    return replace(
        request,
        jobs=tuple(jobs),
        is_shared_out=True,
        sharing=sharing,
        reused={name: row for name, row in request.reused.items() if name in stay},
        kept={name: kept for name, kept in request.kept.items() if name in stay},
    )
