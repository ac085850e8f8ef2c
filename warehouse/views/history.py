"""Runs, their inputs and their publications."""

from datetime import date, datetime

from model.left_out import LeftOut
from model.settings import Settings
from warehouse.footing import Footing
from warehouse.views.row import LanguageRow, ViewRow


class RunFacts(ViewRow, Footing):
    """What `runs` and `run_list` share."""

    run_id: int
    created_at: datetime
    created_by: str
    kind: str
    name: str | None
    extract_name: str
    fingerprint: str
    synthetic: bool
    first_year: int
    last_year: int
    base_run_id: int | None
    replanned_from: int | None
    as_of: date | None
    omitted_languages: list[str]
    flow_run_id: str | None
    seconds: float


class RunRecord(RunFacts, view="runs"):
    token: str
    reading: str
    extract_settings: str
    scenario: str | None
    settings: str
    software: str
    entries_seen: int

    @property
    def settings_to_build_on(self) -> Settings:
        """Its whole settings, less the name that was its own."""
        return Settings.model_validate_json(self.settings).model_copy(update={"name": None})


class Run(RunFacts, view="run_list"):
    state: str
    published_at: datetime | None
    published_by: str | None
    languages: int
    planned_languages: int
    proven_languages: int
    compared_languages: int
    model_instructor_years: float | None
    hires: int | None
    fires: int | None
    carried_out_weeks: int | None
    following_year_staff: int | None
    compared_model_instructor_years: float | None
    compared_manual_instructor_years: float | None
    saved_instructor_years: float | None
    saved_dollars: float | None
    compared_model_carried_out_weeks: int | None
    compared_manual_carried_out_weeks: int | None
    compared_model_following_year_staff: int | None
    compared_manual_following_year_staff: int | None
    lasting_saved_instructor_years: float | None
    lasting_saved_dollars: float | None
    estimated_languages: int
    adjusted_languages: int
    estimated_saved_instructor_years: float | None
    estimated_saved_dollars: float | None
    estimated_lasting_saved_instructor_years: float | None
    estimated_lasting_saved_dollars: float | None
    inherited_weeks: int | None
    turnover_dollars: float | None
    leading_kind: str | None
    leading_languages: int
    leading_dollars: float | None
    archived: bool
    unmet_sections: float
    unmet_students: int

    @property
    def plans_every_language(self) -> bool:
        return self.planned_languages == self.languages

    @property
    def headline_is_lasting(self) -> bool:
        """The headline is the smaller of the saving in the plan's years and the lasting saving."""
        in_its_years, lasting = self.estimated_saved_dollars, self.estimated_lasting_saved_dollars
        return in_its_years is not None and lasting is not None and lasting < in_its_years - 0.5

    @property
    def headline_dollars(self) -> float | None:
        if self.headline_is_lasting or self.estimated_saved_dollars is None:
            return self.leading_dollars
        return self.estimated_saved_dollars


class Publication(Run, view="publication_history"):
    publication_id: int
    published_at: datetime
    published_by: str
    note: str | None


class CalendarIssue(ViewRow, view="calendar_issues"):
    sequence: int
    run_id: int
    issued_at: datetime


class LanguageInput(LanguageRow, view="language_inputs"):
    status: str
    explanation: str
    reused_from: int | None
    instructor_year_cost: float
    manual_left_out: str | None
    problem: str
    goal: str
    hiring_cost: float | None
    letting_go_cost: float | None
    former_names: list[str]
    knows_carryover: bool | None
    last_manual_schedule: str | None
    manual_left_out_code: str | None
    weeks_in_a_year: float
    assumed_turnover_price: float
    books: str | None
    weeks_out_of_class: float
    weeks_between_sections: int
    has_absences: bool

    @property
    def why_left_out(self) -> LeftOut | None:
        return LeftOut(self.manual_left_out_code) if self.manual_left_out_code else None


class Note(ViewRow, view="notes"):
    run_id: int
    language: str | None
    note: str
    is_warning: bool
    on_schedule: bool = False


class StoredEstimate(LanguageRow, view="estimates"):
    carried_out_weeks: int
    following_year_staff: int | None
    counterpart: str
    taught_weeks: int | None
    paid_weeks: int | None


class OfficeEntry(ViewRow, view="office_log"):
    entry_id: int
    entered_at: datetime
    entered_by: str
    sentence: str
    content: str
    state: str
    withdrawn_by: str | None
