"""The `osi` command: parse, dispatch, and turn every failure into a message and an exit code."""

import importlib
import io
import os
import sys
import traceback
from argparse import Namespace
from collections.abc import Sequence
from contextlib import suppress

from flows.commands.arguments import build_parser
from flows.commands.terminal import say
from model.faults import InputError
from warehouse.errors import OperationError

FAILED, BAD_INPUT, INTERRUPTED = 1, 2, 130
SOLVING = "flows.commands.solving"


def main(argv: Sequence[str] | None = None) -> int:
    return _run(sys.argv[1:] if argv is None else argv, may_hand_over=True)


def run_here(argv: Sequence[str]) -> int:
    return _run(argv, may_hand_over=False)


def _goes_on_to_serve(args: Namespace) -> bool:
    return "port" in args and not getattr(args, "no_dashboard", False)


def _run(argv: Sequence[str], may_hand_over: bool) -> int:
    parser = build_parser()
    args = parser.parse_args(argv)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # a name may not fit the console's code page
    if args.version:
        from importlib.metadata import version

        say(f"osi {version('osi-planner')}")
        return 0
    if "handler" not in args:
        parser.print_help()
        return BAD_INPUT
    try:
        module, function = args.handler
        if may_hand_over and module == SOLVING and not _goes_on_to_serve(args):
            from flows.runtime.warm.hand_over import hand_over

            if (code := hand_over(argv)) is not None:
                return code
        return int(getattr(importlib.import_module(module), function)(args))
    except InputError as error:
        say(*(f"Warning: {warning}" for warning in error.warnings), error=True)
        say(*(f"Error: {fault}" for fault in error.faults), "Nothing was stored.", error=True)
        return BAD_INPUT
    except OperationError as error:
        say(f"Error: {error}", error=True)
        return FAILED
    except KeyboardInterrupt:
        say("Stopped. A run is stored whole or not at all: `osi runs` shows which.", error=True)
        return INTERRUPTED
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return FAILED
    except Exception as error:
        say(f"Error: OSI failed unexpectedly ({error}).{_logged()}", error=True)
        return FAILED


def _logged() -> str:
    from warehouse.home import log_file

    log = log_file("osi")
    with suppress(OSError):
        log.parent.mkdir(parents=True, exist_ok=True)
        with log.open("a", encoding="utf-8") as file:
            traceback.print_exc(file=file)
        return f" The details are in {log}."
    return ""
