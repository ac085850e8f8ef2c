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
    plans.*,
    over_years.* EXCLUDE (run_id, language, plan),
    instructor_years * instructor_year_cost AS cost,
    instructor_years + list_sum(look_ahead_staff) AS instructor_years_with_look_ahead
FROM plans
JOIN languages USING (run_id, language)
LEFT JOIN over_years USING (run_id, language, plan)
ORDER BY run_id, language, plan DESC;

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
sides AS (
    SELECT
        languages.run_id, languages.language, status, explanation, reused_from,
        instructor_year_cost,
        CASE
            WHEN status <> 'planned' THEN NULL
            WHEN osi1_position IS NULL THEN 'not asked for'
            WHEN osi1_status <> 'optimal' THEN 'not proven'
            WHEN osi1_position > 1 THEN 'after other goals'
            WHEN coalesce(model.instructor_years_with_look_ahead, model.instructor_years)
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
        model.instructor_years_with_look_ahead
    FROM languages
    LEFT JOIN proofs USING (run_id, language)
    LEFT JOIN (FROM plan_totals WHERE plan = 'model') AS model USING (run_id, language)
    LEFT JOIN (FROM plan_totals WHERE plan = 'manual') AS manual USING (run_id, language)
)
SELECT
    *,
    CASE WHEN left_out IS NULL THEN manual_instructor_years - model_instructor_years END
        AS saved_instructor_years,
    saved_instructor_years * instructor_year_cost AS saved_dollars
FROM sides
ORDER BY run_id, model_instructor_years DESC NULLS FIRST, language;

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
    END AS compared_manual_following_year_staff
FROM savings_by_language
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
)
SELECT
    runs.* EXCLUDE (token, reading, extract_settings, scenario, settings, software),
    CASE
        WHEN publication_id IS NULL THEN 'draft'
        WHEN publication_id = (SELECT max(publication_id) FROM publications) THEN 'published'
        ELSE 'superseded'
    END AS state,
    published_at,
    published_by,
    run_totals.* EXCLUDE (run_id)
FROM runs
JOIN run_totals USING (run_id)
LEFT JOIN last_published USING (run_id)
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
