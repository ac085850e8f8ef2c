-- Every figure that a command, an export or a page shows is defined here, once.
-- The views are stored in the warehouse, so a change to them needs a new migration.

CREATE OR REPLACE VIEW staffing AS
SELECT
    plan_years.*,
    hires + fires AS turbulence,
    instructors * teaching_weeks - taught_weeks AS downtime_weeks,
    taught_weeks / nullif(instructors * teaching_weeks, 0) AS utilisation,
    instructors * instructor_year_cost AS cost
FROM plan_years JOIN languages USING (run_id, language)
ORDER BY run_id, language, plan DESC, fiscal_year;

CREATE OR REPLACE VIEW manual_staffing_totals AS
SELECT manual_year_totals.*, instructors * instructor_year_cost AS cost
FROM manual_year_totals JOIN languages USING (run_id, language)
ORDER BY run_id, language, fiscal_year;

CREATE OR REPLACE VIEW plan_totals AS
WITH over_years AS (
    SELECT
        run_id, language, plan,
        list(instructors ORDER BY fiscal_year) AS staff,
        sum(hires) AS hires,
        sum(fires) AS fires,
        sum(turbulence) AS turbulence,
        sum(triple_starts) AS triple_starts,
        sum(pairs) AS pairs,
        sum(downtime_weeks) AS downtime_weeks,
        sum(taught_weeks) / nullif(sum(instructors * teaching_weeks), 0) AS utilisation,
        arg_min(carried_in_weeks, fiscal_year) AS carried_in_weeks,
        arg_max(carried_out_weeks, fiscal_year) AS carried_out_weeks,
        bool_and(hires IS NOT NULL) AS prior_staff_known
    FROM staffing
    GROUP BY run_id, language, plan
)
SELECT
    plans.* EXCLUDE (used_extra_years),
    over_years.* EXCLUDE (run_id, language, plan),
    instructor_years * instructor_year_cost AS cost,
    instructor_years + list_sum(look_ahead_staff) AS instructor_years_with_look_ahead,
    used_extra_years
FROM plans
JOIN languages USING (run_id, language)
LEFT JOIN over_years USING (run_id, language, plan)
ORDER BY run_id, language, plan DESC;

-- The manual plan that savings are measured against, by year: as given, or else as adjusted.
CREATE OR REPLACE VIEW counterpart_years AS
WITH given AS (
    SELECT run_id, language, fiscal_year, instructors::DOUBLE AS instructors, hires, fires, true AS has_schedule
    FROM plan_years
    WHERE plan = 'manual'
    UNION ALL
    SELECT
        run_id, language, fiscal_year, instructors,
        CASE WHEN rise IS NOT NULL THEN greatest(rise, 0) END,
        CASE WHEN rise IS NOT NULL THEN greatest(-rise, 0) END,
        false
    FROM (
        SELECT
            run_id, language, fiscal_year, totals.instructors,
            totals.instructors - coalesce(
                lag(totals.instructors) OVER (PARTITION BY run_id, language ORDER BY fiscal_year),
                model.instructors - model.hires + model.fires
            ) AS rise
        FROM manual_year_totals AS totals
        JOIN (FROM plan_years WHERE plan = 'model') AS model USING (run_id, language, fiscal_year)
    )
)
SELECT given.*, false AS adjusted, false AS is_repeated
FROM given JOIN languages USING (run_id, language)
WHERE manual_left_out IS NULL
UNION ALL
SELECT run_id, language, fiscal_year, instructors, hires, fires, true, true, is_repeated
FROM estimate_years;

