-- Runs, publications and the office's entries.

CREATE OR REPLACE VIEW run_list AS
WITH last_published AS (
    SELECT
        run_id,
        max(publication_id) AS publication_id,
        arg_max(published_at, publication_id) AS published_at,
        arg_max(published_by, publication_id) AS published_by
    FROM publications
    GROUP BY run_id
),
labels AS (
    FROM run_labels
    QUALIFY label_id = max(label_id) OVER (PARTITION BY run_id)
)
SELECT
    runs.* EXCLUDE (token, reading, extract_settings, scenario, settings, software, entries_seen)
        REPLACE (CASE WHEN label_id IS NULL THEN runs.name ELSE labels.name END AS name),
    CASE
        WHEN publication_id IS NULL THEN 'draft'
        WHEN publication_id = (SELECT max(publication_id) FROM publications) THEN 'published'
        ELSE 'superseded'
    END AS state,
    published_at,
    published_by,
    run_totals.* EXCLUDE (run_id),
    coalesce(archived, false) AND run_id IS DISTINCT
        FROM (SELECT arg_max(run_id, publication_id) FROM publications)
        AS archived,
    coalesce(unmet_sections, 0) AS unmet_sections,
    coalesce(unmet_students, 0) AS unmet_students
FROM runs
JOIN run_totals USING (run_id)
LEFT JOIN (
    SELECT run_id, sum(sections) AS unmet_sections, sum(students) AS unmet_students
    FROM unmet_demand
    GROUP BY run_id
) USING (run_id)
LEFT JOIN last_published USING (run_id)
LEFT JOIN labels USING (run_id)
ORDER BY run_id;

CREATE OR REPLACE VIEW publication_history AS
SELECT
    publications.*,
    run_list.* EXCLUDE (run_id, published_at, published_by)
FROM publications JOIN run_list USING (run_id)
ORDER BY publication_id;

-- An entry is 'waiting' until a re-plan that took it in is published.
CREATE OR REPLACE VIEW office_log AS
SELECT
    entry.* EXCLUDE (withdraws),
    CASE
        WHEN withdrawal.entry_id IS NOT NULL THEN 'withdrawn'
        WHEN entry.entry_id > (
            SELECT arg_max(entries_seen, publication_id) FROM publications JOIN runs USING (run_id)
        ) THEN 'waiting'
        ELSE 'settled'
    END AS state,
    withdrawal.entered_by AS withdrawn_by
FROM office_entries AS entry
LEFT JOIN office_entries AS withdrawal ON withdrawal.withdraws = entry.entry_id
WHERE entry.withdraws IS NULL
ORDER BY entry.entry_id;
