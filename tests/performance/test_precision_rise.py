"""A run that starts again at a higher precision."""

from fractions import Fraction

import pytest

import accreg
from accreg.solving.plan import Opening
from accreg.solving.solver import Solver
from support import fraction


def test_the_best_point_outlasts_a_rise(monkeypatch):
    """The first attempt is given too few digits, and the second is interrupted before its first step."""
    monkeypatch.setattr(Opening, "digits_for", lambda *arguments: 1)
    plans = []

    def on_plan(plan):
        plans.append(plan)
        if len(plans) == 2:
            raise KeyboardInterrupt

    options = {"method": "guess-and-check", "eps": "1e-45", "early_exit": True, "check": False}
    with pytest.raises(accreg.Interrupted) as stop:
        Solver(accreg.quadratic([[3]], [-1]), options, on_plan).run()
    assert list(plans[1].start) == [0] and stop.value.result.digits == 66
    assert abs(fraction(stop.value.result.x[0]) - Fraction(1, 3)) < 1e-30
