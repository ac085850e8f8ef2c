"""A request with its ceiling shared out, wherever the solves for that are run."""

from collections.abc import Callable, Iterable, Mapping, Sequence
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
    if sharing.status != "planned":
        return without_a_share(request, sharing, by_name.values())
    allotments = sharing.allotments
    stay = {language for language in request.kept if not allotments[language].cut}
    return replace(
        request,
        jobs=tuple(replace(j, allotment=allotments[j.problem.language]) for j in request.jobs),
        is_shared_out=True,
        sharing=sharing,
        reused={name: row for name, row in request.reused.items() if name in stay},
        kept={name: kept for name, kept in request.kept.items() if name in stay},
    )


def without_a_share(
    request: RunRequest, sharing: Sharing, languages: Iterable[Alone] = ()
) -> RunRequest:
    """No language has a plan. One that has none even alone keeps its own reason."""
    own = {
        one.asked.language: Outcome(one.status, explanation=one.explanation)
        for one in languages
        if one.status != "planned"
    }
    shared = Outcome(sharing.status, explanation=sharing.explanation)
    jobs = (replace(job, allotment=own.get(job.problem.language, shared)) for job in request.jobs)
    return replace(
        request, jobs=tuple(jobs), is_shared_out=True, sharing=sharing, reused={}, kept={}
    )
