-- Each plan by itself.

CREATE OR REPLACE VIEW language_inputs AS
SELECT languages.* REPLACE (coalesce(manual_left_out_code, code) AS manual_left_out_code)
FROM languages LEFT JOIN released_reasons ON starts_with(manual_left_out, opening)
ORDER BY languages.rowid;

CREATE OR REPLACE VIEW charged_years AS
SELECT * REPLACE (
    coalesce(charged_instructors, instructors) AS charged_instructors,
    coalesce(needed_instructors, peak_instructors) AS needed_instructors
)
FROM plan_years;

CREATE OR REPLACE VIEW staffing AS
SELECT
    plan_years.* EXCLUDE (charged_instructors, needed_instructors, weeks_out_of_class),
    hires + fires AS turbulence,
    charged_instructors * teaching_weeks - taught_weeks AS downtime_weeks,
    taught_weeks / nullif(charged_instructors * teaching_weeks, 0) AS utilisation,
    charged_instructors * instructor_year_cost AS cost,
    charged_instructors,
    needed_instructors,
    plan_years.weeks_out_of_class
FROM charged_years AS plan_years JOIN languages USING (run_id, language)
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
        sum(taught_weeks) / nullif(sum(charged_instructors * teaching_weeks), 0) AS utilisation,
        arg_min(carried_in_weeks, fiscal_year) AS carried_in_weeks,
        arg_max(carried_out_weeks, fiscal_year) AS carried_out_weeks,
        bool_and(hires IS NOT NULL) AS prior_staff_known,
        sum(taught_weeks) AS taught_weeks,
        sum(charged_instructors * teaching_weeks) AS paid_weeks
    FROM staffing
    GROUP BY run_id, language, plan
)
SELECT
    plans.* EXCLUDE (used_extra_years),
    over_years.* EXCLUDE (run_id, language, plan, taught_weeks, paid_weeks),
    instructor_years * instructor_year_cost AS cost,
    instructor_years + list_sum(look_ahead_staff) AS instructor_years_with_look_ahead,
    used_extra_years,
    taught_weeks,
    paid_weeks
FROM plans
JOIN languages USING (run_id, language)
LEFT JOIN over_years USING (run_id, language, plan)
ORDER BY run_id, language, plan DESC;

CREATE OR REPLACE VIEW schedule AS
SELECT
    starts.* EXCLUDE (weeks_late, weeks_longer),
    coalesce(start_date < as_of, false) AS already_started
FROM starts JOIN runs USING (run_id)
WHERE fiscal_year <= last_year
ORDER BY run_id, language, plan DESC, start_date, course;

CREATE OR REPLACE VIEW weekly_load AS
SELECT
    weeks.* EXCLUDE (held, away),
    CASE WHEN monday < as_of THEN charged_instructors ELSE instructors END AS on_payroll,
    coalesce(
        nullif(in_class + held + away, 0)
            = max(in_class + held + away) OVER (PARTITION BY run_id, language, plan, fiscal_year),
        false
    ) AS is_peak,
    CASE WHEN week_kind = 'teaching' THEN held END AS held,
    CASE WHEN week_kind = 'teaching' THEN away END AS away
FROM weeks
JOIN charged_years USING (run_id, language, plan, fiscal_year)
JOIN runs USING (run_id)
ORDER BY run_id, language, plan DESC, monday;

CREATE OR REPLACE VIEW teams AS
SELECT
    * EXCLUDE (carried_over),
    len(posts) AS instructors,
    coalesce(carried_over, course IS NULL) AS carried_over
FROM team_sections
ORDER BY run_id, language, plan DESC, team, start_date, section;

CREATE OR REPLACE VIEW out_of_class AS
SELECT *, len(posts) AS instructors
FROM team_time_out
ORDER BY run_id, language, plan DESC, team, start_date, posts;

-- What is carried into the run's first year. A language that has none has one row of 0 sections.
CREATE OR REPLACE VIEW carryover AS
WITH held AS (
    SELECT
        run_id, language,
        unnest(from_json(
            json_extract(problem, '$.carryover'),
            '[{"weeks_remaining": "INTEGER", "instructors": "INTEGER", "course": "VARCHAR",
               "start": {"monday": "DATE", "sections": "DOUBLE", "team_size": "INTEGER"}}]'
        )) AS carried
    FROM languages
),
-- The others have ended, and their teams are only kept free.
sections AS (FROM held WHERE carried.weeks_remaining > 0)
SELECT
    run_id, language,
    carried.course AS course,
    carried.start.monday AS start_date,
    sum(coalesce(carried.start.sections, 1)) AS sections,
    carried.weeks_remaining AS weeks_remaining,
    coalesce(carried.start.team_size, carried.instructors) AS team_size
FROM sections
GROUP BY ALL
UNION ALL
SELECT run_id, language, NULL, NULL, 0, 0, NULL
FROM languages ANTI JOIN sections USING (run_id, language)
WHERE knows_carryover
ORDER BY run_id, language, start_date, course, weeks_remaining, team_size;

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
        fiscal_year - row_number() OVER (PARTITION BY run_id, language, course
            ORDER BY fiscal_year) AS stretch
    FROM demand
    WHERE sections > 0
),
years AS (
    SELECT run_id, language, plan, fiscal_year, min(week) - 1 AS before, max(week) + 1 AS after
    FROM teaching
    GROUP BY ALL
),
marks AS (
    SELECT run_id, language, plan, course, stretch, unnest([min(before), max(after)])
        AS week, false AS is_start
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
