"""Who is turned away, and who loses how many instructors."""

from warehouse.reports import cuts as said
from warehouse.reports.briefing.topic import Topic
from warehouse.reports.results import RunResults


def what_is_not_taught(results: RunResults) -> Topic | None:
    """None if no limit has changed what is taught, or by whom."""
    cuts = results.cuts
    if not cuts.languages:
        return None
    return Topic(
        "What is not taught?" if cuts.unmet else "What does the ceiling do?",
        warnings=[
            f"{said.turned_away(cuts)} {said.cut_in_payroll(cuts)}".strip(),
            said.work_put_off(cuts),
        ],
        statements=[" ".join(said.ceiling_sentences(cuts))],
        table=said.staff_cut(cuts),
        notes=[said.bound_sentence(cuts)],
    )
