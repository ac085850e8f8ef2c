"""A stored plan whose starts a test can name."""

from dataclasses import replace
from datetime import date

from model.problem import Pin
from model.solve.planner import plan_language
from warehouse.follow_up import first_plan_request
from warehouse.reading.extract import read_extract
from warehouse.store import store_run

OCT, JAN, MAR, NEXT_OCT = date(1993, 10, 4), date(1994, 1, 3), date(1994, 3, 14), date(1994, 10, 3)


def plan_early(folder):
    """Of the many best plans for ten-week sections, the one that starts them in these weeks."""

    def solved(job):
        weeks = {1994: (OCT, JAN, MAR), 1995: (NEXT_OCT,)}
        pins = tuple(
            Pin(offering.course, monday, 1)
            for offering in job.problem.offerings
            for monday in weeks.get(offering.fiscal_year, ())[: int(offering.sections)]
        )
        return replace(
            plan_language(replace(job, problem=replace(job.problem, pins=pins))), job=job
        )

    request = first_plan_request(read_extract(folder))
    return store_run(request, [solved(job) for job in request.jobs], seconds=0)
