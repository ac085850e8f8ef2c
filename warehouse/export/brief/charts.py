"""The brief's two charts. Shade, shape and labels tell things apart, never colour."""

from itertools import pairwise

from warehouse.export.brief.paper import INK, LEFT, QUIET, SMALL, WIDTH, Paper, leading
from warehouse.export.brief.parts import Part, figure
from warehouse.reports.briefing.facts import Briefing
from warehouse.reports.briefing.staff_by_year import staff_in_words, staff_range
from warehouse.reports.briefing.topic import THIS_PLAN, manual_name
from warehouse.reports.figures import number, round_dollars
from warehouse.reports.savings_wording import marked

_MEASURED, _ESTIMATED, _MANUAL = 60, 190, 120


def _bars(briefing: Briefing, most: int) -> list[tuple[str, float, bool]]:
    """Past `most`, the languages that matter least either way share the last bar."""
    rows = briefing.languages
    small = sorted(rows, key=lambda row: -abs(briefing.saving_in(row)))[most - 1 :]
    small = small if len(small) > 1 else []
    bars = [(r.language, briefing.saving_in(r), r.adjusted) for r in rows if r not in small]
    if small:
        together = sum(map(briefing.saving_in, small))
        bars.append((f"{len(small)} other languages", together, any(r.adjusted for r in small)))
    return bars


def saving_by_language(paper: Paper, briefing: Briefing, most: int) -> Part:
    if briefing.lead is None:
        return Part(0, lambda _: None)
    title = "Saving by language"
    bars = _bars(briefing, most)
    step = max(3.9, min(8, 60 / len(bars)))
    names = min(62, max(paper.width_of(name, SMALL) for name, _, _ in bars))
    labels = [marked(round_dollars(amount), estimated) for _, amount, estimated in bars]
    room = WIDTH - names - 4 - max(paper.width_of(label, SMALL) for label in labels)
    amounts = [0, *(amount for _, amount, _ in bars)]
    scale = room / (max(amounts) - min(amounts) or 1)
    zero = LEFT + names + 2 - min(amounts) * scale

    def draw(top: float) -> None:
        paper.put(title, LEFT, top, SMALL, bold=True)
        top += 5
        for position, (name, amount, estimated) in enumerate(bars):
            y = top + position * step
            text_y = y + (step - leading(SMALL)) / 2
            name = paper.shortened(name, names, SMALL)
            paper.put(name, LEFT + names, text_y, SMALL, align="right")
            shade = _ESTIMATED if estimated else _MEASURED
            paper.box(
                zero + min(amount, 0) * scale,
                y + 0.15 * step,
                abs(amount) * scale,
                0.7 * step,
                shade,
            )
            paper.put(labels[position], zero + max(amount, 0) * scale + 1.5, text_y, SMALL)
        paper.line((zero, top), (zero, top + len(bars) * step), INK)

    each = "; ".join(f"{name} {label}" for (name, _, _), label in zip(bars, labels, strict=True))
    return figure(paper, Part(7 + len(bars) * step, draw), f"{title}: {each}.")


def staff_by_year(paper: Paper, briefing: Briefing, width: float) -> Part:
    years, height = briefing.years, 50.0
    step = width / len(years)
    plans: dict[str, list[float | None]] = {
        THIS_PLAN: [year.staff for year in years],
        manual_name(briefing): [year.manual_staff for year in years],
    }
    low, high = staff_range([n for staff in plans.values() for n in staff if n is not None])

    def marker(x: float, y: float, is_manual: bool) -> None:
        paper.box(x - 0.9, y - 0.9, 1.8, 1.8, 255 if is_manual else INK, INK)

    def draw(top: float) -> None:
        def point(position: int, staff: float) -> tuple[float, float]:
            share = (staff - low) / (high - low)
            return LEFT + (position + 0.5) * step, top + height - 6 - share * (height - 15)

        axis = " (the axis starts above 0)" if low > 0 else ""
        paper.put(f"Instructors{axis}", LEFT, top, SMALL, bold=True)
        paper.line((LEFT, top + height - 6), (LEFT + width, top + height - 6))
        for position, year in enumerate(years):
            label = f"FY{year.fiscal_year}"
            paper.put(label, point(position, low)[0], top + height - 5.5, 7, align="centre")
        key = LEFT + 1
        for is_manual, (name, staff) in zip((False, True), plans.items(), strict=True):
            known = [(position, n) for position, n in enumerate(staff) if n is not None]
            if known:
                marker(key, top + 6.2, is_manual)
                paper.put(name, key + 2, top + 4.4, SMALL, shade=QUIET)
                key += paper.width_of(name, SMALL) + 8
            for one, other in pairwise(known):
                look = (_MANUAL, 0.35) if is_manual else (INK, 0.6)
                paper.line(point(*one), point(*other), *look)
            for position, n in known:
                x, y = point(position, n)
                marker(x, y, is_manual)
                y += 1.2 if years[position].manual_is_higher != is_manual else -5
                paper.put(number(n), x, y, SMALL, bold=not is_manual, align="centre")

    return figure(paper, Part(height + 1, draw), staff_in_words(briefing))
