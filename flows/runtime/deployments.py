"""Applying prefect.yaml, and keeping what an operator has set since."""

from pathlib import Path
from typing import Any

import yaml
from prefect.client.orchestration import SyncPrefectClient
from prefect.exceptions import ObjectNotFound
from prefect.flows import Flow, load_flow_from_entrypoint
from prefect.utilities.schema_tools import validate

from flows.runtime.processes import running
from warehouse.errors import OperationError
from warehouse.home import log_file

WORK_POOL = "osi"


def apply_deployments(client: SyncPrefectClient) -> None:
    """`prefect deploy` resets all that the file does not say, so it only makes what is missing."""
    package = Path(__file__).parents[1]
    # A wheel carries the file inside the package, and a checkout has it at the top.
    file = next(
        p for p in (package / "prefect.yaml", package.parent / "prefect.yaml") if p.exists()
    )
    project = yaml.safe_load(file.read_text(encoding="utf-8"))
    try:
        client.read_work_pool(WORK_POOL)
    except ObjectNotFound:
        _prefect("work-pool", "create", WORK_POOL, "--type", "process")
    missing = []
    for deployment in project["deployments"]:
        flow: Flow[..., Any] = load_flow_from_entrypoint(deployment["entrypoint"])
        try:
            existing = client.read_deployment_by_name(f"{flow.name}/{deployment['name']}")
        except ObjectNotFound:
            missing += ["--name", deployment["name"]]
            continue
        schema = flow.parameters.model_dump_for_openapi()
        of_this_release = {
            "entrypoint": deployment["entrypoint"],
            "parameter_openapi_schema": schema,
        }
        if any(getattr(existing, name) != value for name, value in of_this_release.items()):
            # Saved parameters that no longer fit must not keep the server from starting, since
            # it is where they are mended. The run then fails, and says why.
            if validate(existing.parameters, schema, ignore_required=True):
                of_this_release["enforce_parameter_schema"] = False
            client.request(
                "PATCH", "/deployments/{id}", path_params={"id": existing.id}, json=of_this_release
            )
    if missing:
        _prefect("deploy", *missing, "--prefect-file", str(file))


def _prefect(*arguments: str) -> None:
    log = log_file("prefect-deploy")
    with running("prefect", arguments, log, {"PREFECT_CLI_PROMPT": "false"}) as process:
        if process.wait():
            raise OperationError(f"The deployments were not applied. {log} says why.")
