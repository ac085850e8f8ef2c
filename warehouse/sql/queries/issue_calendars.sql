-- Neither the sequence nor the time goes back, even if the clock does.
INSERT INTO calendar_issues
SELECT greatest(max(sequence) + 1, $at_least), $run_id, greatest(max(issued_at), $now)
FROM calendar_issues
