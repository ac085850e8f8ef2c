-- Rows are only ever added. Times are UTC. `plan` is 'model' or 'manual'.

CREATE TABLE format_versions (version INTEGER NOT NULL, applied_at TIMESTAMP NOT NULL);

CREATE TABLE extracts (
    fingerprint VARCHAR NOT NULL,  -- of the files
    reading VARCHAR NOT NULL,  -- of `content`: a later release may read the same files better
    ingested_at TIMESTAMP NOT NULL,
    content VARCHAR NOT NULL,  -- the rows as read, in JSON
    PRIMARY KEY (fingerprint, reading)
);

CREATE TABLE extract_files (
    fingerprint VARCHAR NOT NULL,
    file_name VARCHAR NOT NULL,
    content BLOB NOT NULL
);

CREATE TABLE runs (
    run_id INTEGER PRIMARY KEY,
    token VARCHAR NOT NULL UNIQUE,  -- storing the same token twice stores one run
    created_at TIMESTAMP NOT NULL,
    created_by VARCHAR NOT NULL,
    kind VARCHAR NOT NULL,
    name VARCHAR,
    extract_name VARCHAR NOT NULL,
    fingerprint VARCHAR NOT NULL,
    reading VARCHAR NOT NULL,
    synthetic BOOLEAN NOT NULL,
    first_year INTEGER NOT NULL,
    last_year INTEGER NOT NULL,
    base_run_id INTEGER,  -- of a what-if
    replanned_from INTEGER,
    as_of DATE,
    omitted_languages VARCHAR[] NOT NULL,  -- in the extract, but not asked for
    extract_settings VARCHAR NOT NULL,  -- JSON, like the next three
    scenario VARCHAR,
    settings VARCHAR NOT NULL,
    software VARCHAR NOT NULL,
    flow_run_id VARCHAR,
    seconds DOUBLE NOT NULL
);

CREATE TABLE notes (run_id INTEGER NOT NULL, language VARCHAR, note VARCHAR NOT NULL);

CREATE TABLE languages (
    run_id INTEGER NOT NULL,
    language VARCHAR NOT NULL,
    status VARCHAR NOT NULL,
    explanation VARCHAR NOT NULL,
    reused_from INTEGER,
    instructor_year_cost DOUBLE NOT NULL,
    manual_left_out VARCHAR,
    problem VARCHAR NOT NULL  -- the solver's whole input, in JSON
);

CREATE TABLE demand (
    run_id INTEGER NOT NULL,
    language VARCHAR NOT NULL,
    course VARCHAR NOT NULL,
    fiscal_year INTEGER NOT NULL,
    length_weeks INTEGER NOT NULL,
    sections DOUBLE NOT NULL,
    team_size INTEGER NOT NULL
);

CREATE TABLE stage_results (
    run_id INTEGER NOT NULL,
    language VARCHAR NOT NULL,
    position INTEGER NOT NULL,
    stage VARCHAR NOT NULL,
    objective DOUBLE NOT NULL,
    bound DOUBLE,
    status VARCHAR NOT NULL,
    seconds DOUBLE NOT NULL
);

CREATE TABLE plans (
    run_id INTEGER NOT NULL,
    language VARCHAR NOT NULL,
    plan VARCHAR NOT NULL,
    has_schedule BOOLEAN NOT NULL,
    instructor_years DOUBLE NOT NULL,
    first_year_triple_starts INTEGER,
    look_ahead_staff INTEGER[] NOT NULL,
    following_year_staff INTEGER,
    following_year_proven BOOLEAN
);

CREATE TABLE plan_years (
    run_id INTEGER NOT NULL,
    language VARCHAR NOT NULL,
    plan VARCHAR NOT NULL,
    fiscal_year INTEGER NOT NULL,
    instructors INTEGER NOT NULL,
    peak_instructors INTEGER NOT NULL,
    hires INTEGER,
    fires INTEGER,
    triple_starts INTEGER NOT NULL,
    pairs INTEGER NOT NULL,
    teaching_weeks INTEGER NOT NULL,
    taught_weeks INTEGER NOT NULL,
    carried_in_weeks INTEGER NOT NULL,
    carried_out_weeks INTEGER NOT NULL
);

CREATE TABLE manual_year_totals (
    run_id INTEGER NOT NULL,
    language VARCHAR NOT NULL,
    fiscal_year INTEGER NOT NULL,
    instructors DOUBLE NOT NULL
);

CREATE TABLE starts (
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
    paired INTEGER NOT NULL
);

CREATE TABLE weeks (
    run_id INTEGER NOT NULL,
    language VARCHAR NOT NULL,
    plan VARCHAR NOT NULL,
    monday DATE NOT NULL,
    fiscal_year INTEGER NOT NULL,
    week_kind VARCHAR NOT NULL,  -- 'teaching', 'break' or 'closed'
    in_class INTEGER  -- NULL in a week with no teaching
);

CREATE TABLE team_sections (
    run_id INTEGER NOT NULL,
    language VARCHAR NOT NULL,
    plan VARCHAR NOT NULL,
    section INTEGER NOT NULL,
    team INTEGER NOT NULL,
    posts INTEGER[] NOT NULL,
    course VARCHAR,  -- NULL for carry-over
    start_date DATE NOT NULL,
    end_date DATE NOT NULL,
    paired BOOLEAN NOT NULL
);

CREATE TABLE findings (
    run_id INTEGER NOT NULL,
    language VARCHAR NOT NULL,
    rule VARCHAR NOT NULL,
    message VARCHAR NOT NULL,
    source VARCHAR NOT NULL
);

CREATE TABLE changes (
    run_id INTEGER NOT NULL,
    language VARCHAR NOT NULL,
    course VARCHAR NOT NULL,
    fiscal_year INTEGER NOT NULL,
    change VARCHAR NOT NULL,
    from_date DATE,
    to_date DATE,
    sections DOUBLE NOT NULL
);

CREATE TABLE publications (
    publication_id INTEGER PRIMARY KEY,
    run_id INTEGER NOT NULL,
    published_at TIMESTAMP NOT NULL,
    published_by VARCHAR NOT NULL,
    note VARCHAR
);

CREATE TABLE tradeoff_points (
    tradeoff_id INTEGER NOT NULL,
    token VARCHAR NOT NULL,
    created_at TIMESTAMP NOT NULL,
    run_id INTEGER NOT NULL,
    language VARCHAR NOT NULL,
    extra_instructor_years INTEGER NOT NULL,
    staff INTEGER[] NOT NULL,  -- from the run's first year on, look-ahead included
    turbulence INTEGER NOT NULL,
    weighted_turbulence DOUBLE NOT NULL,
    proven BOOLEAN NOT NULL
);
