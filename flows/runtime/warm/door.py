"""The sockets through which work is handed over. Only the owner of their folder gets in."""

import errno
import json
import os
import socket
import stat
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Literal

from warehouse.home import osi_home

Service = Literal["serve", "dashboard"]
SUPPORTED = hasattr(socket, "send_fds") and hasattr(os, "fork")
_OWNER_ONLY = 0o700


def folder() -> Path:
    return osi_home() / "standby"


def make_folder() -> None:
    osi_home().mkdir(parents=True, exist_ok=True)
    if osi_home().stat().st_uid != os.geteuid():
        raise PermissionError(errno.EPERM, "It belongs to someone else", str(osi_home()))
    folder().mkdir(_OWNER_ONLY, exist_ok=True)
    folder().chmod(_OWNER_ONLY)


@contextmanager
def _address(service: Service) -> Iterator[str]:
    handle = os.open(folder(), os.O_RDONLY | os.O_DIRECTORY)
    try:
        about = os.fstat(handle)
        if about.st_uid != os.geteuid() or about.st_mode & (stat.S_IRWXG | stat.S_IRWXO):
            raise PermissionError(errno.EPERM, "It is not this user's alone", str(folder()))
        # A socket's path has room for about 100 bytes. Linux has a short name for an open folder.
        short = Path(f"/proc/self/fd/{handle}")
        yield str((short if short.exists() else folder()) / f"{service}.sock")
    finally:
        os.close(handle)


@contextmanager
def listening(service: Service) -> Iterator[socket.socket]:
    with _address(service) as address, socket.socket(socket.AF_UNIX) as door:
        Path(address).unlink(missing_ok=True)  # left by a service that was killed
        door.bind(address)
        try:
            Path(address).chmod(0o600)
            door.listen()
            yield door
        finally:
            Path(address).unlink(missing_ok=True)


def connect(line: socket.socket, service: Service) -> None:
    with _address(service) as address:
        line.connect(address)


def send(line: socket.socket, message: object) -> None:
    line.sendall(json.dumps(message).encode() + b"\n")


def receive(line: socket.socket) -> Any:
    """Each side waits for the other's answer, so no read takes a part of the next message."""
    text = b""
    while not text.endswith(b"\n"):
        if not (more := line.recv(65_536)):
            raise ConnectionResetError
        text += more
    return json.loads(text)
