"""Progress of a flow, for whoever is watching: the terminal, the dashboard or Prefect's UI."""

from prefect import get_run_logger

from flows.commands.terminal import PROGRESS


def report(message: str) -> None:
    PROGRESS.info("%s", message)
    get_run_logger().info("%s", message)
