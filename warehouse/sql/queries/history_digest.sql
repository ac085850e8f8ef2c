-- Differs between warehouses, and changes with each upgrade, run, publication and trade-off.
SELECT md5(string_agg(event, ',' ORDER BY event)) AS digest
FROM (
    SELECT concat(version, ' ', applied_at) AS event FROM format_versions
    UNION ALL SELECT token FROM runs
    UNION ALL SELECT concat(run_id, ' ', published_at) FROM publications
    UNION ALL SELECT token FROM tradeoff_points
)