-- A lasting figure counts the work left past the horizon at 50 instructor-weeks to the year.
-- Unless it is set, hiring or letting go one person costs a quarter of a year: OSI's assumption.
CREATE OR REPLACE VIEW savings_by_language AS
WITH proofs AS (
    SELECT
        run_id, language,
        any_value(position) FILTER (stage = 'osi1') AS osi1_position,
        any_value(status) FILTER (stage = 'osi1') AS osi1_status,
        any_value(objective) FILTER (stage = 'osi1') AS osi1_objective,
        bool_or(status = 'time_limit') AS stopped_by_clock
    FROM stage_results
    GROUP BY run_id, language
),
counterparts AS (
    SELECT
        run_id, language, adjusted,
        sum(instructors) AS instructor_years, sum(hires) AS hires, sum(fires) AS fires
    FROM counterpart_years
    GROUP BY run_id, language, adjusted
),
sides AS (
    SELECT
        languages.run_id, languages.language, status, explanation, reused_from,
        instructor_year_cost,
        CASE
            WHEN status <> 'planned' THEN NULL
            WHEN proofs.stopped_by_clock IS NULL THEN 'set by hand'
            WHEN osi1_position IS NULL THEN 'not asked for'
            WHEN osi1_status <> 'optimal' THEN 'not proven'
            WHEN osi1_position > 1 THEN 'after other goals'
            WHEN goal = 'lasting' AND model.used_extra_years THEN 'extra allowed'
            WHEN goal = 'horizon'
                AND coalesce(model.instructor_years_with_look_ahead, model.instructor_years)
                > osi1_objective THEN 'extra allowed'
            WHEN len(model.look_ahead_staff) > 0 THEN 'with look-ahead'
            ELSE 'proven'
        END AS fewest,
        coalesce(fewest = 'proven', false) AS proven,
        coalesce(stopped_by_clock, false) AS stopped_by_clock,
        CASE status
            WHEN 'planned' THEN manual_left_out
            WHEN 'no_plan' THEN 'no plan meets the limits'
            WHEN 'out_of_time' THEN 'the search ran out of time'
            ELSE 'the solve failed'
        END AS left_out,
        model.staff,
        model.instructor_years AS model_instructor_years,
        manual.instructor_years AS manual_instructor_years,
        model.hires,
        model.fires,
        model.prior_staff_known,
        model.first_year_triple_starts AS model_first_year_triple_starts,
        manual.first_year_triple_starts AS manual_first_year_triple_starts,
        model.carried_out_weeks AS model_carried_out_weeks,
        manual.carried_out_weeks AS manual_carried_out_weeks,
        model.following_year_staff AS model_following_year_staff,
        manual.following_year_staff AS manual_following_year_staff,
        model.following_year_proven,
        model.instructor_years_with_look_ahead,
        goal,
        model.carried_in_weeks AS inherited_weeks,
        given.hires AS manual_hires,
        given.fires AS manual_fires,
        coalesce(hiring_cost, instructor_year_cost / 4) AS cost_of_a_hire,
        coalesce(letting_go_cost, instructor_year_cost / 4) AS cost_of_letting_go,
        hiring_cost IS NULL OR letting_go_cost IS NULL AS turnover_cost_assumed,
        status = 'planned' AND estimates.language IS NOT NULL AS manual_adjusted,
        left_out IS NULL AND manual.has_schedule AS as_written,
        CASE WHEN manual_adjusted THEN fitted.instructor_years WHEN as_written THEN manual.instructor_years END
            AS estimated_manual_instructor_years,
        CASE WHEN manual_adjusted THEN estimates.carried_out_weeks WHEN as_written THEN manual.carried_out_weeks END
            AS estimated_manual_carried_out_weeks
    FROM languages
    LEFT JOIN proofs USING (run_id, language)
    LEFT JOIN (FROM plan_totals WHERE plan = 'model') AS model USING (run_id, language)
    LEFT JOIN (FROM plan_totals WHERE plan = 'manual') AS manual USING (run_id, language)
    LEFT JOIN estimates USING (run_id, language)
    LEFT JOIN (FROM counterparts WHERE NOT adjusted) AS given USING (run_id, language)
    LEFT JOIN (FROM counterparts WHERE adjusted) AS fitted USING (run_id, language)
)
SELECT
    run_id, language, status, explanation, reused_from, instructor_year_cost, fewest, proven,
    stopped_by_clock, left_out, staff, model_instructor_years, manual_instructor_years, hires,
    fires, prior_staff_known, model_first_year_triple_starts, manual_first_year_triple_starts,
    model_carried_out_weeks, manual_carried_out_weeks, model_following_year_staff,
    manual_following_year_staff, following_year_proven, instructor_years_with_look_ahead,
    CASE WHEN left_out IS NULL THEN manual_instructor_years - model_instructor_years END
        AS saved_instructor_years,
    saved_instructor_years * instructor_year_cost AS saved_dollars,
    saved_instructor_years - (model_carried_out_weeks - manual_carried_out_weeks) / 50
        AS lasting_saved_instructor_years,
    lasting_saved_instructor_years * instructor_year_cost AS lasting_saved_dollars,
    manual_adjusted,
    estimated_manual_instructor_years,
    estimated_manual_carried_out_weeks,
    estimated_manual_instructor_years - model_instructor_years AS estimated_saved_instructor_years,
    estimated_saved_instructor_years * instructor_year_cost AS estimated_saved_dollars,
    estimated_saved_instructor_years - (model_carried_out_weeks - estimated_manual_carried_out_weeks) / 50
        AS estimated_lasting_saved_instructor_years,
    estimated_lasting_saved_instructor_years * instructor_year_cost AS estimated_lasting_saved_dollars,
    goal,
    inherited_weeks,
    -- Against the manual schedule, or else against the work inherited, if any is known.
    (model_carried_out_weeks - coalesce(estimated_manual_carried_out_weeks, nullif(inherited_weeks, 0))) / 50
        AS borrowed_instructor_years,
    manual_hires, manual_fires, cost_of_a_hire, cost_of_letting_go, turnover_cost_assumed,
    hires * cost_of_a_hire + fires * cost_of_letting_go AS model_turnover_dollars,
    manual_hires * cost_of_a_hire + manual_fires * cost_of_letting_go AS manual_turnover_dollars
