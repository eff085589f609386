"""A run that starts near a minimiser and asks for too much meets rounding error, which violates nothing."""

from dataclasses import replace
from fractions import Fraction
from itertools import islice

import pytest
from hypothesis import strategies as st

import accreg
from accreg.testing.trials import SETUPS, trials
from properties.running import CAMPAIGN, for_all

EVENTS = 60 if CAMPAIGN else 15
DIGITS = {"float64": 16, 20: 20}


@st.composite
def late_trials(draw, setup):
    """The start moves most of the way to a minimiser. It stays feasible, and within D."""
    trial, digits = (
        draw(trials(setup, float64=True, early_exit=draw(st.booleans()))),
        draw(st.sampled_from(list(DIGITS))),
    )
    case, share = trial.case, Fraction(1, 10 ** draw(st.integers(4, DIGITS[digits])))
    best = case.minimizer or accreg.minimize(case.problem, check=False, max_calls=200).decimals
    x0 = tuple(
        Fraction(end) + share * (start - Fraction(end)) for start, end in zip(case.x0, best, strict=True)
    )
    eps = trial.options["eps"] * share / 10 ** draw(st.integers(0, 20))
    return replace(trial, case=replace(case, x0=x0), options=trial.options | {"digits": digits, "eps": eps})


@pytest.mark.parametrize("setup", [setup for setup in SETUPS if setup.holder == 1 or CAMPAIGN], ids=str)
def test_rounding_error_is_no_violation(setup, request):
    def check(trial):
        events = islice(accreg.iterate(trial.case.problem, **trial.options), EVENTS)
        return sum(isinstance(event, accreg.Iteration) for event in events) > 0

    for_all(late_trials(setup), check, name=request.node.name, examples=1)
