"""Hypothesis plays an office for some years, and the laws are checked after each action."""

from contextlib import ExitStack
from functools import partial

from hypothesis import HealthCheck, Phase, Verbosity, assume, seed, settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    invariant,
    rule,
    run_state_machine_as_test,
)

from tests.laws.actions import adopt, next_action, one_in
from tests.laws.ceiling_actions import add_a_first_ceiling, cut_deeply, cuts_at_once
from tests.laws.laws import LAWS
from tests.laws.office import Office
from tests.laws.product import warehouse_in_memory
from tests.laws.staffing_actions import add_first_rules, sure_rule

DICE = st.randoms(note_method_calls=False, use_true_random=False)


class BrokenLaw(AssertionError):
    pass


class OfficeYears(RuleBasedStateMachine):
    """One rule draws every action by its weight.

    With a rule for each, Hypothesis would switch some off for a whole sequence, and many offices
    would never re-plan or reach their second year.
    """

    def __init__(self, number, tally, story):
        super().__init__()
        self.number, self.tally, self.story = number, tally, story
        self.cleanup = ExitStack()

    @initialize(dice=DICE, is_drawn=st.integers(0, 50))
    def take_up_osi(self, dice, is_drawn):
        assume(is_drawn)  # Hypothesis first tries all zeros, which is the same for every seed
        self.story.clear()
        product = self.cleanup.enter_context(warehouse_in_memory())
        self.office = Office(product, self.tally, self.story)
        self.do(adopt, dice, self.add_rules)
        if cuts_at_once(self.number) and not self.office.master.unmet:
            self.do(cut_deeply, dice)

    def add_rules(self, office, dice):
        add_first_rules(office, dice, sure_rule(self.number))
        if one_in(dice, 3):
            add_a_first_ceiling(office, dice)

    @rule(dice=DICE)
    def act(self, dice):
        self.do(next_action(self.office, dice), dice)

    def do(self, action, *given):
        self.tally["action", action.__name__] += 1
        action(self.office, *given)

    @invariant()
    def the_laws_hold(self):
        while self.office.unchecked:
            step = self.office.unchecked.pop(0)
            for law in LAWS:
                law(step, partial(self.check, law.__name__, step))

    def check(self, law, step, claim, holds, *figures):
        self.tally[law, claim] += 1
        if not holds:
            raise BrokenLaw("\n".join([f"{law}: {claim}", step.name, *map(str, figures)]))

    def teardown(self):
        self.cleanup.close()


def play(number, actions, tally):
    """Plays the sequence of this seed, and counts in `tally` what is done and what is checked.

    A failure comes with the office's story as a note. It is not shrunk, which would take hours.
    """
    story = []
    one_sequence = settings(
        max_examples=1,
        stateful_step_count=actions,
        phases=[Phase.generate],
        database=None,
        deadline=None,
        derandomize=False,  # the seed decides, also where Hypothesis finds itself in CI
        suppress_health_check=list(HealthCheck),
        verbosity=Verbosity.quiet,
    )
    try:
        machine = seed(number)(lambda: OfficeYears(number, tally, story))
        run_state_machine_as_test(machine, settings=one_sequence)
    except Exception as error:
        error.add_note("\n".join([f"The steps of seed {number}:", *story]))
        raise
