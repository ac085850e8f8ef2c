"""Branch and cut that Ctrl-C can stop.

Python handles a signal only while its main thread runs Python. If that is in one of HiGHS's
callbacks, HiGHS swallows the exception and reports a failed solve. So HiGHS gets a thread of its
own, and the caller's thread only waits.
"""

from concurrent.futures import ThreadPoolExecutor
from threading import Event
from typing import Any


def run_interruptibly(highs: Any) -> Any:
    """Gives the model's status. Whatever a signal's handler raises is raised once HiGHS stops."""
    abandoned = Event()

    def stop_if_abandoned(event: Any) -> None:
        event.interrupt(abandoned.is_set())

    highs.cbMipInterrupt.subscribe(stop_if_abandoned)
    with ThreadPoolExecutor(1) as thread:
        try:
            thread.submit(highs.run).result()
        finally:
            abandoned.set()
    highs.cbMipInterrupt.unsubscribe(stop_if_abandoned)
    return highs.getModelStatus()
