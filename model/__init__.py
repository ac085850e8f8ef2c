"""The scheduling problem and its solution. No I/O."""
