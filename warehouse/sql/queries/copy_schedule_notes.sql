INSERT INTO notes
SELECT * REPLACE ($run_id AS run_id)
FROM notes
WHERE run_id = $base_run_id AND on_schedule
    AND list_contains(from_json($languages, '["VARCHAR"]'), language)
