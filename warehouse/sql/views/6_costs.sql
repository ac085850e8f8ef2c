-- What a student costs. A language's payroll is shared by the instructor-weeks that it teaches in
-- the plan's years, which prices a week. A course costs all the weeks of its sections that start in
-- those years, so one that runs past the end is not cheap, and carry-over is charged to no course.

CREATE OR REPLACE VIEW week_prices AS
SELECT run_id, language, cost AS payroll, cost / nullif(taught_weeks, 0) AS cost_of_a_week
FROM plan_totals
WHERE plan = 'model';

CREATE OR REPLACE VIEW course_year_costs AS
WITH taught AS (
    SELECT
        run_id, language, course, fiscal_year, sections, length_weeks,
        floor(sections) * team_size + (ceil(sections) - floor(sections)) * ceil(team_size / 2)
            AS instructors,
        (
            SELECT count(*) FROM weeks
            WHERE (weeks.run_id, weeks.language, weeks.plan)
                    = (schedule.run_id, schedule.language, schedule.plan)
                AND week_kind = 'teaching' AND monday BETWEEN start_date AND end_date
        ) AS weeks_in_the_plan
    FROM schedule
    WHERE plan = 'model'
),
years AS (
    SELECT
        run_id, language, course, fiscal_year,
        sum(sections) AS sections,
        max(length_weeks) AS length_weeks,
        sum(instructors * length_weeks) AS instructor_weeks,
        sum(instructors * weeks_in_the_plan) AS weeks_in_the_plan
    FROM taught
    GROUP BY run_id, language, course, fiscal_year
),
seated AS (
    SELECT
        years.*,
        floor(years.sections * section_size + more_seats)::INTEGER AS seats,
        least(demand.students, seats) AS students,
        demand.students IS NULL AS counted_as_full
    FROM years JOIN demand USING (run_id, language, course, fiscal_year)
    WHERE section_size IS NOT NULL
)
SELECT
    run_id, language, course, fiscal_year, length_weeks, sections, seats, students, counted_as_full,
    instructor_weeks::INTEGER AS instructor_weeks,
    CASE WHEN NOT counted_as_full THEN students / nullif(seats, 0) END AS seats_filled,
    weeks_in_the_plan * cost_of_a_week AS payroll_share,
    instructor_weeks * cost_of_a_week AS cost,
    cost / nullif(students, 0) AS cost_per_student
FROM seated JOIN week_prices USING (run_id, language)
ORDER BY run_id, cost_per_student DESC NULLS FIRST, language, course, fiscal_year;

CREATE OR REPLACE VIEW course_costs AS
WITH totals AS (
    SELECT
        run_id, language, course,
        max(length_weeks) AS length_weeks,
        sum(sections) AS sections,
        sum(seats)::INTEGER AS seats,
        sum(students)::INTEGER AS students,
        bool_or(counted_as_full) AS counted_as_full,
        sum(students) FILTER (NOT classes.counted_as_full)
            / nullif(sum(seats) FILTER (NOT classes.counted_as_full), 0) AS seats_filled,
        sum(instructor_weeks)::INTEGER AS instructor_weeks,
        sum(payroll_share) AS payroll_share,
        sum(cost) AS cost
    FROM course_year_costs AS classes
    GROUP BY run_id, language, course
)
SELECT *, cost / nullif(students, 0) AS cost_per_student
FROM totals
ORDER BY run_id, cost_per_student DESC NULLS FIRST, language, course;

CREATE OR REPLACE VIEW language_costs AS
WITH totals AS (
    SELECT
        run_id, language,
        sum(sections) AS sections,
        sum(seats)::INTEGER AS seats,
        sum(students)::INTEGER AS students,
        bool_or(counted_as_full) AS counted_as_full,
        sum(students) FILTER (NOT classes.counted_as_full)
            / nullif(sum(seats) FILTER (NOT classes.counted_as_full), 0) AS seats_filled,
        sum(instructor_weeks)::INTEGER AS instructor_weeks,
        sum(cost) AS cost
    FROM course_year_costs AS classes
    GROUP BY run_id, language
)
SELECT
    totals.* EXCLUDE (cost),
    payroll,
    cost,
    cost / nullif(students, 0) AS cost_per_student
FROM totals JOIN week_prices USING (run_id, language)
ORDER BY run_id, cost_per_student DESC NULLS FIRST, language;