FROM sides
ORDER BY run_id, model_instructor_years DESC NULLS FIRST, language;

-- Each kind of saving that a language has. 'saved' needs a manual plan for the same facts,
-- 'lasting' needs that to be a schedule, and 'estimated' needs any schedule that can be adjusted.
-- `leading_` figures are the lasting ones where those are known.
CREATE OR REPLACE VIEW comparisons AS
WITH kinds AS (
    SELECT
        savings.*,
        unnest(list_filter([
            CASE WHEN saved_dollars IS NOT NULL THEN 'saved' END,
            CASE WHEN lasting_saved_dollars IS NOT NULL THEN 'lasting' END,
            CASE WHEN estimated_saved_dollars IS NOT NULL THEN 'estimated' END
        ], lambda kind: kind IS NOT NULL)) AS kind
    FROM savings_by_language AS savings
),
turnover AS (
    SELECT run_id, language, adjusted, sum(hires) AS hires, sum(fires) AS fires
    FROM counterpart_years
    GROUP BY run_id, language, adjusted
)
SELECT
    kinds.run_id, kinds.language, kind,
    kind = 'estimated' AND manual_adjusted AS adjusted,
    if(kind = 'estimated', estimated_manual_instructor_years, kinds.manual_instructor_years)
        AS manual_instructor_years,
    model_instructor_years,
    if(kind = 'estimated', estimated_saved_instructor_years, kinds.saved_instructor_years)
        AS saved_instructor_years,
    if(kind = 'estimated', estimated_saved_dollars, kinds.saved_dollars) AS saved_dollars,
    CASE kind
        WHEN 'estimated' THEN estimated_lasting_saved_instructor_years
        WHEN 'lasting' THEN lasting_saved_instructor_years
        ELSE kinds.saved_instructor_years
    END AS leading_instructor_years,
    leading_instructor_years * instructor_year_cost AS leading_dollars,
    inherited_weeks,
    model_carried_out_weeks,
    if(kind = 'estimated', estimated_manual_carried_out_weeks, kinds.manual_carried_out_weeks)
        AS manual_carried_out_weeks,
    model_following_year_staff,
    if(kind = 'estimated' AND manual_adjusted, estimates.following_year_staff, kinds.manual_following_year_staff)
        AS manual_following_year_staff,
    kinds.hires AS model_hires,
    kinds.fires AS model_fires,
    model_turnover_dollars,
    turnover.hires AS manual_hires,
    turnover.fires AS manual_fires,
    turnover.hires * cost_of_a_hire + turnover.fires * cost_of_letting_go AS manual_turnover_dollars
