"""What each `osi` command does. Each function returns its exit code."""
