ATTACH '{target}' AS backup (READ_WRITE);
COPY FROM DATABASE "{source}" TO backup;
DETACH backup;
