-- Savings by kind, by year and by run.

-- Each kind of saving that a language has. 'saved' needs a manual plan for the same facts,
-- 'lasting' needs that to be a schedule, and 'estimated' needs any schedule that can be adjusted.
-- `leading_` figures are the lasting ones where those are known.
CREATE OR REPLACE VIEW comparisons AS
WITH kinds AS (
    SELECT
        savings.* EXCLUDE (leading_dollars),
        arg_min(leading_kind, caution) OVER (PARTITION BY run_id) AS run_leads_with,
        unnest([
            CASE WHEN saved_dollars IS NOT NULL THEN 'saved' END,
            CASE WHEN lasting_saved_dollars IS NOT NULL THEN 'lasting' END,
            CASE WHEN estimated_saved_dollars IS NOT NULL THEN 'estimated' END
        ]) AS kind
    FROM savings_by_language AS savings
)
SELECT
    kinds.run_id, kinds.language, kind,
    kind = 'estimated' AND manual_adjusted AS adjusted,
    CASE WHEN kind = 'estimated' THEN estimated_manual_instructor_years
        ELSE kinds.manual_instructor_years END
        AS manual_instructor_years,
    model_instructor_years,
    CASE WHEN kind = 'estimated' THEN estimated_saved_instructor_years
        ELSE kinds.saved_instructor_years END
        AS saved_instructor_years,
    CASE WHEN kind = 'estimated' THEN estimated_saved_dollars ELSE kinds.saved_dollars END
        AS saved_dollars,
    CASE kind
        WHEN 'estimated' THEN estimated_lasting_saved_instructor_years
        WHEN 'lasting' THEN lasting_saved_instructor_years
        ELSE kinds.saved_instructor_years
    END AS leading_instructor_years,
    leading_instructor_years * instructor_year_cost AS leading_dollars,
    inherited_weeks,
    model_carried_out_weeks,
    CASE WHEN kind = 'estimated' THEN estimated_manual_carried_out_weeks
        ELSE kinds.manual_carried_out_weeks END
        AS manual_carried_out_weeks,
    model_following_year_staff,
    CASE WHEN kind = 'estimated' AND manual_adjusted THEN estimates.following_year_staff
        ELSE kinds.manual_following_year_staff END
        AS manual_following_year_staff,
    kinds.hires AS model_hires,
    kinds.fires AS model_fires,
    model_turnover_dollars,
    turnover.hires AS manual_hires,
    turnover.fires AS manual_fires,
    turnover.hires * cost_of_a_hire + turnover.fires * cost_of_letting_go AS manual_turnover_dollars,
    kind = run_leads_with AS leads
FROM kinds
LEFT JOIN estimates USING (run_id, language)
LEFT JOIN counterpart_totals AS turnover
    ON (turnover.run_id, turnover.language) = (kinds.run_id, kinds.language)
    AND turnover.adjusted = (kind = 'estimated' AND manual_adjusted)
WHERE kind IS NOT NULL
ORDER BY kinds.run_id, kind, leading_dollars DESC, kinds.language;

-- An estimate is listed only if something had to be adjusted.
-- A manual figure is NULL unless every language of the kind has it.
CREATE OR REPLACE VIEW savings_by_kind AS
SELECT
    run_id, kind, leads,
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
    CASE WHEN count(manual_carried_out_weeks) = count(*) THEN sum(manual_carried_out_weeks) END
        AS manual_carried_out_weeks,
    CASE WHEN count(model_following_year_staff) = count(*)
        THEN sum(model_following_year_staff) END AS model_following_year_staff,
    CASE WHEN count(manual_following_year_staff) = count(*)
        THEN sum(manual_following_year_staff) END AS manual_following_year_staff,
    sum(model_hires) AS model_hires,
    sum(model_fires) AS model_fires,
    sum(model_turnover_dollars) AS model_turnover_dollars,
    CASE WHEN count(manual_hires) = count(*) THEN sum(manual_hires) END AS manual_hires,
    CASE WHEN count(manual_fires) = count(*) THEN sum(manual_fires) END AS manual_fires,
    CASE WHEN count(manual_hires) = count(*) THEN sum(manual_turnover_dollars) END
        AS manual_turnover_dollars
FROM comparisons
GROUP BY run_id, kind, leads
HAVING kind <> 'estimated' OR leads
ORDER BY run_id, leads DESC, kind;

-- Both plans by year, over the languages of each kind.
CREATE OR REPLACE VIEW staff_by_kind AS
SELECT
    run_id, kind, fiscal_year,
    sum(model.charged_instructors) AS model_instructors,
    sum(model.hires) AS model_hires,
    sum(model.fires) AS model_fires,
    CASE WHEN count(manual.instructors) = count(*) THEN sum(manual.instructors) END
        AS manual_instructors,
    CASE WHEN count(manual.instructors) = count(*) THEN sum(manual.hires) END AS manual_hires,
    CASE WHEN count(manual.instructors) = count(*) THEN sum(manual.fires) END AS manual_fires
FROM comparisons
JOIN (FROM charged_years WHERE plan = 'model') AS model USING (run_id, language)
LEFT JOIN counterpart_years AS manual USING (run_id, language, fiscal_year, adjusted)
GROUP BY run_id, kind, fiscal_year
ORDER BY run_id, kind, fiscal_year;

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
    CASE WHEN count(lasting_saved_dollars) = compared_languages
        THEN sum(lasting_saved_instructor_years) END
        AS lasting_saved_instructor_years,
    CASE WHEN count(lasting_saved_dollars) = compared_languages THEN sum(lasting_saved_dollars) END
        AS lasting_saved_dollars,
    count(estimated_saved_dollars) AS estimated_languages,
    count(*) FILTER (manual_adjusted) AS adjusted_languages,
    sum(estimated_saved_instructor_years) AS estimated_saved_instructor_years,
    sum(estimated_saved_dollars) AS estimated_saved_dollars,
    sum(estimated_lasting_saved_instructor_years) AS estimated_lasting_saved_instructor_years,
    sum(estimated_lasting_saved_dollars) AS estimated_lasting_saved_dollars,
    sum(inherited_weeks) AS inherited_weeks,
    sum(model_turnover_dollars) AS turnover_dollars,
    arg_min(savings.leading_kind, caution) AS leading_kind,
    CASE WHEN estimated_languages > 0 THEN estimated_languages ELSE compared_languages END
        AS leading_languages,
    coalesce(sum(savings.estimated_lasting_saved_dollars), sum(savings.saved_dollars))
        AS leading_dollars
FROM savings_by_language AS savings
GROUP BY run_id;

-- Over the languages that count toward savings and have a manual schedule, not just totals.
CREATE OR REPLACE VIEW past_the_horizon AS
SELECT
    run_id, languages, model_carried_out_weeks, manual_carried_out_weeks,
    model_following_year_staff, manual_following_year_staff
FROM savings_by_kind
WHERE kind = 'lasting'
ORDER BY run_id;
