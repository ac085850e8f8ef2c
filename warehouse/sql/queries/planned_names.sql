-- The names of each language that has a plan, with today's first, in the newest run first.
SELECT run_id, list_prepend(language, former_names) AS names
FROM languages
WHERE status = 'planned'
ORDER BY run_id DESC, language
