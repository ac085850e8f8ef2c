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
names AS (
    -- A language that takes a name which another has given up is a new one.
    SELECT publication_id, synthetic, language, unnest(list_append(former_names, language)) AS name
    FROM (
        FROM published
        QUALIFY NOT list_contains(
            flatten(list(former_names) OVER (PARTITION BY publication_id)), language
        )
    )
),
holders AS (
    SELECT synthetic, name, arg_max(language, publication_id) AS holder, max(publication_id) AS until
    FROM names
    GROUP BY synthetic, name
),
renames AS (
    SELECT publication_id, language, arg_max(holder, until) AS today
    FROM names JOIN holders USING (synthetic, name)
    GROUP BY publication_id, language
)
SELECT
    publication_id, run_id, published_at, synthetic, first_year, language, former_names,
    coalesce(today, language) AS name_today,
    instructor_year_cost,
    least(
        year(day) + (opens <> '01-01' AND strftime(day, '%m-%d') >= opens)::INTEGER,
        CASE WHEN as_of IS NULL THEN first_year END
    ) AS year_under_way
FROM published LEFT JOIN renames USING (publication_id, language);

CREATE OR REPLACE VIEW promises AS
WITH manual AS (
    FROM counterpart_years
    QUALIFY adjusted = min(adjusted) OVER (PARTITION BY run_id, language)
),
years AS (
    SELECT
        *,
        coalesce(fiscal_year >= first_cut OR fiscal_year BETWEEN cut_from AND cut_until, false)
            AS is_cut
    FROM published_languages
    JOIN (SELECT run_id, language, fiscal_year, instructors FROM plan_years WHERE plan = 'model')
        USING (run_id, language)
    LEFT JOIN teaches_less USING (run_id, language)
)
SELECT
    publication_id, run_id, published_at, synthetic, name_today AS language, fiscal_year,
    years.instructors AS promised_instructors,
    CASE WHEN NOT is_cut THEN manual.instructors END AS manual_instructors,
    coalesce(adjusted, false) AND NOT is_cut AS is_estimate,
    instructor_year_cost,
    is_cut,
    first_cut IS NOT NULL AS leaves_demand_out
FROM years
LEFT JOIN manual USING (run_id, language, fiscal_year)
ORDER BY synthetic, name_today, fiscal_year, publication_id;

