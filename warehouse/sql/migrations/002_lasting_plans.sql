ALTER TABLE languages ADD COLUMN goal VARCHAR DEFAULT 'horizon';
ALTER TABLE languages ADD COLUMN hiring_cost DOUBLE;  -- NULL where OSI's assumption stands
ALTER TABLE languages ADD COLUMN letting_go_cost DOUBLE;
ALTER TABLE languages ADD COLUMN former_names VARCHAR[] DEFAULT [];
ALTER TABLE languages ADD COLUMN knows_carryover BOOLEAN;
ALTER TABLE languages ADD COLUMN last_manual_schedule VARCHAR;  -- JSON; it outlives its extract
ALTER TABLE runs ADD COLUMN entries_seen INTEGER DEFAULT 0;  -- the last office entry behind it
ALTER TABLE plans ADD COLUMN used_extra_years BOOLEAN;
ALTER TABLE notes ADD COLUMN is_warning BOOLEAN DEFAULT false;

-- The last manual schedule, where it had to be adjusted to the run's demand.
CREATE TABLE estimates (
    run_id INTEGER NOT NULL,
    language VARCHAR NOT NULL,
    carried_out_weeks INTEGER NOT NULL,
    following_year_staff INTEGER,
    counterpart VARCHAR NOT NULL  -- the adjusted schedule and its carry-over, in JSON
);

CREATE TABLE estimate_years (
    run_id INTEGER NOT NULL,
    language VARCHAR NOT NULL,
    fiscal_year INTEGER NOT NULL,
    instructors INTEGER NOT NULL,
    hires INTEGER,
    fires INTEGER,
    is_repeated BOOLEAN NOT NULL  -- from the last year that the manual schedule covers
);

CREATE TABLE estimate_changes (
    run_id INTEGER NOT NULL,
    language VARCHAR NOT NULL,
    course VARCHAR NOT NULL,
    fiscal_year INTEGER NOT NULL,
    change VARCHAR NOT NULL,
    from_date DATE,
    to_date DATE,
    sections DOUBLE NOT NULL
);

-- A run's latest row gives its name, and says whether lists hide it.
CREATE TABLE run_labels (
    label_id INTEGER PRIMARY KEY,
    run_id INTEGER NOT NULL,
    name VARCHAR,
    archived BOOLEAN NOT NULL,
    labelled_at TIMESTAMP NOT NULL,
    labelled_by VARCHAR NOT NULL
);

-- What the office entered in the browser, for the next re-plan.
CREATE TABLE office_entries (
    entry_id INTEGER PRIMARY KEY,
    entered_at TIMESTAMP NOT NULL,
    entered_by VARCHAR NOT NULL,
    sentence VARCHAR NOT NULL,
    content VARCHAR NOT NULL,  -- JSON: starts, settings, or rules to lift
    withdraws INTEGER  -- an earlier entry
);
