"""The renames of earlier runs. A table that is kept by hand may use an old name for years."""

from collections.abc import Iterable, Sequence

from model.extract import RequirementRow
from model.prepare.overlay import overlay
from model.prepare.renaming import Names
from model.settings import Renames, Settings


def past_renames(
    earlier: Sequence[Settings], today: Settings, requirements: Iterable[RequirementRow]
) -> Settings:
    """Only the renames, from settings that come oldest first. Courses follow their language."""
    past = Settings()
    for settings in earlier:
        if renamed := _real(settings.renamed):
            past = overlay(past, Settings(renamed=renamed))
    names = Names(overlay(past, today), requirements)
    for settings in earlier:
        for language, rules in settings.languages.items():
            if renamed := _real(rules.renamed):
                own = {names.language(language): {"renamed": renamed}}
                past = overlay(past, Settings.model_validate({"languages": own}))
    return past


def _real(renames: Renames) -> Renames:
    return {old: new for old, new in renames.items() if new}
