"""The solve chain's stages, in the scheduler's words."""

GOALS = {
    "osi1": "Fewest instructor-years",
    "pairs": "Most back-to-back pairs",
    "osi2": "Least hiring and letting go",
    "stability": "Fewest published starts moved",
    "osi3": "Most triple starts",
    "osi4": "Least downtime",
}
