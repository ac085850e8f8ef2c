"""Prefect flows, and the `osi` command that starts them."""
