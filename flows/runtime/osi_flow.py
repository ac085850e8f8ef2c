"""Prefect's `flow`, with a scenario recorded as it was written."""

import json
from collections.abc import Callable
from typing import Any, ParamSpec, TypeVar

from prefect import Flow

from model.setting_types import Schema

P = ParamSpec("P")
R = TypeVar("R")

# A server that is not OSI's own refuses a run whose parameters pass 524,288 bytes.
MOST_BYTES = 250_000


class _Flow(Flow[P, R]):
    def serialize_parameters(self, parameters: dict[str, Any]) -> dict[str, Any]:
        """Only what Prefect shows is changed, and not what the flow gets.

        With its defaults filled in, a scenario would be many times the size, and a run copied
        from it would override the base run's settings.
        """
        written = {
            name: value.given() if isinstance(value, Schema) else value
            for name, value in parameters.items()
        }
        return {
            name: value if len(json.dumps(value)) <= MOST_BYTES else "<too large to show>"
            for name, value in super().serialize_parameters(written).items()
        }


def flow(**options: Any) -> Callable[[Callable[P, R]], Flow[P, R]]:
    return lambda function: _Flow(function, **options)
