"""Ctrl-C, pressed while HiGHS is in branch and cut."""

import signal
import threading

import highspy
import pytest

from model.prepare.estimate import to_adjust
from model.prepare.published import ManualStart
from model.solve.adjusting import adjusted
from model.solve.chain import solve_chain
from tests.model.cases import monday, problems_of


@pytest.fixture
def interrupted(monkeypatch):
    """The first solve that calls back gets a real SIGINT. Gives that solver."""
    solvers, handled = [], threading.Event()

    def on_sigint(*_):
        handled.set()
        raise KeyboardInterrupt

    class Highs(highspy.Highs):
        def __init__(self):
            super().__init__()
            self.cbMipInterrupt.subscribe(self.press_ctrl_c)

        def press_ctrl_c(self, _):
            if not solvers:
                solvers.append(self)
                signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)
                handled.wait(60)

    monkeypatch.setattr(highspy, "Highs", Highs)
    usual = signal.signal(signal.SIGINT, on_sigint)
    yield solvers
    signal.signal(signal.SIGINT, usual)


def plan_german():
    solve_chain(problems_of("institute")["German"])


def adjust_german():
    problem = problems_of("institute")["German"]
    adjusted(to_adjust(problem, (ManualStart(monday(0), problem.offerings[0].course, 1),), None))


@pytest.mark.parametrize("solve", [plan_german, adjust_german])
def test_ctrl_c_stops_highs_and_is_a_keyboard_interrupt(solve, interrupted):
    threads = set(threading.enumerate())
    with pytest.raises(KeyboardInterrupt):
        solve()
    assert interrupted[0].getModelStatus() == highspy.HighsModelStatus.kInterrupt
    assert set(threading.enumerate()) <= threads
