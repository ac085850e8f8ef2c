"""Figures as people read them."""

from collections.abc import Callable


def dollars(amount: float | None) -> str:
    return "" if amount is None else f"{'-' if round(amount) < 0 else ''}${abs(amount):,.0f}"


def number(value: float | None) -> str:
    return "" if value is None else f"{value:,.2f}".rstrip("0").rstrip(".")


def percent(share: float) -> str:
    return f"{share:.1%}"


def by_year(staff: list[int] | None) -> str:
    return "/".join(map(str, staff or ()))


def signed(change: float, shown: Callable[[float], str] = number) -> str:
    return f"+{shown(change)}" if change > 0 else shown(change)


def round_dollars(amount: float | None) -> str:
    """As people say it, such as $14.1M or $582K. Tables and files have the exact amount."""
    if amount is None or abs(amount) < 10_000:
        return dollars(amount)
    # Halves go up, as people round them. Python's own go to the even figure.
    thousands, tenths = (int(abs(amount) / unit + 0.5) for unit in (1_000, 100_000))
    sign = "-" if amount < 0 else ""
    return f"{sign}${thousands}K" if thousands < 1000 else f"{sign}${tenths / 10:,.1f}M"


def round_number(value: float) -> str:
    return f"{round(value):,}" if abs(value) >= 10 else number(round(value, 1) + 0.0)