FROM kinds
LEFT JOIN estimates USING (run_id, language)
LEFT JOIN turnover
    ON (turnover.run_id, turnover.language) = (kinds.run_id, kinds.language)
    AND turnover.adjusted = (kind = 'estimated' AND manual_adjusted)
ORDER BY kinds.run_id, kind, leading_dollars DESC, kinds.language;

-- The most cautious kind leads. An estimate is listed only if something had to be adjusted.
-- A manual figure is NULL unless every language of the kind has it.
CREATE OR REPLACE VIEW savings_by_kind AS
SELECT
    run_id, kind,
    row_number() OVER (PARTITION BY run_id ORDER BY kind) = 1 AS leads,
    list(language ORDER BY language) AS languages,
    count(*) FILTER (adjusted) AS adjusted_languages,
    sum(manual_instructor_years) AS manual_instructor_years,
    sum(model_instructor_years) AS model_instructor_years,
    sum(saved_instructor_years) AS saved_instructor_years,
    sum(saved_dollars) AS saved_dollars,
    sum(leading_instructor_years) AS leading_instructor_years,
    sum(leading_dollars) AS leading_dollars,
    sum(inherited_weeks) AS inherited_weeks,
    sum(model_carried_out_weeks) AS model_carried_out_weeks,
    if(count(manual_carried_out_weeks) = count(*), sum(manual_carried_out_weeks), NULL) AS manual_carried_out_weeks,
    if(count(model_following_year_staff) = count(*), sum(model_following_year_staff), NULL) AS model_following_year_staff,
    if(count(manual_following_year_staff) = count(*), sum(manual_following_year_staff), NULL) AS manual_following_year_staff,
    sum(model_hires) AS model_hires,
    sum(model_fires) AS model_fires,
    sum(model_turnover_dollars) AS model_turnover_dollars,
    if(count(manual_hires) = count(*), sum(manual_hires), NULL) AS manual_hires,
    if(count(manual_fires) = count(*), sum(manual_fires), NULL) AS manual_fires,
    if(count(manual_hires) = count(*), sum(manual_turnover_dollars), NULL) AS manual_turnover_dollars
FROM comparisons
GROUP BY run_id, kind
HAVING kind <> 'estimated' OR bool_or(adjusted)
ORDER BY run_id, kind;

-- Both plans by year, over the languages of each kind.
CREATE OR REPLACE VIEW staff_by_kind AS
SELECT
    run_id, kind, fiscal_year,
    sum(model.instructors) AS model_instructors,
    sum(model.hires) AS model_hires,
    sum(model.fires) AS model_fires,
    if(count(manual.instructors) = count(*), sum(manual.instructors), NULL) AS manual_instructors,
    if(count(manual.instructors) = count(*), sum(manual.hires), NULL) AS manual_hires,
    if(count(manual.instructors) = count(*), sum(manual.fires), NULL) AS manual_fires
FROM comparisons
JOIN (FROM plan_years WHERE plan = 'model') AS model USING (run_id, language)
LEFT JOIN counterpart_years AS manual USING (run_id, language, fiscal_year, adjusted)
GROUP BY run_id, kind, fiscal_year
ORDER BY run_id, kind, fiscal_year;

