INSERT INTO {table}
SELECT * REPLACE ($run_id AS run_id)
FROM {table}
WHERE run_id = $base_run_id AND list_contains(from_json($languages, '["VARCHAR"]'), language)
