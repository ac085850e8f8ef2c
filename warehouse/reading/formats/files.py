"""Reading bytes from disk, within a limit."""

from pathlib import Path

from model.faults import InputError, Place, refusal
from warehouse.reading.file_limits import MEGABYTE


def cannot_open(path: Path, error: OSError) -> InputError:
    return refusal(
        f"It cannot be opened: {error.strerror or error}.",
        "Check the name, and that you may read it and no other program has it locked.",
        Place(path.name or str(path)),
    )


def read_bytes(path: Path, limit: int) -> bytes:
    try:
        if not path.exists():
            raise refusal(f"There is no file or folder at {path}.", "Check the name.")
        if not path.is_file():
            raise refusal("This is not a file.", "Name a file.", Place(path.name))
        with path.open("rb") as file:
            content = file.read(limit + 1)
    except OSError as error:
        raise cannot_open(path, error) from None
    return within_limit(content, limit, path.name)


def within_limit(content: bytes, limit: int, file: str) -> bytes:
    if len(content) > limit:
        raise refusal(
            f"The file is larger than the limit of {limit / MEGABYTE:g} MB.",
            "Check that it is the right file, and remove what the plan does not need.",
            Place(file),
        )
    return content