-- One row a year. Runs and publications never change, so a year that has closed is written down by
-- the publication that closed it. Real and made-up data each have a ledger of their own.
CREATE OR REPLACE VIEW ledger AS
WITH RECURSIVE origins AS (
    -- What-ifs and edits bring no news: their facts are as old as the run that read the extract.
    SELECT run_id, run_id AS origin FROM runs WHERE base_run_id IS NULL
    UNION ALL
    SELECT runs.run_id, origin FROM runs JOIN origins ON base_run_id = origins.run_id
),
published AS MATERIALIZED (FROM published_languages JOIN origins USING (run_id)),
days AS MATERIALIZED (
    SELECT
        publication_id, run_id, origin, synthetic, first_year, year_under_way, kind,
        replanned_from IS NOT NULL AS revises,
        publication_id IN (FROM reopenings) AS reopens,
        publication_id = max(publication_id) OVER (PARTITION BY synthetic) AS is_master
    FROM (
        SELECT publication_id, run_id, origin, min(year_under_way) AS year_under_way
        FROM published
        GROUP BY publication_id, run_id, origin
    )
    JOIN runs USING (run_id)
),
promised AS MATERIALIZED (FROM promises),
closings AS (
    SELECT
        synthetic, language, fiscal_year, reopened_by,
        min(publication_id) FILTER (year_under_way > fiscal_year AND publication_id > reopened_by)
            AS closed_by
    FROM (
        SELECT
            *,
            coalesce(
                max(publication_id) FILTER (reopens AND year_under_way <= fiscal_year)
                    OVER (PARTITION BY synthetic, language, fiscal_year),
                0
            ) AS reopened_by
        FROM (
            SELECT synthetic, language, fiscal_year, min(publication_id) AS first_publication
            FROM promised
            GROUP BY synthetic, language, fiscal_year
        )
        JOIN days USING (synthetic)
        WHERE publication_id >= first_publication
    )
    GROUP BY synthetic, language, fiscal_year, reopened_by
),
goings_back AS (
    -- An older run, and whatever is built on it, does not know what a newer one recorded.
    SELECT newer.publication_id AS closed_by, min(older.publication_id) AS gone_back_at
    FROM days AS newer JOIN days AS older USING (synthetic)
    WHERE older.publication_id > newer.publication_id AND older.origin < newer.origin
    GROUP BY newer.publication_id
),
candidates AS (
    SELECT
        promised.*, closed_by, kind, is_master,
        revises AND publication_id > closed_by AND year_under_way > fiscal_year
            AND coalesce(publication_id < gone_back_at, true) AS follows_the_closing,
        arg_min(promised_instructors, publication_id) OVER one_year AS first_promised,
        -- The last master schedule of the year gives its price.
        coalesce(
            max(publication_id) FILTER (closed_by IS NULL OR publication_id < closed_by)
                OVER one_year,
            closed_by
        ) AS last_in_force,
        coalesce(
            max(publication_id) FILTER (publication_id = closed_by AND revises) OVER one_year,
            last_in_force
        ) AS of_record
    FROM promised
    JOIN days USING (publication_id, run_id, synthetic)
    LEFT JOIN closings USING (synthetic, language, fiscal_year)
    LEFT JOIN goings_back USING (closed_by)
    WINDOW one_year AS (PARTITION BY synthetic, language, fiscal_year)
),
years AS (
    -- A year that closed with no manual figure takes the first that a re-plan gives it.
    SELECT *, any_value(instructor_year_cost) FILTER (publication_id = last_in_force) OVER one_year
        AS price
    FROM candidates
    WINDOW one_year AS (PARTITION BY synthetic, language, fiscal_year)
    QUALIFY publication_id = coalesce(
        min(publication_id) FILTER (
            manual_instructors IS NOT NULL AND (publication_id = of_record OR follows_the_closing)
        ) OVER one_year,
        of_record
    )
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
        published.synthetic, name_today AS language, staff_rows.fiscal_year,
        bool_or(year_under_way > staff_rows.fiscal_year) AS told_afterwards,
        coalesce(
            arg_max(instructors, origin) FILTER (year_under_way > staff_rows.fiscal_year),
            arg_max(instructors, publication_id)
                FILTER (closed_by IS NULL OR publication_id < closed_by)
        ) AS paid_instructors
    FROM published
    JOIN staff_rows
        ON staff_rows.run_id = published.run_id
        AND list_contains(list_append(former_names, published.language), staff_rows.language)
    LEFT JOIN closings
        ON (closings.synthetic, closings.language, closings.fiscal_year)
            = (published.synthetic, name_today, staff_rows.fiscal_year)
    WHERE staff_rows.fiscal_year <= year_under_way
        AND (year_under_way = staff_rows.fiscal_year OR publication_id > coalesce(reopened_by, 0))
    GROUP BY published.synthetic, name_today, staff_rows.fiscal_year
),
books AS (
    -- Runs of formats 1 and 2 have no book_years.
    SELECT
        publication_id, synthetic, name_today AS language, fiscal_year, origin, manual_need,
        adopted_with, is_own_schedule, coalesce(taught_instructors, peak_instructors) AS as_planned
    FROM published
    JOIN (FROM plan_years WHERE plan = 'model') USING (run_id, language)
    LEFT JOIN book_years USING (run_id, language, fiscal_year)
),
corrections AS (
    SELECT
        books.publication_id, books.language, books.fiscal_year,
        arg_max(need, published.origin) FILTER (plan = 'model') AS corrected,
        arg_max(need, published.origin) FILTER (plan = 'manual') AS corrected_manual
    FROM published
    JOIN corrected_years USING (run_id, language)
    JOIN books
        ON (books.synthetic, books.language, books.fiscal_year)
            = (published.synthetic, name_today, corrected_years.fiscal_year)
        AND published.origin >= books.origin
    GROUP BY books.publication_id, books.language, books.fiscal_year
),
lines AS (
    SELECT
        *,
        CASE
            WHEN closed_by IS NULL THEN 'forecast'
            -- A figure from within the year holds only if no later plan asked for more.
            WHEN told_afterwards OR paid_instructors >= promised_instructors THEN 'paid'
            ELSE 'unconfirmed'
        END AS state,
        coalesce(corrected, as_planned) AS taught,
        greatest(taught, paid_instructors, CASE WHEN state <> 'paid' THEN promised_instructors END)
            AS charged,
        CASE
            WHEN manual_instructors IS NULL THEN NULL
            -- A year before the cut has no forecast, but has its saving once it is over.
            WHEN leaves_demand_out AND closed_by IS NULL THEN NULL
            -- The office taught its own schedule, so the manual plan had the same staff.
            WHEN coalesce(is_own_schedule, kind = 'manual') THEN greatest(
                taught, paid_instructors, CASE WHEN state <> 'paid' THEN manual_instructors END
            )
            WHEN manual_need IS NULL OR paid_instructors IS NULL
                THEN coalesce(corrected_manual, manual_instructors)
            ELSE greatest(
                coalesce(corrected_manual, manual_need),
                least(coalesce(adopted_with, 0), paid_instructors)
            )
        END AS manual
    FROM years
    JOIN books USING (publication_id, synthetic, language, fiscal_year)
    JOIN (SELECT synthetic, first_year FROM days WHERE is_master) USING (synthetic)
    LEFT JOIN payroll USING (synthetic, language, fiscal_year)
    LEFT JOIN corrections USING (publication_id, language, fiscal_year)
    WHERE closed_by IS NOT NULL OR is_master OR fiscal_year < first_year
)
SELECT
    synthetic, language, fiscal_year, run_id, state,
    manual AS manual_instructors,
    is_estimate AND manual IS NOT NULL AS is_estimate,
    first_promised,
    promised_instructors AS last_promised,
    paid_instructors,
    CASE WHEN state = 'paid' THEN manual - charged END AS saved_so_far,
    saved_so_far * price AS saved_so_far_dollars,
    CASE WHEN state = 'forecast' THEN manual - charged END AS forecast_saving,
    forecast_saving * price AS forecast_dollars,
    taught AS taught_instructors,
    CASE WHEN state = 'paid' THEN greatest(0, taught - paid_instructors) END AS unfilled_posts,
    price AS instructor_year_cost
FROM lines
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
    sum(forecast_dollars) AS forecast_dollars,
    sum(taught_instructors) FILTER (ledger.manual_instructors IS NOT NULL) AS taught_instructors,
    sum(unfilled_posts) FILTER (ledger.manual_instructors IS NOT NULL) AS unfilled_posts
FROM ledger
GROUP BY synthetic, fiscal_year, state
ORDER BY synthetic, fiscal_year, state;
