"""A request that the command has checked, on its way to the flow.

The command reads its input before Prefect starts, so that bad input costs no wait. The flow then
takes that request in place of reading again. It is no flow parameter, since Prefect would send
all of it to the server.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from warehouse.request import RunRequest

_CHECKED: ContextVar[RunRequest | None] = ContextVar("checked_request", default=None)


@contextmanager
def already_checked(request: RunRequest) -> Iterator[None]:
    token = _CHECKED.set(request)
    try:
        yield
    finally:
        _CHECKED.reset(token)


def checked_request() -> RunRequest | None:
    return _CHECKED.get()
