ATTACH '{target}' AS {alias} (READ_WRITE);
COPY FROM DATABASE "{source}" TO {alias};
DETACH {alias};
