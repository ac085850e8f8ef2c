"""Which of a Dask cluster's workers may be given a task."""

from collections.abc import Callable, Mapping
from typing import Any

from distributed import Client

ANSWER_SECONDS = 60  # a worker's first answer takes as long as it needs to import OSI

Digests = Callable[[], tuple[str, str]]  # of a process's code: as it was loaded, and as it is now
Workers = Mapping[str, Mapping[str, Any]]  # what the scheduler knows of each, by address


def workers_of(client: Client) -> Workers:
    """Raises an OSError if the scheduler does not answer."""
    scheduler = client.scheduler
    if client.status != "running" or scheduler is None:
        raise ConnectionError("The Dask scheduler does not answer.")
    # Not `scheduler_info`, which has no time limit.
    about = client.sync(scheduler.identity, n_workers=-1, callback_timeout=ANSWER_SECONDS)
    workers: Workers = about["workers"]
    return workers


def refusals(client: Client, workers: Workers, digests: Digests) -> dict[str, str]:
    """Why each unfit worker is refused, by its address.

    A release from before this check has no `digests` to call, and so answers with an error.
    """
    ours = digests()[0]
    answers, refused = _answers(client, list(workers), digests), {}
    for address, about in workers.items():
        name = address if about["name"] == address else f"{about['name']} ({address})"
        if about["nthreads"] > 1:
            refused[address] = (
                f"The Dask worker {name} has several threads, and two solves in one process hang. "
                "Start it with --nthreads 1."
            )
        elif isinstance(answers[address], OSError):
            refused[address] = f"The Dask worker {name} does not answer. Restart it."
        elif answers[address] != (ours, ours):
            refused[address] = (
                f"The Dask worker {name} does not run this release of OSI. "
                "Install the same release there as here, and restart the worker."
            )
    return refused


def _answers(client: Client, addresses: list[str], digests: Digests) -> dict[str, object]:
    try:
        answers: dict[str, object] = client.run(
            digests, workers=addresses, on_error="return", callback_timeout=ANSWER_SECONDS
        )
    except OSError as error:
        return dict.fromkeys(addresses, error)
    return answers