CREATE OR REPLACE VIEW adjustments AS
FROM estimate_changes
ORDER BY run_id, language, coalesce(from_date, to_date), course, change;

CREATE OR REPLACE VIEW savings_by_year AS
WITH manual AS (
    SELECT run_id, language, fiscal_year, instructors FROM plan_years WHERE plan = 'manual'
    UNION ALL
    SELECT run_id, language, fiscal_year, instructors FROM manual_year_totals
)
SELECT
    run_id, language, fiscal_year,
    model.instructors AS model_instructors,
    manual.instructors AS manual_instructors,
    model.hires,
    model.fires,
    CASE WHEN manual_left_out IS NULL THEN manual.instructors - model.instructors END
        AS saved_instructor_years,
    saved_instructor_years * instructor_year_cost AS saved_dollars
FROM (FROM plan_years WHERE plan = 'model') AS model
JOIN languages USING (run_id, language)
LEFT JOIN manual USING (run_id, language, fiscal_year)
ORDER BY run_id, language, fiscal_year;

-- Savings here cover only the languages whose manual plan is known year by year.
CREATE OR REPLACE VIEW year_totals AS
SELECT
    run_id, fiscal_year,
    sum(model_instructors) AS model_instructors,
    sum(hires) AS hires,
    sum(fires) AS fires,
    coalesce(list(language ORDER BY language) FILTER (hires IS NULL), []) AS hires_unknown_for,
    sum(model_instructors) FILTER (saved_dollars IS NOT NULL) AS compared_model_instructors,
    sum(manual_instructors) FILTER (saved_dollars IS NOT NULL) AS compared_manual_instructors,
    sum(saved_instructor_years) AS saved_instructor_years,
    sum(saved_dollars) AS saved_dollars,
    coalesce(list(language ORDER BY language) FILTER (saved_dollars IS NULL), []) AS left_out
FROM savings_by_year
GROUP BY run_id, fiscal_year
ORDER BY run_id, fiscal_year;

-- `compared_` figures cover the languages that count toward savings, and are NULL unless every
-- one of them has the figure.
CREATE OR REPLACE VIEW run_totals AS
SELECT
    run_id,
    count(*) AS languages,
    count(*) FILTER (status = 'planned') AS planned_languages,
    count(*) FILTER (proven) AS proven_languages,
    count(*) FILTER (left_out IS NULL) AS compared_languages,
    sum(model_instructor_years) AS model_instructor_years,
    sum(hires) AS hires,
    sum(fires) AS fires,
    sum(model_carried_out_weeks) AS carried_out_weeks,
    CASE WHEN count(model_following_year_staff) = planned_languages
        THEN sum(model_following_year_staff) END AS following_year_staff,
    sum(model_instructor_years) FILTER (left_out IS NULL) AS compared_model_instructor_years,
    sum(manual_instructor_years) FILTER (left_out IS NULL) AS compared_manual_instructor_years,
    sum(saved_instructor_years) AS saved_instructor_years,
    sum(saved_dollars) AS saved_dollars,
    sum(model_carried_out_weeks) FILTER (left_out IS NULL) AS compared_model_carried_out_weeks,
    CASE WHEN count(manual_carried_out_weeks) FILTER (left_out IS NULL) = compared_languages
        THEN sum(manual_carried_out_weeks) FILTER (left_out IS NULL)
    END AS compared_manual_carried_out_weeks,
    CASE WHEN count(model_following_year_staff) FILTER (left_out IS NULL) = compared_languages
        THEN sum(model_following_year_staff) FILTER (left_out IS NULL)
    END AS compared_model_following_year_staff,
    CASE WHEN count(manual_following_year_staff) FILTER (left_out IS NULL) = compared_languages
        THEN sum(manual_following_year_staff) FILTER (left_out IS NULL)
    END AS compared_manual_following_year_staff,
    if(count(lasting_saved_dollars) = compared_languages, sum(lasting_saved_instructor_years), NULL)
        AS lasting_saved_instructor_years,
    if(count(lasting_saved_dollars) = compared_languages, sum(lasting_saved_dollars), NULL)
        AS lasting_saved_dollars,
    count(estimated_saved_dollars) AS estimated_languages,
    count(*) FILTER (manual_adjusted) AS adjusted_languages,
    sum(estimated_saved_instructor_years) AS estimated_saved_instructor_years,
    sum(estimated_saved_dollars) AS estimated_saved_dollars,
    sum(estimated_lasting_saved_instructor_years) AS estimated_lasting_saved_instructor_years,
    sum(estimated_lasting_saved_dollars) AS estimated_lasting_saved_dollars,
    sum(inherited_weeks) AS inherited_weeks,
    sum(model_turnover_dollars) AS turnover_dollars,
    -- As in savings_by_kind, without the cost of its joins.
    CASE
        WHEN adjusted_languages > 0 THEN 'estimated'
        WHEN estimated_languages > 0 THEN 'lasting'
        WHEN compared_languages > 0 THEN 'saved'
    END AS leading_kind,
    if(estimated_languages > 0, estimated_languages, compared_languages) AS leading_languages,
    coalesce(sum(savings.estimated_lasting_saved_dollars), sum(savings.saved_dollars)) AS leading_dollars
