"""The race, between two scripted sequences."""

from dataclasses import replace

import pytest

from accreg.errors import DomainError
from accreg.methods import auto
from accreg.methods.outcome import Outcome
from methods.scripts import iteration, settings
from subproblems import number, subproblem, vector


@pytest.fixture
def race(monkeypatch):
    """The order of the iterations, as n and a, and the answer. eps is 1."""

    def run(newton, accelerated, end="stalled", order=2, sequence="newton_from_floats", **values):
        def newtons(*_):
            return (replace(iteration(k, norm), sequence="newton") for k, norm in enumerate(newton, 1))

        def guesses(*_):
            yield from (iteration(k, norm) for k, norm in enumerate(accelerated, 1))
            if end is DomainError:
                raise DomainError("outside")
            return Outcome(vector(-1), number(accelerated[-1]), end)

        monkeypatch.setattr(auto, sequence, newtons)
        monkeypatch.setattr(auto, "guess_and_check", guesses)
        problem = subproblem("x^2/2", order, eps=1, L_0=1)
        *events, last = auto.auto(problem, vector(8), settings("auto", None, order, **values))
        return "".join(event.sequence[0] for event in events), last.sequence, last.reason, last.x[0]

    return run


def test_newton_takes_four_steps_for_each_accelerated_one(race):
    assert race([5] * 9 + [1, 0], [5] * 9) == ("nnnnannnnann", "newton", "reached", 10)


def test_at_order_1_they_take_turns(race):
    assert race([5, 5, 1], [5] * 9, order=1)[0] == "nanan"


def test_the_accelerated_sequence_wins_at_once_on_reaching_eps(race):
    assert race([5] * 9, [5, 1], "reached", order=1) == ("nana", "accelerated", "reached", -1)


@pytest.mark.parametrize("end", ["stalled", DomainError])
def test_newton_goes_on_alone(race, end):
    assert race([5] * 4, [5], end, order=1) == ("nannn", "newton", "stalled", 4)


def test_a_given_L_keeps_newton_at_full_precision(race):
    assert race([1], [], sequence="newton_sequence", L=1) == ("n", "newton", "reached", 1)
