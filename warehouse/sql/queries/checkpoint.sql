-- Without the pragma, a file that has no log is left untouched.
PRAGMA force_checkpoint;
CHECKPOINT;
