"""What was promised and what was paid, year by year."""

from datetime import datetime

from warehouse.views.row import ViewRow


class Promise(ViewRow, view="promises"):
    publication_id: int
    run_id: int
    published_at: datetime
    synthetic: bool
    language: str
    fiscal_year: int
    promised_instructors: int
    manual_instructors: float | None
    is_estimate: bool
    instructor_year_cost: float
    is_cut: bool  # demand was left out, so it has no manual figure
    leaves_demand_out: bool  # in any of the run's years


class LedgerLine(ViewRow, view="ledger"):
    synthetic: bool
    language: str
    fiscal_year: int
    run_id: int
    state: str
    manual_instructors: float | None
    is_estimate: bool
    first_promised: int
    last_promised: int
    paid_instructors: int | None
    saved_so_far: float | None
    saved_so_far_dollars: float | None
    forecast_saving: float | None
    forecast_dollars: float | None
    taught_instructors: int
    unfilled_posts: int | None
    instructor_year_cost: float


class LedgerYear(ViewRow, view="ledger_totals"):
    synthetic: bool
    fiscal_year: int
    state: str
    languages: int
    compared_languages: int
    is_estimate: bool
    manual_instructors: float | None
    first_promised: int | None
    last_promised: int | None
    paid_instructors: int | None
    saved_so_far: float | None
    saved_so_far_dollars: float | None
    forecast_saving: float | None
    forecast_dollars: float | None
    taught_instructors: int | None
    unfilled_posts: int | None