FROM savings_by_language AS savings
GROUP BY run_id;

-- Over the languages that count toward savings and have a manual schedule, not just totals.
CREATE OR REPLACE VIEW past_the_horizon AS
SELECT
    run_id,
    list(language ORDER BY language) AS languages,
    sum(model_carried_out_weeks) AS model_carried_out_weeks,
    sum(manual_carried_out_weeks) AS manual_carried_out_weeks,
    CASE WHEN count(model_following_year_staff) = count(*)
        THEN sum(model_following_year_staff) END AS model_following_year_staff,
    CASE WHEN count(manual_following_year_staff) = count(*)
        THEN sum(manual_following_year_staff) END AS manual_following_year_staff
FROM savings_by_language
WHERE left_out IS NULL AND manual_carried_out_weeks IS NOT NULL
GROUP BY run_id
ORDER BY run_id;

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
        REPLACE (if(label_id IS NULL, runs.name, labels.name) AS name),
    CASE
        WHEN publication_id IS NULL THEN 'draft'
        WHEN publication_id = (SELECT max(publication_id) FROM publications) THEN 'published'
        ELSE 'superseded'
    END AS state,
    published_at,
    published_by,
    run_totals.* EXCLUDE (run_id),
    coalesce(archived, false) AND run_id IS DISTINCT FROM (SELECT arg_max(run_id, publication_id) FROM publications)
        AS archived
FROM runs
JOIN run_totals USING (run_id)
LEFT JOIN last_published USING (run_id)
LEFT JOIN labels USING (run_id)
ORDER BY run_id;

CREATE OR REPLACE VIEW publication_history AS
SELECT
    publications.*,
    run_list.* EXCLUDE (run_id, published_at, published_by)
FROM publications JOIN run_list USING (run_id)
ORDER BY publication_id;

CREATE OR REPLACE VIEW schedule AS
SELECT starts.*, coalesce(start_date < as_of, false) AS already_started
FROM starts JOIN runs USING (run_id)
WHERE fiscal_year <= last_year
ORDER BY run_id, language, plan DESC, start_date, course;

CREATE OR REPLACE VIEW weekly_load AS
SELECT
    weeks.*,
    instructors AS on_payroll,
    coalesce(in_class = peak_instructors AND in_class > 0, false) AS is_peak
FROM weeks JOIN plan_years USING (run_id, language, plan, fiscal_year)
ORDER BY run_id, language, plan DESC, monday;

