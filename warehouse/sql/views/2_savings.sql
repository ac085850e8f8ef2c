-- The model's plan against the manual plan, language by language.

-- The manual plan that savings are measured against, by year: as given, or else as adjusted.
CREATE OR REPLACE VIEW counterpart_years AS
WITH given AS (
    SELECT run_id, language, fiscal_year, instructors::DOUBLE AS instructors, hires, fires, true
        AS has_schedule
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

CREATE OR REPLACE VIEW counterpart_totals AS
SELECT
    run_id, language, adjusted,
    sum(instructors) AS instructor_years, sum(hires) AS hires, sum(fires) AS fires
FROM counterpart_years
GROUP BY run_id, language, adjusted;

-- A lasting figure also counts the work left past the horizon, at the run's weeks_in_a_year.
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
        instructor_year_cost, weeks_in_a_year, assumed_turnover_price,
        CASE
            WHEN status <> 'planned' THEN NULL
            WHEN proofs.stopped_by_clock IS NULL THEN 'set by hand'
            WHEN osi1_position IS NULL THEN 'not asked for'
            WHEN osi1_status <> 'optimal' THEN 'not proven'
            WHEN has_share AND NOT cut_is_proven THEN 'within its share'
            WHEN language_cuts.loss > 0 AND NOT loss_is_proven THEN 'for what it teaches'
            WHEN osi1_position > 1 THEN 'after other goals'
            WHEN goal = 'lasting' AND model.used_extra_years THEN 'extra allowed'
            WHEN goal = 'horizon'
                AND list_sum(model.staff || model.look_ahead_staff) > osi1_objective THEN 'extra allowed'
            WHEN len(model.look_ahead_staff) > 0 THEN 'with look-ahead'
            ELSE 'proven'
        END AS fewest,
        coalesce(fewest = 'proven', false) AS proven,
        coalesce(stopped_by_clock, false) AS stopped_by_clock,
        CASE status
            WHEN 'planned' THEN coalesce(why_no_saving, manual_left_out)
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
        coalesce(hiring_cost, instructor_year_cost * assumed_turnover_price) AS cost_of_a_hire,
        coalesce(letting_go_cost, instructor_year_cost * assumed_turnover_price) AS cost_of_letting_go,
        hiring_cost IS NULL OR letting_go_cost IS NULL AS turnover_cost_assumed,
        status = 'planned' AND estimates.language IS NOT NULL AND why_no_saving IS NULL
            AS manual_adjusted,
        left_out IS NULL AND manual.has_schedule AS as_written,
        CASE WHEN manual_adjusted THEN fitted.instructor_years WHEN as_written
            THEN manual.instructor_years END
            AS estimated_manual_instructor_years,
        CASE WHEN manual_adjusted THEN estimates.carried_out_weeks WHEN as_written
            THEN manual.carried_out_weeks END
            AS estimated_manual_carried_out_weeks,
        weeks_out_of_class, weeks_between_sections, has_absences,
        model.taught_weeks AS model_taught_weeks,
        model.paid_weeks AS model_paid_weeks,
        -- Of the manual plan that the leading saving is against. A total has the model's weeks.
        CASE WHEN manual_adjusted THEN estimates.taught_weeks WHEN as_written
            THEN manual.taught_weeks END
            AS manual_taught_weeks,
        coalesce(
            CASE WHEN manual_adjusted THEN estimates.paid_weeks WHEN as_written
                THEN manual.paid_weeks END,
            CASE WHEN manual_adjusted THEN fitted.instructor_years WHEN left_out IS NULL
                THEN manual.instructor_years END
                * model.paid_weeks / nullif(model.instructor_years, 0)
        ) AS manual_paid_weeks
    FROM languages
    LEFT JOIN proofs USING (run_id, language)
    LEFT JOIN language_cuts USING (run_id, language)
    LEFT JOIN (SELECT run_id, language, why_no_saving FROM teaches_less) USING (run_id, language)
    LEFT JOIN (SELECT run_id, loss_is_proven, proven AS cut_is_proven FROM cut_bounds)
        USING (run_id)
    LEFT JOIN (FROM plan_totals WHERE plan = 'model') AS model USING (run_id, language)
    LEFT JOIN (FROM plan_totals WHERE plan = 'manual') AS manual USING (run_id, language)
    LEFT JOIN estimates USING (run_id, language)
    LEFT JOIN (FROM counterpart_totals WHERE NOT adjusted) AS given USING (run_id, language)
    LEFT JOIN (FROM counterpart_totals WHERE adjusted) AS fitted USING (run_id, language)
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
    saved_instructor_years - (model_carried_out_weeks - manual_carried_out_weeks) / weeks_in_a_year
        AS lasting_saved_instructor_years,
    lasting_saved_instructor_years * instructor_year_cost AS lasting_saved_dollars,
    manual_adjusted,
    estimated_manual_instructor_years,
    estimated_manual_carried_out_weeks,
    estimated_manual_instructor_years - model_instructor_years AS estimated_saved_instructor_years,
    estimated_saved_instructor_years * instructor_year_cost AS estimated_saved_dollars,
    estimated_saved_instructor_years
        - (model_carried_out_weeks - estimated_manual_carried_out_weeks) / weeks_in_a_year
        AS estimated_lasting_saved_instructor_years,
    estimated_lasting_saved_instructor_years * instructor_year_cost
        AS estimated_lasting_saved_dollars,
    goal,
    inherited_weeks,
    -- Against the manual schedule, or else against the work inherited, if any is known.
    (model_carried_out_weeks - coalesce(estimated_manual_carried_out_weeks, nullif(inherited_weeks, 0)))
        / weeks_in_a_year AS borrowed_instructor_years,
    manual_hires, manual_fires, cost_of_a_hire, cost_of_letting_go, turnover_cost_assumed,
    hires * cost_of_a_hire + fires * cost_of_letting_go AS model_turnover_dollars,
    manual_hires * cost_of_a_hire + manual_fires * cost_of_letting_go AS manual_turnover_dollars,
    weeks_in_a_year, assumed_turnover_price,
    -- The most cautious kind of saving leads. A run leads with the most cautious of its languages'.
    CASE WHEN manual_adjusted THEN 1 WHEN as_written THEN 2 WHEN left_out IS NULL THEN 3 END
        AS caution,
    ['estimated', 'lasting', 'saved'][caution] AS leading_kind,
    coalesce(estimated_lasting_saved_dollars, saved_dollars) AS leading_dollars,
    weeks_out_of_class, weeks_between_sections, has_absences,
    model_taught_weeks, model_paid_weeks, manual_taught_weeks, manual_paid_weeks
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
    model.charged_instructors AS model_instructors,
    manual.instructors AS manual_instructors,
    model.hires,
    model.fires,
    CASE WHEN coalesce(why_no_saving, manual_left_out) IS NULL
        THEN manual.instructors - model_instructors END
        AS saved_instructor_years,
    saved_instructor_years * instructor_year_cost AS saved_dollars
FROM (FROM charged_years WHERE plan = 'model') AS model
JOIN languages USING (run_id, language)
LEFT JOIN teaches_less USING (run_id, language)
LEFT JOIN manual USING (run_id, language, fiscal_year)
ORDER BY run_id, language, fiscal_year;

CREATE OR REPLACE VIEW adjustments AS
FROM estimate_changes ANTI JOIN teaches_less USING (run_id, language)
ORDER BY run_id, language, coalesce(from_date, to_date), course, change;
