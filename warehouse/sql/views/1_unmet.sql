-- Demand that is left out, the staff that is cut, and the ceiling.

CREATE OR REPLACE VIEW unmet AS
SELECT
    unmet_demand.*, length_weeks,
    unmet_demand.students * length_weeks AS student_weeks,
    demand.students IS NULL AS counted_as_full
FROM unmet_demand JOIN demand USING (run_id, language, course, fiscal_year)
ORDER BY run_id, language, course, fiscal_year;

-- Each language that leaves demand out or is held to a share, against its plan without the limits.
CREATE OR REPLACE VIEW cuts AS
WITH left_out AS (
    SELECT
        run_id, language,
        sum(sections) AS sections, sum(students) AS students, sum(student_weeks) AS student_weeks
    FROM unmet
    GROUP BY run_id, language
),
staffs AS (
    SELECT
        run_id, language,
        list(coalesce(staff_otherwise, instructors) ORDER BY fiscal_year) AS staff_otherwise,
        list(instructors ORDER BY fiscal_year) AS staff,
        arg_max(carried_out_weeks, fiscal_year) AS work_left
    FROM plan_years LEFT JOIN uncut_years USING (run_id, language, fiscal_year)
    WHERE plan = 'model'
    GROUP BY run_id, language
)
SELECT
    run_id, language, staff_otherwise, staff,
    list_sum(staff_otherwise) - list_sum(staff) AS cut_instructor_years,
    cut_instructor_years * instructor_year_cost AS cut_dollars,
    coalesce(sections, 0) AS sections,
    coalesce(students, 0) AS students,
    coalesce(student_weeks, 0) AS student_weeks,
    work_left - work_left_otherwise AS more_work_left,
    most_work_left
FROM language_cuts
JOIN staffs USING (run_id, language)
JOIN languages USING (run_id, language)
LEFT JOIN left_out USING (run_id, language)
WHERE sections IS NOT NULL OR (has_share AND work_left_otherwise IS NOT NULL)
ORDER BY run_id, coalesce(students, 0) DESC, cut_instructor_years DESC, language;

-- The years in which a language teaches less than its manual plan, and so has no saving.
CREATE OR REPLACE VIEW teaches_less AS
WITH first_cuts AS (
    SELECT run_id, language, min(fiscal_year) AS first_cut FROM unmet_demand GROUP BY ALL
)
SELECT
    run_id, language, first_cut, cut_from, cut_until,
    CASE WHEN first_cut IS NOT NULL THEN 'it leaves demand out, so its lower payroll is a cut'
        ELSE 'the manual plan taught demand that an earlier plan left out'
    END AS why_no_saving
FROM language_cuts LEFT JOIN first_cuts USING (run_id, language)
WHERE first_cut IS NOT NULL OR cut_until IS NOT NULL;

CREATE OR REPLACE VIEW ceilings AS
WITH staffs AS (
    SELECT run_id, fiscal_year, sum(instructors) AS instructors
    FROM plan_years
    WHERE plan = 'model'
    GROUP BY run_id, fiscal_year
)
SELECT run_id, fiscal_year, ceiling, instructors, lowest, lowest_is_proven, lowest_is_for_all, binds
FROM ceiling_years LEFT JOIN staffs USING (run_id, fiscal_year) LEFT JOIN sharings USING (run_id)
ORDER BY run_id, fiscal_year;

-- How near a run's cut is to the best. A bound is NULL where none is known.
CREATE OR REPLACE VIEW cut_bounds AS
WITH losses AS (
    SELECT
        run_id,
        sum(loss) AS loss,
        bool_or(has_share) AS is_shared,
        CASE WHEN bool_and(loss = 0 OR loss_bound IS NOT NULL) THEN sum(loss_bound) END AS own_bound
    FROM language_cuts
    GROUP BY run_id
),
costs AS (
    SELECT run_id, CASE WHEN count(objective) = count(*) THEN sum(objective) END AS cost
    FROM languages LEFT JOIN (FROM stage_results WHERE stage = 'osi1') USING (run_id, language)
    GROUP BY run_id
),
bounds AS (
    SELECT run_id, loss, coalesce(loss_bound, own_bound) AS loss_bound, cost, cost_bound, is_shared
    FROM losses JOIN costs USING (run_id) LEFT JOIN sharings USING (run_id)
)
SELECT
    * EXCLUDE (is_shared),
    loss = 0 OR coalesce(loss <= loss_bound + 1e-4, false) AS loss_is_proven,
    loss_is_proven AND coalesce(cost <= cost_bound + 1e-4, NOT is_shared) AS proven
FROM bounds
ORDER BY run_id;
