"""Figures as people read them."""


def dollars(amount: float | None) -> str:
    return "" if amount is None else f"{'-' if round(amount) < 0 else ''}${abs(amount):,.0f}"


def number(value: float | None) -> str:
    return "" if value is None else f"{value:,.2f}".rstrip("0").rstrip(".")


def by_year(staff: list[int] | None) -> str:
    return "/".join(map(str, staff or ()))
