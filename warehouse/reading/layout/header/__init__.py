"""Finding a table's header, and settling what its columns hold."""
