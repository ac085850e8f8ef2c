"""The `osi` command's arguments. Only the standard library is imported, so help is instant."""

from argparse import ArgumentParser, ArgumentTypeError
from collections.abc import Callable
from datetime import date
from pathlib import Path

RUN = "a run's number, latest or published"
BASE = f"{RUN} (default: published, else the latest run that is not a what-if)"
EXIT_CODES = (
    "Exit codes: 0 done, 1 failure, 2 bad input (nothing stored), 3 a language has no plan "
    "(the others are stored). State is kept under OSI_HOME."
)


def _date(text: str) -> date:
    try:
        return date.fromisoformat(text)
    except ValueError:
        raise ArgumentTypeError(f"'{text}' is not a date. Write it as YYYY-MM-DD.") from None


def _whole(least: int, most: int) -> Callable[[str], int]:
    def parse(text: str) -> int:
        if not (text.isdecimal() and least <= int(text) <= most):
            raise ArgumentTypeError(f"'{text}' is not a whole number from {least} to {most}.")
        return int(text)

    return parse


_port = _whole(1, 65535)


def _reads_extract(command: ArgumentParser, default: str = "") -> None:
    what = "a folder of tables, a workbook, or a requirements file"
    what += f" (default: {default})" if default else ""
    nargs = "?" if default else None
    command.add_argument("extract", type=Path, nargs=nargs, metavar="EXTRACT", help=what)
    command.add_argument(
        "--scenario", type=Path, metavar="FILE", help="settings to lay over its own"
    )


def _writes_files(command: ArgumentParser, required: bool = False) -> None:
    what = "write the workbook and the CSV files here"
    command.add_argument("--out", type=Path, metavar="DIR", required=required, help=what)


def _as_of(command: ArgumentParser, effect: str, required: bool = False) -> None:
    what = f"YYYY-MM-DD; {effect}"
    command.add_argument("--as-of", type=_date, required=required, metavar="DATE", help=what)


def _serves_dashboard(command: ArgumentParser, opens_browser: bool = True) -> None:
    add = command.add_argument
    add("--port", type=_port, metavar="N", help="the dashboard's port (default: 8501)")
    add("--address", default="127.0.0.1", help="any but loopback needs --sign-in or --behind-proxy")
    add("--read-only", action="store_true", help="no uploading, running or publishing")
    add("--sign-in", type=Path, metavar="FILE", help="OIDC settings, and who may edit (TOML)")
    add("--behind-proxy", action="store_true", help="a proxy in front decides who gets in")
    if opens_browser:
        add("--no-browser", action="store_true", help="do not open a browser")


