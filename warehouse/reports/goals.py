"""The solve chain's stages, in the scheduler's words."""

GOALS = {
    "osi1": "Fewest instructor-years",
    "pairs": "Most back-to-back pairs",
    "osi2": "Least hiring and letting go",
    "stability": "Fewest published starts moved",
    "osi3": "Most triple starts",
    "osi4": "Least downtime",
}


def stage_name(stage: str, goal: str) -> str:
    """Under the lasting goal, the first stage pays for more than the plan's own years."""
    return "Lowest lasting cost" if (stage, goal) == ("osi1", "lasting") else GOALS[stage]
