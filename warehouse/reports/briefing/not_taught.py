"""Who is turned away, and who loses how many instructors."""

from warehouse.reports import cuts as said
from warehouse.reports.briefing.topic import Topic
from warehouse.reports.results import RunResults


def what_is_not_taught(results: RunResults) -> Topic | None:
    """What follows `first_of_all`. None if no limit has changed what is taught, or by whom."""
    cuts = results.cuts
    if not cuts.languages:
        return None
    more = said.cut_in_payroll(cuts), " ".join(said.ceiling_sentences(cuts))
    return Topic(
        "What is not taught?" if cuts.unmet else "What does the ceiling do?",
        statements=[sentence for sentence in more if sentence != said.first_of_all(cuts)],
        table=said.staff_cut(cuts),
        notes=[said.bound_sentence(cuts)],
    )
