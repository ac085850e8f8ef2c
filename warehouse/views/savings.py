"""The model's plan set against the manual plan."""

from warehouse.views.row import LanguageRow, ViewRow


class LanguageSavings(LanguageRow, view="savings_by_language"):
    status: str
    explanation: str
    reused_from: int | None
    instructor_year_cost: float
    fewest: str | None
    proven: bool
    stopped_by_clock: bool
    left_out: str | None
    staff: list[int] | None
    model_instructor_years: float | None
    manual_instructor_years: float | None
    hires: int | None
    fires: int | None
    prior_staff_known: bool | None
    model_first_year_triple_starts: int | None
    manual_first_year_triple_starts: int | None
    model_carried_out_weeks: int | None
    manual_carried_out_weeks: int | None
    model_following_year_staff: int | None
    manual_following_year_staff: int | None
    following_year_proven: bool | None
    instructor_years_with_look_ahead: float | None
    saved_instructor_years: float | None
    saved_dollars: float | None
    lasting_saved_instructor_years: float | None
    lasting_saved_dollars: float | None
    manual_adjusted: bool
    estimated_manual_instructor_years: float | None
    estimated_manual_carried_out_weeks: int | None
    estimated_saved_instructor_years: float | None
    estimated_saved_dollars: float | None
    estimated_lasting_saved_instructor_years: float | None
    estimated_lasting_saved_dollars: float | None
    goal: str
    inherited_weeks: int | None
    borrowed_instructor_years: float | None
    manual_hires: float | None
    manual_fires: float | None
    cost_of_a_hire: float
    cost_of_letting_go: float
    turnover_cost_assumed: bool
    model_turnover_dollars: float | None
    manual_turnover_dollars: float | None
    weeks_in_a_year: float
    assumed_turnover_price: float
    caution: int | None
    leading_kind: str | None
    leading_dollars: float | None
    weeks_out_of_class: float
    weeks_between_sections: int
    has_absences: bool
    model_taught_weeks: int | None
    model_paid_weeks: int | None
    manual_taught_weeks: int | None
    manual_paid_weeks: float | None


class YearSavings(LanguageRow, view="savings_by_year"):
    fiscal_year: int
    model_instructors: int
    manual_instructors: float | None
    hires: int | None
    fires: int | None
    saved_instructor_years: float | None
    saved_dollars: float | None


class YearTotals(ViewRow, view="year_totals"):
    run_id: int
    fiscal_year: int
    model_instructors: int
    hires: int | None
    fires: int | None
    hires_unknown_for: list[str]
    compared_model_instructors: int | None
    compared_manual_instructors: float | None
    saved_instructor_years: float | None
    saved_dollars: float | None
    left_out: list[str]


class PastTheHorizon(ViewRow, view="past_the_horizon"):
    run_id: int
    languages: list[str]
    model_carried_out_weeks: int
    manual_carried_out_weeks: int
    model_following_year_staff: int | None
    manual_following_year_staff: int | None


class SavingFigures(ViewRow):
    """What `comparisons` and `savings_by_kind` share."""

    run_id: int
    kind: str
    leads: bool
    manual_instructor_years: float
    model_instructor_years: float
    saved_instructor_years: float
    saved_dollars: float
    leading_instructor_years: float
    leading_dollars: float
    inherited_weeks: int
    model_carried_out_weeks: int
    manual_carried_out_weeks: int | None
    model_following_year_staff: int | None
    manual_following_year_staff: int | None
    model_hires: int | None
    model_fires: int | None
    model_turnover_dollars: float | None
    manual_hires: float | None
    manual_fires: float | None
    manual_turnover_dollars: float | None

    def instructor_years(self, lasting: bool) -> float:
        return self.leading_instructor_years if lasting else self.saved_instructor_years

    def dollars(self, lasting: bool) -> float:
        return self.leading_dollars if lasting else self.saved_dollars


class ComparedLanguage(SavingFigures, view="comparisons"):
    language: str
    adjusted: bool


class KindOfSaving(SavingFigures, view="savings_by_kind"):
    languages: list[str]
    adjusted_languages: int


class ComparedYear(ViewRow, view="staff_by_kind"):
    run_id: int
    kind: str
    fiscal_year: int
    model_instructors: int
    model_hires: int | None
    model_fires: int | None
    manual_instructors: float | None
    manual_hires: float | None
    manual_fires: float | None


class CounterpartYear(LanguageRow, view="counterpart_years"):
    fiscal_year: int
    instructors: float
    hires: float | None
    fires: float | None
    has_schedule: bool
    adjusted: bool
    is_repeated: bool
