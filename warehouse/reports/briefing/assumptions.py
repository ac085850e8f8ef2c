"""What the figures take for granted."""

from collections.abc import Iterable

from model.names import counted
from model.prepare.rule_list import rules_in
from warehouse.reports.briefing.facts import Briefing
from warehouse.reports.briefing.topic import Topic, some_of
from warehouse.reports.days import day
from warehouse.reports.figures import dollars
from warehouse.reports.saving_caveats import assumed_turnover
from warehouse.reports.wording import doubts_about_proofs, look_ahead_sentences

# Told in other words, or of no consequence to the figures.
_NOT_RULES = (
    "instructor_year_cost hiring_cost letting_go_cost goal effort time_limit_seconds synthetic "
    "stages year_weights holidays pinned"
)


def what_is_assumed(briefing: Briefing) -> Topic:
    run, results = briefing.run, briefing.results
    languages = results.savings_by_language
    demand = f"Demand stays as in the scheduling office's data '{run.extract_name}'"
    changes = len(briefing.settings.demand)
    demand += f", with {counted(changes, 'change')}." if changes else "."
    if briefing.lead:
        demand += " Both plans meet the same demand" + (
            ", where a saving is shown." if run.unmet_sections else "."
        )
    if run.as_of:
        demand += f" Classes that started before {day(run.as_of)} are taken as fact."
    payroll = (
        "A language keeps enough instructors for its busiest week and for any time out of class, "
        "and pays them for the whole fiscal year. One instructor for one year is an "
        "instructor-year, which costs "
        f"{_price(row.instructor_year_cost for row in languages)}. A saving becomes money only "
        "if the payroll follows the plan."
    )
    turnover = (
        f"Hiring one person costs {_price(row.cost_of_a_hire for row in languages)}, and "
        f"letting one go {_price(row.cost_of_letting_go for row in languages)}."
    )
    if price := assumed_turnover(results):
        turnover += f" Where the office has set no price, this is OSI's own assumption: {price}."
    rules = [str(r) for r in rules_in(briefing.settings) if r.key not in _NOT_RULES.split()]
    if held := sum(r.value for r in rules_in(briefing.settings) if r.key == "pinned"):
        rules.append(f"{counted(held, 'section')} held to a chosen week")
    in_force = f"Rules set for this plan: {some_of(rules, '; ')}." if rules else ""
    proofs = *doubts_about_proofs(results), *look_ahead_sentences(results)
    return Topic(
        "What do the figures assume?", statements=[demand, payroll, turnover, in_force, *proofs]
    )


def _price(amounts: Iterable[float]) -> str:
    prices = sorted(set(amounts))
    if len(prices) == 1:
        return dollars(prices[0])
    return f"{dollars(prices[0])} to {dollars(prices[-1])}, by language"