CREATE OR REPLACE VIEW teams AS
SELECT *, len(posts) AS instructors
FROM team_sections
ORDER BY run_id, language, plan DESC, team, start_date, section;

CREATE OR REPLACE VIEW stages AS
FROM stage_results
ORDER BY run_id, language, position;

CREATE OR REPLACE VIEW change_list AS
FROM changes
ORDER BY run_id, language, coalesce(from_date, to_date), course, change;

CREATE OR REPLACE VIEW tradeoffs AS
SELECT
    tradeoff_points.* EXCLUDE (token),
    list_sum(staff) AS instructor_years,
    instructor_years * instructor_year_cost AS cost
FROM tradeoff_points JOIN languages USING (run_id, language)
ORDER BY tradeoff_id, extra_instructor_years;

-- In teaching weeks, as max_weeks_between_starts counts them: within each unbroken stretch of
-- years with demand, from the week before it to the week after it.
CREATE OR REPLACE VIEW course_waits AS
WITH teaching AS (
    SELECT
        run_id, language, plan, fiscal_year, monday,
        row_number() OVER (PARTITION BY run_id, language, plan ORDER BY monday) AS week
    FROM weeks
    WHERE week_kind = 'teaching'
),
stretches AS (
    SELECT
        run_id, language, course, fiscal_year,
        fiscal_year - row_number() OVER (PARTITION BY run_id, language, course ORDER BY fiscal_year) AS stretch
    FROM demand
    WHERE sections > 0
),
years AS (
    SELECT run_id, language, plan, fiscal_year, min(week) - 1 AS before, max(week) + 1 AS after
    FROM teaching
    GROUP BY ALL
),
marks AS (
    SELECT run_id, language, plan, course, stretch, unnest([min(before), max(after)]) AS week, false AS is_start
    FROM stretches JOIN years USING (run_id, language, fiscal_year)
    GROUP BY run_id, language, plan, course, stretch
    UNION
    SELECT run_id, language, plan, course, stretch, week, true
    FROM starts
    JOIN stretches USING (run_id, language, course, fiscal_year)
    ASOF JOIN (SELECT run_id, language, plan, monday AS start_date, week FROM teaching)
        USING (run_id, language, plan, start_date)
),
waits AS (
    SELECT
        run_id, language, plan, course,
        week - lag(week) OVER in_order AS weeks,
        is_start AND lag(is_start) OVER in_order AS between_starts
    FROM marks
    WINDOW in_order AS (PARTITION BY run_id, language, plan, course, stretch ORDER BY week)
)
SELECT
    run_id, language, plan, course,
    max(weeks) AS longest_wait_weeks,
    max(weeks) FILTER (between_starts) AS longest_between_starts
FROM waits
GROUP BY run_id, language, plan, course
ORDER BY run_id, language, course, plan DESC;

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
    SELECT synthetic, former_name, arg_max(language, publication_id) AS today, max(publication_id) AS until
    FROM (SELECT *, unnest(former_names) AS former_name FROM published)
    GROUP BY synthetic, former_name
)
SELECT
    publication_id, run_id, published_at, published.synthetic, first_year, language, former_names,
    coalesce(today, language) AS name_today,
    instructor_year_cost,
    least(
        year(day) + (opens <> '01-01' AND strftime(day, '%m-%d') >= opens)::INTEGER,
        if(as_of IS NULL, first_year, NULL)
    ) AS year_under_way
FROM published
LEFT JOIN renames
    ON (renames.synthetic, former_name) = (published.synthetic, language) AND publication_id < until;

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
    if(state = 'paid', manual_instructors - paid_instructors, NULL) AS saved_so_far,
    saved_so_far * instructor_year_cost AS saved_so_far_dollars,
    if(state = 'forecast', manual_instructors - greatest(promised_instructors, paid_instructors), NULL)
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
