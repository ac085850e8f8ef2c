import os
import subprocess
import sys
import zipfile

import pytest

from tests.support import (
    AWKWARD_NAME,
    ROOT,
    osi,
    osi_here,
    plan,
    prefect_api,
    processes_using,
    read_csv,
    select,
    wait_for,
    write_extract,
)
from warehouse.home import warehouse_path
from warehouse.samples import THESIS


def test_the_thesis_from_nothing(tidy_home, tmp_path):
    """No server and no warehouse beforehand, and no process afterwards."""
    done = osi("plan", THESIS, "--out", tmp_path / "out")
    assert processes_using(tidy_home) == []
    assert "673 manual against 634 model instructor-years: 39 saved, $2,523,300" in done.stdout
    assert all(
        line.startswith(("Starting", "Solving", "[", "Stored")) for line in done.stderr.splitlines()
    )
    staffing = read_csv(tmp_path / "out" / "staffing.csv")
    stages = read_csv(tmp_path / "out" / "stages.csv")
    expected = {
        "German": ([16, 16, 12], 3),
        "Spanish": ([54, 54, 56], 19),
        "Arabic": ([148, 140, 138], 19),
    }
    for language, (staff, triples) in expected.items():
        years = [row for row in staffing if row["language"] == language]
        assert [int(row["instructors"]) for row in years] == staff
        assert int(years[0]["triple_starts"]) >= triples
        own = [row for row in stages if row["language"] == language]
        assert [row["stage"] for row in own] == ["osi1", "osi2", "osi3", "osi4"]
        assert (own[0]["objective"], own[0]["bound"], own[0]["status"]) == (
            *[str(sum(staff))] * 2,
            "optimal",
        )


def test_a_named_server_sees_the_flow_and_its_tasks(server, small):
    osi("plan", small, "--language", "greek")
    [run] = select("run_list")
    assert (run["languages"], run["omitted_languages"]) == (1, ["Dutch"])
    api = prefect_api(server)
    flow_run = api.get(f"/flow_runs/{run['flow_run_id']}").json()
    assert flow_run["state_type"] == "COMPLETED"

    def completed_tasks():
        wanted = {"flow_runs": {"id": {"any_": [run["flow_run_id"]]}}}
        tasks = api.post("/task_runs/filter", json=wanted).json()
        return {task["name"].split("-")[0] for task in tasks if task["state_type"] == "COMPLETED"}

    wait_for(lambda: completed_tasks() == {"ingest", "Greek", "store"}, 30)


def test_a_language_with_no_plan_exits_3_and_the_rest_is_written(standby, small, tmp_path):
    (tmp_path / "cap.yaml").write_text("languages: {Dutch: {max_instructors: {1994: 0}}}")
    done = osi("plan", small, "--scenario", tmp_path / "cap.yaml", "--out", tmp_path, expect=3)
    assert "is the least that works" in done.stdout
    assert {row["language"] for row in read_csv(tmp_path / "schedule.csv")} == {"Greek"}
    assert "no plan for Dutch" in osi_here("publish", "latest", expect=2).stderr


def test_publish_and_re_plan(server, small, tmp_path):
    assert "no runs yet" in osi_here("replan", small, "--as-of", "1994-01-01", expect=2).stderr
    plan(small)
    osi_here("publish", "1", "--by", "The Office", "--note", "first")
    (tmp_path / "more.yaml").write_text(
        "demand: [{language: Greek, fiscal_year: 1995, sections: 3}]"
    )
    done = osi(
        "replan",
        "--as-of=1994-01-01",
        "--scenario",
        tmp_path / "more.yaml",
        "--out",
        tmp_path,
    )
    assert "1 section added, 0 cancelled" in done.stdout
    assert "For the details: osi show 2\nTo publish it: osi publish 2" in done.stdout
    assert "added" in {row["change"] for row in read_csv(tmp_path / "changes.csv")}
    listed = osi_here("runs").stdout
    assert all(text in listed for text in ("published", "draft", "The Office", "as of 1994-01-01"))
    assert "Basic: FY1995 sections" in osi_here("compare", "published", "latest").stdout


