"""Where flows run: Prefect's server, processes and task runners."""
