-- What was promised and what was paid.

-- A published run's languages under today's names, with the year that was under way.
CREATE OR REPLACE VIEW published_languages AS
WITH published AS (
    SELECT
        publication_id, run_id, published_at, synthetic, first_year, language, former_names,
        instructor_year_cost, as_of,
        coalesce(as_of, published_at::DATE) AS day,
        json_extract_string(problem, '$.calendar_rules.fiscal_year_start') AS opens
    FROM publications JOIN runs USING (run_id) JOIN languages USING (run_id)
),
renames AS (
    SELECT synthetic, former_name, arg_max(language, publication_id)
        AS today, max(publication_id) AS until
    FROM (SELECT *, unnest(former_names) AS former_name FROM published)
    GROUP BY synthetic, former_name
)
SELECT
    publication_id, run_id, published_at, published.synthetic, first_year, language, former_names,
    coalesce(today, language) AS name_today,
    instructor_year_cost,
    least(
        year(day) + (opens <> '01-01' AND strftime(day, '%m-%d') >= opens)::INTEGER,
        CASE WHEN as_of IS NULL THEN first_year END
    ) AS year_under_way
FROM published
LEFT JOIN renames
    ON (renames.synthetic, former_name) = (published.synthetic, language)
        AND publication_id < until;

CREATE OR REPLACE VIEW promises AS
WITH manual AS (
    FROM counterpart_years
    QUALIFY adjusted = min(adjusted) OVER (PARTITION BY run_id, language)
)
SELECT
    publication_id, run_id, published_at, synthetic, name_today AS language, fiscal_year,
    model.instructors AS promised_instructors,
    manual.instructors AS manual_instructors,
    coalesce(adjusted, false) AS is_estimate,
    instructor_year_cost
FROM published_languages
JOIN (FROM plan_years WHERE plan = 'model') AS model USING (run_id, language)
LEFT JOIN manual USING (run_id, language, fiscal_year)
ORDER BY synthetic, name_today, fiscal_year, publication_id;

-- One row a year, from the last published plan that covered it, so no year counts twice.
-- Real and made-up data each have a ledger of their own.
CREATE OR REPLACE VIEW ledger AS
WITH masters AS (
    SELECT
        synthetic,
        max(publication_id) AS master,
        arg_max(first_year, publication_id) AS first_year,
        arg_max(year_under_way, (publication_id, -year_under_way)) AS year_under_way
    FROM published_languages
    GROUP BY synthetic
),
staff_rows AS (
    SELECT
        run_id,
        unnest(
            from_json(
                json_extract(content, '$.staff'),
                '[{"language": "VARCHAR", "fiscal_year": "INTEGER", "instructors": "INTEGER"}]'
            ),
            max_depth := 2
        )
    FROM (FROM runs SEMI JOIN publications USING (run_id)) JOIN extracts USING (fingerprint, reading)
),
payroll AS (
    SELECT
        synthetic, name_today AS language, fiscal_year,
        arg_max(instructors, publication_id) AS paid_instructors,
        arg_max(year_under_way, publication_id) > fiscal_year AS told_afterwards
    FROM published_languages AS published
    JOIN staff_rows
        ON staff_rows.run_id = published.run_id
        AND list_contains(list_append(former_names, published.language), staff_rows.language)
    WHERE fiscal_year <= year_under_way
    GROUP BY synthetic, name_today, fiscal_year
),
years AS (
    SELECT
        *,
        first_value(promised_instructors) OVER (
            PARTITION BY synthetic, language, fiscal_year ORDER BY publication_id
        ) AS first_promised
    FROM promises
    QUALIFY publication_id = max(publication_id) OVER (PARTITION BY synthetic, language, fiscal_year)
)
SELECT
    synthetic, language, fiscal_year, run_id,
    CASE
        WHEN fiscal_year >= year_under_way THEN 'forecast'
        -- A figure from within the year holds only if no later plan asked for more.
        WHEN told_afterwards OR paid_instructors >= promised_instructors THEN 'paid'
        ELSE 'unconfirmed'
    END AS state,
    manual_instructors,
    is_estimate,
    first_promised,
    promised_instructors AS last_promised,
    paid_instructors,
    CASE WHEN state = 'paid' THEN manual_instructors - paid_instructors END AS saved_so_far,
    saved_so_far * instructor_year_cost AS saved_so_far_dollars,
    CASE WHEN state = 'forecast'
        THEN manual_instructors - greatest(promised_instructors, paid_instructors) END
        AS forecast_saving,
    forecast_saving * instructor_year_cost AS forecast_dollars
FROM years
JOIN masters USING (synthetic)
LEFT JOIN payroll USING (synthetic, language, fiscal_year)
WHERE fiscal_year < first_year OR publication_id = master
ORDER BY synthetic, language, fiscal_year;

-- Staff figures cover the languages whose manual need is known for the year.
CREATE OR REPLACE VIEW ledger_totals AS
SELECT
    synthetic, fiscal_year, state,
    count(*) AS languages,
    count(manual_instructors) AS compared_languages,
    bool_or(is_estimate) AS is_estimate,
    sum(manual_instructors) AS manual_instructors,
    sum(first_promised) FILTER (ledger.manual_instructors IS NOT NULL) AS first_promised,
    sum(last_promised) FILTER (ledger.manual_instructors IS NOT NULL) AS last_promised,
    sum(paid_instructors) FILTER (ledger.saved_so_far IS NOT NULL) AS paid_instructors,
    sum(saved_so_far) AS saved_so_far,
    sum(saved_so_far_dollars) AS saved_so_far_dollars,
    sum(forecast_saving) AS forecast_saving,
    sum(forecast_dollars) AS forecast_dollars
FROM ledger
GROUP BY synthetic, fiscal_year, state
ORDER BY synthetic, fiscal_year, state;
