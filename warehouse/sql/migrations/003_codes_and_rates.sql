ALTER TABLE languages ADD COLUMN manual_left_out_code VARCHAR;
-- The rates at which the run was planned. Each default is what formats 1 and 2 were planned at.
ALTER TABLE languages ADD COLUMN weeks_in_a_year DOUBLE DEFAULT 50;
ALTER TABLE languages ADD COLUMN assumed_turnover_price DOUBLE DEFAULT 0.25;

-- Formats 1 and 2 stored a sentence and no code, as do the results that they set aside.
CREATE TABLE released_reasons (code VARCHAR NOT NULL, opening VARCHAR NOT NULL);
INSERT INTO released_reasons VALUES
    ('no_manual_plan', 'no manual plan'),
    ('no_requirements', 'the extract has no requirements'),
    ('other_demand', 'the manual plan was made for other demand'),
    ('other_carryover', 'the manual plan was made for other carry-over'),
    ('other_teaching_weeks', 'the manual plan was made for other teaching weeks'),
    ('misses_requirements', 'the manual schedule misses or exceeds'),
    ('totals_lack_years', 'the manual totals lack'),
    ('total_without_carryover', 'the manual total pays for carry-over'),
    ('total_for_other_years', 'the manual total was given for other years'),
    ('total_out_of_date', 'the work has changed since the master schedule');
