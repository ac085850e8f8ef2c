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
