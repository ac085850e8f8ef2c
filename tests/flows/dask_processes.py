"""The programs of a Dask cluster, each for a forked process that has the imports already.

`prelude` is code that the process runs first.
"""

import asyncio
import os
import sys

from distributed import Scheduler, Worker

from flows.cli import run_here


async def _serve(kind, *arguments, **options):
    loopback = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    async with kind(*arguments, **loopback, **options) as server:
        await server.finished()


def scheduler(port):
    asyncio.run(_serve(Scheduler, port=port, dashboard=False))


def worker(address, name, prelude, threads):
    exec(prelude, {})
    asyncio.run(_serve(Worker, address, name=name, nthreads=threads, memory_limit=0))


def command(arguments, prelude, environment, output):
    os.environ.update(environment)
    with output.open("w") as file:
        for stream in (sys.stdout, sys.stderr):
            os.dup2(file.fileno(), stream.fileno())
    exec(prelude, {})
    print(f"Exit code {run_here(arguments)}.")
