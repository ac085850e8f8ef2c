"""The days on which a class really begins and ends, given the public holidays.

A plan is made in whole weeks, so holidays never change one. They only say which day of a week to
tell people.
"""

from dataclasses import dataclass
from datetime import date, timedelta
from functools import lru_cache

from model.calendar import monday_of

USUAL_REGION = "US"
NO_HOLIDAYS = "none"


@dataclass(frozen=True)
class WorkingDays:
    region: str = USUAL_REGION  # a country's code, with any subdivision's after a hyphen

    def first(self, day: date) -> date:
        """The first working day of this day's week."""
        return self._in_week_of(day)[0]

    def last(self, day: date) -> date:
        """The last working day of this day's week."""
        return self._in_week_of(day)[-1]

    def _in_week_of(self, day: date) -> list[date]:
        weekdays = [monday_of(day) + timedelta(days=n) for n in range(5)]
        working = [each for each in weekdays if each not in _holidays(self.region, each.year)]
        # The plan teaches even in a week of nothing but holidays, until that week is closed.
        return working or weekdays


@lru_cache(maxsize=256)
def _holidays(region: str, year: int) -> frozenset[date]:
    """The library's default category is the holidays in law, with their observed days.

    For the US that is the federal holidays. Its `government` category would add one-off closings.
    """
    if region == NO_HOLIDAYS:
        return frozenset()
    import holidays  # only now, so that quick commands do not wait for it

    country, _, subdivision = region.partition("-")
    return frozenset(holidays.country_holidays(country, subdivision or None, years=year))


def known_region(written: str) -> str:
    """The region as the library spells it. Raises ValueError, with advice, if it has no such."""
    if written.lower() == NO_HOLIDAYS:
        return NO_HOLIDAYS
    if written.upper() == USUAL_REGION:
        return USUAL_REGION
    import holidays
    from holidays.registry import EntityLoader

    country, hyphen, subdivision = written.upper().partition("-")
    if country not in EntityLoader.get_country_codes():
        raise ValueError(
            "write a country's code such as US or DE, one with a subdivision such as US-CA, or "
            f"{NO_HOLIDAYS} for no holidays"
        )
    if not hyphen:
        return country
    known = {name.upper(): name for name in holidays.country_holidays(country).subdivisions}
    if subdivision not in known:
        choices = f", or follow the hyphen with one of {', '.join(known.values())}" if known else ""
        raise ValueError(f"write {country} alone{choices}")
    return f"{country}-{known[subdivision]}"
