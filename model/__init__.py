"""The scheduling problem and its solution. No I/O."""

import model.moved  # noqa: F401
