"""Plays long sequences of an office's actions, and checks the eight laws after every step.

    python -m benchmarks.office_laws [SEQUENCES] [FIRST_SEED] [WORKERS]

It prints the steps of each sequence that fails, then how often each action and check ran. To play
one sequence again, give 1 and its seed. The office and the laws are in `tests/laws/`.
"""

import argparse
import os
import sys
import time
import traceback
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from typing import NamedTuple

from tests.laws.actions import ACTIONS
from tests.laws.laws import LAWS
from tests.laws.machine import BrokenLaw, play

ACTIONS_IN_A_SEQUENCE = 18  # at least three fiscal years

Tally = Counter[tuple[str, str]]


class Played(NamedTuple):
    tally: Tally
    cpu_seconds: float
    failure: str = ""  # in a line
    account: str = ""


def play_one(seed: int) -> Played:
    tally: Tally = Counter()
    began = time.process_time()
    try:
        play(seed, ACTIONS_IN_A_SEQUENCE, tally)
    except Exception as error:
        frames = 0 if isinstance(error, BrokenLaw) else -8
        account = "".join(traceback.format_exception(error, limit=frames))
        failure = f"{type(error).__name__}: {error}".splitlines()[0]
        return Played(tally, time.process_time() - began, failure, account)
    return Played(tally, time.process_time() - began)


def print_tally(tally: Tally) -> None:
    never_drawn = {("action", action.do.__name__) for action in ACTIONS}
    for heading in ("action", "rule", "outcome", *(law.__name__ for law in LAWS)):
        print(f"\n{heading.replace('_', ' ').capitalize()}")
        for key in sorted(key for key in {*tally, *never_drawn} if key[0] == heading):
            print(f"{tally[key]:>8,}  {key[1]}")


def main() -> int:
    parser = argparse.ArgumentParser(description="Checks the eight laws over long sequences.")
    parser.add_argument("sequences", type=int, nargs="?", default=300)
    parser.add_argument("first_seed", type=int, nargs="?", default=0)
    parser.add_argument("workers", type=int, nargs="?", default=os.cpu_count())
    args = parser.parse_args()
    if min(args.sequences, args.workers) < 1:
        parser.error("Give at least one sequence and one worker.")
    seeds = range(args.first_seed, args.first_seed + args.sequences)
    tally: Tally = Counter()
    failures: dict[str, list[int]] = {}
    cpu_seconds = 0.0
    with ProcessPoolExecutor(args.workers, get_context("spawn")) as pool:
        for seed, played in zip(seeds, pool.map(play_one, seeds), strict=True):
            tally += played.tally
            cpu_seconds += played.cpu_seconds
            if played.failure:
                failures.setdefault(played.failure, []).append(seed)
                print(f"Seed {seed} fails.\n{played.account}", flush=True)
    print_tally(tally)
    failed = sum(map(len, failures.values()))
    each = cpu_seconds / len(seeds)
    print(f"\n{failed} of {len(seeds)} sequences failed. Each took {each:.1f} CPU seconds.")
    for failure, failing in failures.items():
        print(f"{failure} (seeds {', '.join(map(str, failing))})")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
