"""Events can be sent to another process."""

import pickle

import pytest

import accreg


@pytest.mark.parametrize("digits", [50, "float64"])
def test_events_are_pickled_with_every_digit(digits):
    problem = accreg.quadratic([[3, 1], [1, 2]], [1, "0.1"])
    events = list(
        accreg.iterate(problem, method="adaptive-restart", eps="0.01", early_exit=True, digits=digits)
    )
    copies = pickle.loads(pickle.dumps(events))
    assert copies == events and any(getattr(event, "step", None) for event in copies)
    assert list(copies[-1].x - events[0].x) == list(events[-1].x - events[0].x)
