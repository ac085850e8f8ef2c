"""What a worker may decide about a problem, and what it may not."""

from dataclasses import replace

import pytest

from flows.second_audit import audited_again, on_own_problem
from model.ceiling import Allotment
from model.solve.planner import plan_alone, plan_language
from tests.support import write_extract
from warehouse.reading.extract import read_extract
from warehouse.request import plan_request


@pytest.fixture
def job(tmp_path, in_memory):
    """One team cannot teach all five sections."""
    settings = "unmet_demand: least\nlanguages: {Dutch: {max_instructors: {1994: 2}}}"
    folder = write_extract(tmp_path / "x", [("Dutch", "Basic", 24, 1994, 5)], settings)
    return plan_request(read_extract(folder)).jobs[0]


def with_rules(job, **rules):
    return replace(job, problem=replace(job.problem, **rules))


def test_a_cut_stands_only_where_the_flow_allows_one_and_within_its_share(job):
    report = plan_language(job)
    assert report.job.problem.cut.unmet
    assert audited_again(job, report) == report
    for strict in (
        with_rules(job, unmet_demand="refuse"),
        replace(job, allotment=Allotment({1994: 0})),
    ):
        assert audited_again(strict, report).outcome.status == "failed"
    assert audited_again(job, replace(report, teams=())).outcome.status == "failed"


def test_a_ceiling_is_shared_under_the_flows_own_rules(job):
    alone = on_own_problem(job, plan_alone(with_rules(job, max_staff={})))
    assert alone.asked == alone.solved == job.problem