def test_bad_input_lists_every_fault_and_starts_nothing(home, tmp_path):
    rows = [("Dutch", "Basic", "long", 1994, 1), ("Dutch", "Short", 2, 1994, -1)]
    folder = write_extract(tmp_path / "bad", rows)
    for command in ("check", "plan"):
        message = osi_here(command, folder, expect=2).stderr
        assert "requirements.csv, row 2" in message
        assert "requirements.csv, row 3" in message
    assert not home.exists()


def test_mistakes_on_the_command_line_exit_2(small):
    assert "Did you mean 'Greek'" in osi_here("plan", small, "--language", "Greak", expect=2).stderr
    assert (
        "Name a folder"
        in osi_here("plan", small, "--out", small / "requirements.csv", expect=2).stderr
    )
    assert "YYYY-MM-DD" in osi_here("replan", small, "--as-of", "soon", expect=2).stderr
    assert not warehouse_path().exists()


@pytest.mark.parametrize(
    ("arguments", "unwanted"),
    [(["--help"], {"pydantic", "rich"}), (["check", str(THESIS)], {"pandas"})],
)
def test_quick_commands_load_nothing_heavy(home, arguments, unwanted):
    traced = osi(*arguments, env={**os.environ, "PYTHONPROFILEIMPORTTIME": "1"}).stderr
    imported = {line.split("|")[-1].strip() for line in traced.splitlines()}
    assert "argparse" in imported
    assert not imported & {"prefect", "pyomo", "duckdb", "streamlit", *unwanted}


@pytest.mark.slow
def test_the_template_never_overwrites(home, tmp_path):
    osi("template", cwd=tmp_path)
    assert "already exists" in osi("template", cwd=tmp_path, expect=2).stderr
    assert "no rows" in osi("check", tmp_path / "osi-extract.xlsx", expect=2).stderr


def test_names_print_as_typed(tmp_path, home):
    names = (AWKWARD_NAME, "[red]x[/red] :smile:")
    plan(write_extract(tmp_path / "x", [(name, "Basic", 4, 1994, 1) for name in names]))
    shown = osi_here("show", "latest").stdout
    assert all(name in shown for name in names)


def test_the_demo_runs_from_a_built_wheel(server, tmp_path):
    python = [sys.executable, "-m"]
    build = ["build", "--wheel", "--no-isolation", "--outdir", tmp_path, ROOT]
    subprocess.run([*python, *build], check=True, capture_output=True)
    [wheel] = tmp_path.glob("*.whl")
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(tmp_path / "site")
    for needed in ("flows/prefect.yaml", "dashboard/.streamlit/config.toml", "dashboard/style.css"):
        assert (tmp_path / "site" / needed).exists()
    elsewhere = {"cwd": tmp_path, "env": {**os.environ, "PYTHONPATH": str(tmp_path / "site")}}
    where = [sys.executable, "-c", "import warehouse; print(warehouse.__file__)"]
    assert str(tmp_path) in subprocess.check_output(where, text=True, **elsewhere)

    # The wheel is what is on trial. The samples have tests of their own, at their full size.
    samples = tmp_path / "site" / "warehouse" / "samples"
    with (samples / "generator.py").open("a") as generator:
        generator.write('SHAPES = {name: SHAPES[name] for name in ("Dutch", "Greek")}\n')
    with (samples / "thesis" / "settings.yaml").open("a") as settings:
        settings.write("stages: [osi1]\n")
    shown = osi("demo", "--no-dashboard", **elsewhere).stdout
    assert "SYNTHETIC DATA" in shown
    assert shown == osi_here("show", "1").stdout + osi_here("show", "2").stdout
    runs = select("run_list")
    assert [(run["synthetic"], run["proven_languages"]) for run in runs] == [(True, 2), (False, 3)]
