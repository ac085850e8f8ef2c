-- True of every history that OSI wrote: no number is used twice or skipped, and no run is
-- published or traded off before it was made.
SELECT
    (SELECT count(*) = coalesce(max(version), 0) FROM format_versions)
    AND (SELECT count(*) = coalesce(max(run_id), 0) FROM runs)
    AND (SELECT count(*) = coalesce(max(publication_id), 0) FROM publications)
    AND NOT EXISTS (
        FROM (
            SELECT run_id, published_at AS used_at FROM publications
            UNION ALL SELECT run_id, created_at FROM tradeoff_points
        ) AS uses
        ANTI JOIN runs ON runs.run_id = uses.run_id AND runs.created_at <= uses.used_at
    ) AS holds
