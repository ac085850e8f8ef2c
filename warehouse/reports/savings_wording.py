"""A saving in words, for the terminal, the pages, the workbook and the brief.

The three kinds are never added up. The views say which one leads.
"""

from dataclasses import dataclass

from model.names import counted
from warehouse.reports.figures import dollars, number, round_dollars, round_number
from warehouse.reports.results import RunResults
from warehouse.reports.run_names import horizon, languages_in_all, planned_scope
from warehouse.views.history import Run
from warehouse.views.savings import KindOfSaving, LanguageSavings, SavingFigures

Card = tuple[str, str, str]  # a label, a figure and a line of explanation
SYNTHETIC_FIGURES = "Synthetic figures: "


@dataclass(frozen=True)
class KindNames:
    title: str
    after_a_figure: str
    manual_plan: str = "manual plan"


KINDS = {
    "estimated": KindNames("Estimated lasting saving", "estimated lasting", "adjusted manual plan"),
    "lasting": KindNames("Lasting saving", "lasting"),
    "saved": KindNames("Dollars saved", "in the plan's years"),
}


def amount(instructor_years: float, money: float) -> str:
    return f"{number(instructor_years)} instructor-years, {dollars(money)}"


def marked(label: str, is_estimate: bool) -> str:
    return f"{label} (estimate)" if is_estimate else label


def scope_of(kind: KindOfSaving | None, run: Run) -> str:
    """The languages that a kind of saving covers, or else those that are planned."""
    everything = languages_in_all(run)
    if kind and len(kind.languages) < everything:
        return f"{len(kind.languages)} of {everything} languages"
    return planned_scope(run)


def leading_saving(of: Run | LanguageSavings) -> str:
    """The leading figure with its kind. Empty if there is none."""
    if of.leading_kind is None:
        return ""
    return f"{dollars(of.leading_dollars)} {KINDS[of.leading_kind].after_a_figure}"


def headline_saving(run: Run, money: float | None = None) -> str:
    """The run's headline figure, exactly, or what it comes to at other prices. It may be empty."""
    if run.leading_kind is None:
        return ""
    figure = dollars(run.headline_dollars if money is None else money)
    return marked(figure, run.leading_kind == "estimated")


def saving_with_scope(run: Run, money: float) -> str:
    """The run's headline saving, which comes to `money` at the prices that are being used."""
    if run.leading_kind is None:
        return "not known"
    return f"{headline_saving(run, money)}, in {counted(run.leading_languages, 'language')}"


def earlier_saving(run: Run, restated: float | None = None) -> str:
    """`restated` is the same saving at the prices of the run in view, where those differ."""
    if run.leading_kind is None:
        return ""
    figure = marked(round_dollars(run.headline_dollars), run.leading_kind == "estimated")
    said = f"Its saving was {figure}, in {counted(run.leading_languages, 'language')}."
    if restated is not None:
        said += f" At this run's prices, that is {round_dollars(restated)}."
    return said


def is_only_estimated(row: LanguageSavings) -> bool:
    """Whether the language's one saving is against the manual schedule as it was adjusted."""
    return row.manual_adjusted and row.left_out is not None


def manual_figure(row: LanguageSavings) -> float | None:
    """The manual instructor-years that the language's saving was measured against."""
    if is_only_estimated(row):
        return row.estimated_manual_instructor_years
    return row.manual_instructor_years


def cost_of_a_year(results: RunResults) -> str:
    """The price of an instructor-year. Empty if it is not the same in every language."""
    costs = {row.instructor_year_cost for row in results.savings_by_language}
    return dollars(costs.pop()) if len(costs) == 1 else ""


def savings_sentence(results: RunResults, labelled: bool = True) -> str:
    """Manual less model staff in the plan's own years."""
    kind = next((kind for kind in results.kinds if kind.kind == "saved"), None)
    if kind is None and results.run.unmet_sections:
        return "No savings are shown, since a language that leaves demand out has none."
    if kind is None:
        return "No savings are shown, since no language has two plans that can be compared."
    label = SYNTHETIC_FIGURES if labelled and results.run.synthetic else ""
    rate = f" at {price} each" if (price := cost_of_a_year(results)) else ""
    loss = " The model costs more than the manual plan." if kind.saved_dollars < 0 else ""
    return (
        f"{label}{number(kind.manual_instructor_years)} manual against "
        f"{number(kind.model_instructor_years)} model instructor-years: "
        f"{number(kind.saved_instructor_years)} saved, {dollars(kind.saved_dollars)}{rate}.{loss}"
    )


def savings_sentences(results: RunResults) -> list[str]:
    """A sentence for each kind of saving that the run has, the leading one first."""
    if results.lead is None or results.lead.kind == "saved":
        return [savings_sentence(results)]
    return [_one_of_several(results, kind) for kind in results.kinds]


def _one_of_several(results: RunResults, kind: KindOfSaving) -> str:
    scope = scope_of(kind, results.run)
    if kind.kind == "saved":
        return f"In the plan's years alone, in {scope}: {savings_sentence(results, labelled=False)}"
    title = KINDS[kind.kind].title + ("s (synthetic)" if results.run.synthetic else "s")
    said = f"{title}: {amount(kind.leading_instructor_years, kind.leading_dollars)}, in {scope}."
    if kind.kind == "estimated":
        alone = f"{number(kind.saved_instructor_years)}, {dollars(kind.saved_dollars)}"
        said += f" The estimate for the plan's years alone is {alone}."
    return said


def saving_card(saving: SavingFigures, run: Run) -> Card:
    """The run's headline figure, or one language's part of it."""
    lasting = run.headline_is_lasting and saving.leads
    money, years = saving.dollars(lasting), saving.instructor_years(lasting)
    what, than = ("Extra cost", "more than") if round(money) < 0 else ("Saved", "fewer than")
    note = f"{round_number(abs(years))} instructor-years {than} the schedule made by hand"
    if not years:
        note = "the same instructor-years as the schedule made by hand"
    if lasting:
        note += ", once the teaching that is left for later is paid for"
    label = marked(f"{what}, {horizon(run)}", saving.kind == "estimated")
    return label, round_dollars(abs(money)), note


def what_lasts(results: RunResults, lead: KindOfSaving) -> str:
    if lead.kind == "saved":
        return (
            "How much of the saving lasts is not known: the manual plan is only a total, which "
            "does not say what work it leaves. The best guide is the work left against the work "
            "inherited."
        )
    gain = lead.leading_dollars - lead.saved_dollars
    if not round(gain):
        return "All of the saving lasts, since both plans leave the same work for later years."
    rates = sorted({row.weeks_in_a_year for row in results.savings_by_language})
    worth = (
        f"At {' or '.join(map(number, rates))} instructor-weeks to the year, the difference is "
        f"worth {round_dollars(abs(gain))}"
    )
    if gain > 0:
        return (
            "This plan leaves less work for later years than the manual plan. "
            f"{worth}, which is not counted as saved."
        )
    return (
        "This plan leaves more work for later years than the manual plan. "
        f"{worth}, which has been taken off the saving."
    )


def beside_the_lead(kind: KindOfSaving, run: Run) -> str:
    """A saving of another kind than the one that leads."""
    money = round_dollars(kind.dollars(run.headline_is_lasting))
    scope = scope_of(kind, run)
    if kind.kind == "lasting":
        against = "a manual schedule as it was written"
        return f"Of the estimate, {money} is measured against {against}, in {scope}."
    return (
        f"Counting every manual plan as it was given, totals too, {money} is saved in "
        f"{horizon(run)} alone, in {scope}. The two figures cannot be added."
    )
