from dataclasses import astuple

import pytest

from accreg.steps.meter import BudgetExhausted, Meter


def test_a_budget_allows_exactly_so_many_points():
    meter = Meter(2)
    meter.visit()
    meter.visit()
    with pytest.raises(BudgetExhausted):
        meter.visit()
    assert (meter.points, astuple(meter.calls)) == (2, (0, 0, 0, 0))