def build_parser() -> ArgumentParser:
    parser = ArgumentParser(
        prog="osi",
        description="Master scheduling for the Defense Language Institute.",
        epilog=EXIT_CODES,
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="store_true", help="show the version and exit")
    commands = parser.add_subparsers(metavar="COMMAND")

    def command(module: str, name: str, summary: str) -> ArgumentParser:
        added = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        added.set_defaults(handler=(f"flows.commands.{module}", name.replace("-", "_")))
        return added

    demo = command("solving", "demo", "plan the samples and open the dashboard")
    demo.add_argument("--no-dashboard", action="store_true", help="plan the samples and stop")
    demo.add_argument(
        "--office",
        dest="handler",
        action="store_const",
        const=("flows.commands.office_demo", "office_demo"),
        help="show a synthetic office a year after it adopted OSI, in a home of its own",
    )
    _serves_dashboard(demo)

    template = command("checking", "template", "write an empty workbook to fill in")
    template.add_argument("file", type=Path, nargs="?", default=Path(), metavar="FILE")

    _reads_extract(command("checking", "check", "list an extract's faults, and store nothing"))

    plan = command("solving", "plan", "plan an extract and store the run as a draft")
    _reads_extract(plan)
    plan.add_argument("--language", action="append", metavar="NAME", help="only this; may repeat")
    _as_of(plan, "what your own schedule says started before it is kept")
    _writes_files(plan)

    what_if = command("solving", "what-if", "solve a stored run again under a scenario")
    what_if.add_argument("scenario", type=Path, metavar="SCENARIO", help="a YAML file")
    what_if.add_argument("--base", metavar="RUN", help=BASE)
    _as_of(what_if, "keep what started before it, and move as little as possible")
    _writes_files(what_if)

    tradeoff = command("solving", "tradeoff", "turbulence against extra instructor-years")
    tradeoff.add_argument("language", metavar="LANGUAGE")
    tradeoff.add_argument("--base", metavar="RUN", help=BASE)
    tradeoff.add_argument(
        "--extra",
        type=_whole(0, 100_000),
        nargs="+",
        metavar="N",
        help="the extra instructor-years to try (default: a team at a time, until staff is level)",
    )

    publish = command("stored_runs", "publish", "make a run the master schedule")
    publish.add_argument("run", metavar="RUN", help=RUN)
    publish.add_argument(
        "--manual", action="store_true", help="publish the run's manual schedule as it is"
    )
    publish.add_argument("--by", metavar="NAME", help="who publishes (default: your login name)")
    publish.add_argument("--note", metavar="TEXT", help="kept with the publication")
    publish.add_argument(
        "--allow-missing", action="store_true", help="even if a language has no plan"
    )
    publish.add_argument(
        "--allow-stale",
        action="store_true",
        help="even if it undoes a published edit, rule or record of what started",
    )
    publish.add_argument(
        "--reopen",
        action="store_true",
        help="open again the ledger's years that a mistyped date closed",
    )

    replan = command("solving", "replan", "revise the master schedule from a date on")
    _reads_extract(replan, default="the master schedule's own")
    _as_of(replan, "starts before it are facts", required=True)
    replan.add_argument(
        "--fresh-settings",
        action="store_true",
        help="inherit no rule or price of the master schedule",
    )
    _writes_files(replan)

    revise = command("revise", "revise", "store a run's schedule as you edited it, as a draft")
    revise.add_argument("run", metavar="RUN", help=RUN)
    revise.add_argument("file", type=Path, metavar="FILE", help="its schedule.csv or workbook")
    revise.add_argument(
        "--repair", action="store_true", help="keep the edits, and move as few others as it takes"
    )
    revise.add_argument(
        "--edited-from",
        metavar="RUN",
        help="the run that FILE was exported from: take only FILE's differences from it",
    )
    _as_of(revise, "starts before it may not be edited (default: the run's own date)")
    _writes_files(revise)

    command("stored_runs", "runs", "list the stored runs and publications")
    command("stored_runs", "show", "print a stored run").add_argument(
        "run", metavar="RUN", help=RUN
    )

    ledger = command("stored_runs", "ledger", "what was promised and what was paid, by year")
    ledger.add_argument("--language", metavar="NAME", help="this one, with every promise")

    compare = command("stored_runs", "compare", "what differs between two plans")
    compare.add_argument("before", metavar="A", help=f"{RUN}; or manual, for B's manual plan")
    compare.add_argument("after", metavar="B", help="likewise")

    export = command("stored_runs", "export", "write a run's workbook and CSV files")
    export.add_argument("run", metavar="RUN", help=RUN)
    export.add_argument("--language", metavar="NAME", help="one department's, with its calendar")
    part = export.add_mutually_exclusive_group()
    part.add_argument(
        "--hand-out",
        action="store_true",
        help="only that department's cover note, schedule and calendar",
    )
    part.add_argument(
        "--cancellations", action="store_true", help="only that department's cancelled events"
    )
    _writes_files(export, required=True)

    brief = command("stored_runs", "brief", "write two pages on a run's savings, for leadership")
    brief.add_argument("run", metavar="RUN", help=RUN)
    brief.add_argument("--out", type=Path, metavar="FILE", required=True, help="a PDF file")

    _serves_dashboard(command("serving", "dashboard", "open the dashboard"))
    serve = command("serving", "serve", "run Prefect, the deployments and the dashboard")
    serve.add_argument(
        "--prefect-port", type=_port, default=4200, metavar="N", help="default: 4200"
    )
    _serves_dashboard(serve, opens_browser=False)

    backup = command(
        "stored_runs", "backup", "copy the warehouse to a new file, safely while in use"
    )
    backup.add_argument("file", type=Path, metavar="FILE")
    restore = command("upkeep", "restore", "put a backup in place, and keep what it replaces")
    restore.add_argument("file", type=Path, metavar="FILE", help="written by osi backup")
    recover = command("stored_runs", "recover", "store results that the warehouse could not take")
    recover.add_argument("file", type=Path, nargs="?", metavar="FILE")
    return parser
