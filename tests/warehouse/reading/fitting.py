"""What the reader makes of an outfit, and whether its questions lead to the true facts."""

import yaml

from warehouse.reading.extract import review_extract

MOST_TRIES = 30


def verdict(outfit, folder):
    """'read', or 'asked' if answers give the facts, or else 'refused' or 'wrong'."""
    review = review_extract(outfit.save(folder))
    if is_true(outfit, review):
        return "read"
    if can_be_answered(outfit, folder, review):
        return "asked"
    return "wrong" if review.loaded else "refused"


def is_true(outfit, review):
    return bool(review.loaded) and outfit.read(review.loaded.extract) == outfit.facts


def can_be_answered(outfit, folder, review):
    """Tries single answers first. Then it goes on from those that left the fewest faults."""
    path, tried = folder / "settings.yaml", []
    waiting = [(0, choice) for choice in choices(outfit, review)]
    while waiting and len(tried) < MOST_TRIES:
        waiting.sort(key=lambda each: each[0])
        cost, settings = waiting.pop(0)
        if settings in tried:
            continue
        tried.append(settings)
        path.write_text(yaml.safe_dump(settings))
        answered = review_extract(folder)
        path.unlink()
        if is_true(outfit, answered):
            return True
        cost += 1 + len(answered.faults)
        waiting += [(cost, merged(choice, settings)) for choice in choices(outfit, answered)]
    return False


def choices(outfit, review):
    """The settings of each answer to a question about the dressed table."""
    return [
        choice.settings
        for question in (*review.faults, *review.warnings)
        if outfit.name[:31] in question.place.file or outfit.name[:31] in question.place.sheet
        for choice in question.choices
    ]


def merged(settings, more):
    both = dict(settings)
    for key, value in more.items():
        both[key] = merged(both.get(key, {}), value) if isinstance(value, dict) else value
    return both
