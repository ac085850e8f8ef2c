"""The solve chain's stages, in the scheduler's words."""

from model.setting_info import STAGE_WORDS

GOALS = STAGE_WORDS


def stage_name(stage: str, goal: str) -> str:
    """Under the lasting goal, the first stage pays for more than the plan's own years."""
    return "Lowest lasting cost" if (stage, goal) == ("osi1", "lasting") else GOALS[stage]
