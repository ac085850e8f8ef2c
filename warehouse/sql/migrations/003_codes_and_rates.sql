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

-- A language's past in both books, in JSON. Runs of formats 1 and 2 have none.
ALTER TABLE languages ADD COLUMN books VARCHAR;
-- The staff, or more if the weeks before the run's date needed more. NULL means the staff.
ALTER TABLE plan_years ADD COLUMN charged_instructors INTEGER;
-- Carry-over has its course and its real start wherever they are known.
ALTER TABLE team_sections ADD COLUMN carried_over BOOLEAN;
ALTER TABLE changes ADD COLUMN reason VARCHAR;
ALTER TABLE changes ADD COLUMN short_notice BOOLEAN DEFAULT false;
ALTER TABLE notes ADD COLUMN on_schedule BOOLEAN DEFAULT false;  -- and not on the input

-- What the ledger needs of a year, to set the payroll against it when that becomes known.
CREATE TABLE book_years (
    run_id INTEGER NOT NULL,
    language VARCHAR NOT NULL,
    fiscal_year INTEGER NOT NULL,
    taught_instructors INTEGER NOT NULL,  -- what the institute's sections need
    manual_need DOUBLE,  -- without those who are there only because they were hired already
    adopted_with INTEGER,  -- the staff that was hired when the office adopted OSI
    is_own_schedule BOOLEAN NOT NULL  -- the books agree in it, and in all that the office wrote
);

-- What a closed year needed in either book, once a start of that year has been corrected.
CREATE TABLE corrected_years (
    run_id INTEGER NOT NULL,
    language VARCHAR NOT NULL,
    plan VARCHAR NOT NULL,
    fiscal_year INTEGER NOT NULL,
    need INTEGER NOT NULL
);

-- The publications that open again the years which had been closed after their run's date.
CREATE TABLE reopenings (publication_id INTEGER NOT NULL);

-- Time out of class. Formats 1 and 2 had none.
ALTER TABLE languages ADD COLUMN weeks_out_of_class DOUBLE DEFAULT 0;
ALTER TABLE languages ADD COLUMN weeks_between_sections INTEGER DEFAULT 0;
ALTER TABLE languages ADD COLUMN has_absences BOOLEAN DEFAULT false;
-- What the whole year needs under those rules. NULL means its busiest week.
ALTER TABLE plan_years ADD COLUMN needed_instructors INTEGER;
ALTER TABLE plan_years ADD COLUMN weeks_out_of_class DOUBLE DEFAULT 0;
ALTER TABLE weeks ADD COLUMN held INTEGER DEFAULT 0;  -- kept free after a section
ALTER TABLE weeks ADD COLUMN away INTEGER DEFAULT 0;
-- Against what was published, where there are weeks between sections to use up.
ALTER TABLE starts ADD COLUMN weeks_late INTEGER DEFAULT 0;
ALTER TABLE starts ADD COLUMN weeks_longer INTEGER DEFAULT 0;
ALTER TABLE estimates ADD COLUMN taught_weeks INTEGER;
ALTER TABLE estimates ADD COLUMN paid_weeks INTEGER;

CREATE TABLE team_time_out (
    run_id INTEGER NOT NULL,
    language VARCHAR NOT NULL,
    plan VARCHAR NOT NULL,
    team INTEGER NOT NULL,
    posts INTEGER[] NOT NULL,
    kind VARCHAR NOT NULL,  -- 'held' or 'away'
    reason VARCHAR NOT NULL,
    start_date DATE NOT NULL,
    end_date DATE NOT NULL
);

-- For the cost of a student. Formats 1 and 2 kept none of these.
ALTER TABLE demand ADD COLUMN students INTEGER;  -- NULL too where demand is given in sections
ALTER TABLE demand ADD COLUMN section_size INTEGER;
ALTER TABLE demand ADD COLUMN more_seats DOUBLE;  -- where sections started at another size

CREATE TABLE unmet_demand (
    run_id INTEGER NOT NULL,
    language VARCHAR NOT NULL,
    course VARCHAR NOT NULL,
    fiscal_year INTEGER NOT NULL,
    sections DOUBLE NOT NULL,
    students INTEGER NOT NULL
);

-- A language whose plan is shaped by a ceiling, or by demand left out now or before.
CREATE TABLE language_cuts (
    run_id INTEGER NOT NULL,
    language VARCHAR NOT NULL,
    has_share BOOLEAN NOT NULL,
    most_work_left INTEGER,
    work_left_otherwise INTEGER,  -- without the limits that cut it
    loss DOUBLE NOT NULL,  -- student-weeks left out, each weighed by its priority
    loss_bound DOUBLE,  -- under its own limits alone
    -- The years that are cheaper for an earlier cut, which this run no longer shows.
    cut_from INTEGER,
    cut_until INTEGER
);

CREATE TABLE uncut_years (
    run_id INTEGER NOT NULL,
    language VARCHAR NOT NULL,
    fiscal_year INTEGER NOT NULL,
    staff_otherwise INTEGER NOT NULL  -- without the limits that cut it
);

CREATE TABLE ceiling_years (
    run_id INTEGER NOT NULL,
    fiscal_year INTEGER NOT NULL,
    ceiling INTEGER NOT NULL,
    lowest INTEGER  -- that turns nobody away
);

CREATE TABLE sharings (
    run_id INTEGER NOT NULL,
    binds BOOLEAN NOT NULL,
    lowest_is_proven BOOLEAN,
    lowest_is_for_all BOOLEAN,  -- no other limit turns anyone away
    loss_bound DOUBLE,
    cost_bound DOUBLE  -- on the sum of the languages' first stages
);

-- Each time that a run's calendars became the newest: it was stored, published or restored.
CREATE TABLE calendar_issues (
    sequence BIGINT NOT NULL,
    run_id INTEGER NOT NULL,
    issued_at TIMESTAMP NOT NULL
);
-- Formats 1 and 2 issued the count of their runs and publications, and each of these is above it.
INSERT INTO calendar_issues
SELECT
    greatest(date_diff('second', TIMESTAMP '2020-01-01', issued_at), count(*) OVER ())
        + row_number() OVER (ORDER BY issued_at, publication_id, run_id),
    run_id,
    issued_at
FROM (
    SELECT run_id, created_at AS issued_at, 0 AS publication_id FROM runs
    UNION ALL SELECT run_id, published_at, publication_id FROM publications
);

-- Calendar events that only a replaced warehouse had. The columns after the first three are those
-- of the view `schedule`, as it was there.
CREATE TABLE lost_starts (
    identity VARCHAR NOT NULL,
    synthetic BOOLEAN NOT NULL,
    names VARCHAR[] NOT NULL,  -- that the language has had, the last one first
    run_id INTEGER NOT NULL,
    language VARCHAR NOT NULL,
    plan VARCHAR NOT NULL,
    course VARCHAR NOT NULL,
    fiscal_year INTEGER NOT NULL,
    start_date DATE NOT NULL,
    end_date DATE NOT NULL,
    sections DOUBLE NOT NULL,
    length_weeks INTEGER NOT NULL,
    team_size INTEGER NOT NULL,
    paired INTEGER NOT NULL,
    already_started BOOLEAN NOT NULL
);
