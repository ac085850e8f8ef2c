"""An office that plans, publishes, pays the first year, and re-plans every October."""

import csv
import math
import os
import random
import shutil
import tempfile
import time
from dataclasses import dataclass, field
from datetime import date
from functools import reduce
from pathlib import Path
from unittest.mock import patch

import yaml

from model.prepare.overlay import overlay
from model.prepare.suspected_renames import PossibleRenameError
from model.problem import Problem
from model.settings import WEEKS_IN_A_YEAR, Aim, Settings
from model.solve.planner import plan_language
from warehouse.database import reading
from warehouse.follow_up import replan_request
from warehouse.office.publishing import publish
from warehouse.reading.extract import read_extract
from warehouse.request import RunRequest, plan_request
from warehouse.store import store_run


@dataclass
class Life:
    """Staff and load are in instructor-years, and work is in instructor-weeks."""

    paid: list[int] = field(default_factory=list)
    promised: int = 0  # by the first plan
    promised_years: int = 0
    load: float = 0  # of the sections that started: no schedule's net is lower
    work_inherited: int = 0
    work_left: int = 0
    turbulence: int = 0
    triple_starts: int = 0
    unproven: list[str] = field(default_factory=list)
    seconds: float = 0  # of CPU, in the solver
    first_stage_seconds: float = 0

    @property
    def net(self) -> float:
        return sum(self.paid) + (self.work_left - self.work_inherited) / WEEKS_IN_A_YEAR

    @property
    def paid_for_promise(self) -> int:
        return sum(self.paid[: self.promised_years])


def live(extract: Path, goal: Aim, years: int, revision: float = 0) -> Life:
    """`revision` is the standard deviation of each October's change to demand, as a share."""
    life = Life()
    with tempfile.TemporaryDirectory() as scratch, patch.dict(os.environ, OSI_HOME=scratch):
        folder = shutil.copytree(extract, Path(scratch, "extract"))
        settings = folder / "settings.yaml"
        given = yaml.safe_load(settings.read_text()) if settings.exists() else {}
        settings.write_text(yaml.safe_dump(given | {"goal": goal}))
        request = plan_request(read_extract(folder))
        problems = [job.problem for job in request.jobs]
        first_year = problems[0].first_year
        _pay_a_year(life, request, first_year)
        for table in folder.glob("*.csv"):
            table.unlink()  # from here on, carry-over and staff come from the master schedule
        for year in range(first_year + 1, first_year + years):
            _write_demand(folder, problems, year, revision)
            _pay_a_year(life, _replan(folder, date(year - 1, 10, 1)), year)
    return life


def _replan(folder: Path, as_of: date) -> RunRequest:
    """Revised demand can make a course look renamed. The office answers that none was."""
    extract = read_extract(folder)
    try:
        return replan_request(extract, as_of)
    except PossibleRenameError as error:
        answers = (Settings.model_validate(suspect.answer(None)) for suspect in error.suspects)
        return replan_request(extract, as_of, reduce(overlay, answers))


def _write_demand(folder: Path, problems: list[Problem], first_year: int, revision: float) -> None:
    """The first extract's years repeat in turn. Both goals meet the same revisions."""
    rng = random.Random(first_year)
    with (folder / "requirements.csv").open("w", newline="", encoding="utf-8") as file:
        rows = csv.writer(file)
        rows.writerow(["language", "course", "length_weeks", "fiscal_year", "sections"])
        for problem in problems:
            for o in problem.offerings:
                year = first_year + (o.fiscal_year - first_year) % len(problem.horizon)
                revised = math.floor(o.sections * rng.gauss(1, revision) + rng.random())
                sections = revised if revision else o.sections
                rows.writerow([problem.language, o.course, o.length_weeks, year, sections])


def _pay_a_year(life: Life, request: RunRequest, year: int) -> None:
    began = time.process_time()
    reports = [plan_language(job) for job in request.to_solve]
    life.seconds += time.process_time() - began
    run_id = publish(str(store_run(request, reports, seconds=0)), by="benchmark")
    for report in reports:
        first = report.outcome.stages[0]
        life.first_stage_seconds += first.seconds
        if first.status != "optimal":
            life.unproven.append(f"{report.job.problem.language} in FY{year}")

    with reading() as db:
        planned = db.select("staffing", run_id=run_id, plan="model")

    def total(column: str) -> int:
        return sum(row[column] or 0 for row in planned if row["fiscal_year"] == year)

    if not life.paid:
        life.promised = sum(row["instructors"] for row in planned)
        life.promised_years = len({row["fiscal_year"] for row in planned})
        life.work_inherited = total("carried_in_weeks")
    life.paid.append(total("instructors"))
    life.work_left = total("carried_out_weeks")
    started = total("taught_weeks") + life.work_left - total("carried_in_weeks")
    life.load += started / WEEKS_IN_A_YEAR
    life.turbulence += total("turbulence")
    life.triple_starts += total("triple_starts")
