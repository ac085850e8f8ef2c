"""A flow's events in words."""

from typing import assert_never

from model.names import counted
from warehouse.state import events

_ENDINGS = {"no_plan": "no plan", "out_of_time": "out of time", "failed": "failed"}


def progress_line(event: events.Event) -> str:
    match event:
        case events.StartingPrefect():
            return "Starting Prefect. (While `osi serve` runs, commands skip this wait.)"
        case events.SharingOut(languages):
            return f"Sharing the ceiling out among {counted(languages, 'language')}."
        case events.Solving(languages, kept, synthetic):
            data = " of synthetic data" if synthetic else ""
            others = f", and keeping {kept} as they are" if kept else ""
            return f"Solving {counted(languages, 'language')}{data}{others}."
        case events.TradingOff(language):
            return f"Solving {language} with more and more extra instructor-years."
        case events.LanguageDone(done, of, language, status, None):
            return f"[{done}/{of}] {language}: {_ENDINGS[status]}"
        case events.LanguageDone():
            years = counted(event.instructor_years or 0, "instructor-year")
            return f"[{event.done}/{event.of}] {event.language}: {years} ({event.seconds:.1f} s)"
        case events.WorkerDied(unfinished):
            return f"A worker died. Solving {counted(unfinished, 'unfinished language')} again."
        case events.WorkerRefused(why):
            return f"{why} It gets no work."
        case events.AwaitingWorker(seconds):
            return (
                f"No Dask worker can be reached. Unless one comes within {seconds} s, "
                "what is finished is stored and the rest has failed."
            )
        case events.Stored(what, number):
            return f"Stored as {what} {number}."
        case _:
            assert_never(event)
