"""From records to the rows of an extract."""
