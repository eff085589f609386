"""The formulas of Section 3 and of the subroutines, against plain floating-point arithmetic."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from accreg_spec.formulas import framework, subroutines
from accreg_spec.symbols import S
from proofs.spec_probes import evaluate

examples = settings(max_examples=150, derandomize=True, deadline=None)


@pytest.mark.parametrize(
    ("p", "nu", "expected"), [(1, 1, 4), (2, 0, 4), (2, 1, 27), (3, 0, 27), (3, 1, 512 / 3)]
)
def test_the_tensor_constant_at_whole_powers(p, nu, expected):
    # 2^(q-2) q^q / ((1 + nu)...(p - 1 + nu)).
    assert evaluate(subroutines.tensor_constant, p=p, q=p + nu, L=7, theta=0) == pytest.approx(expected)


@examples
@given(st.integers(1, 5), st.floats(0, 1), st.floats(2, 1e4), st.floats(-8, 20), st.booleans())
def test_a_schedule_stays_within_both_its_counts(p, nu, constant, digits, optimal):
    schedule = (framework.OPTIMAL_SCHEDULE if optimal else framework.TENSOR_SCHEDULE)["repaired"]
    order = framework.optimal_iterations if optimal else framework.tensor_iterations
    values = {"p": p, "q": max(2, p + nu), "C_A": constant, "L": 3, "D": 2, "eps": 10**-digits}
    epochs = evaluate(schedule.epochs, **values)
    weights = [evaluate(schedule.sigma, s=s, **values) for s in range(1, epochs + 1)]
    lengths = [evaluate(schedule.length, sigma=sigma, **values) for sigma in weights]
    count = evaluate(schedule.count, **{S.name: epochs}, **values)
    assert sum(lengths) + lengths[-1] <= count <= evaluate(order, **values)


@examples
@given(st.integers(2, 4), st.lists(st.floats(-3, 3), min_size=1, max_size=120))
def test_the_log_free_weight_grows_whatever_the_steps_are(p, surprises):
    """Each step's natural value is the guess times 2^surprise, with M = 1."""
    weight, spent, guess = 0.0, 0.0, 1.0
    for k, surprise in enumerate([0.0, *surprises], 1):
        natural = guess * 2**surprise
        a = (1 + math.sqrt(1 + 4 * guess * weight)) / (2 * guess)
        spent += (weight + a) * min(guess, natural) * natural ** (2 / (p - 1))
        weight += min(1, guess / natural) * a
        assert weight >= evaluate(subroutines.LOG_FREE.growth, k=k, p=p, M=1, rho=math.sqrt(spent))
        guess = 2 * guess if natural > guess else guess / 2


@examples
@given(st.floats(2, 6), st.floats(0, 1), st.floats(0, math.pi))
def test_any_slope_that_meets_S_makes_progress(q, share, angle):
    """A unit step in the plane with M = 1: the slope is anywhere in the disc that (S) allows."""
    error = share / (q - 1)
    along, across = 1 + error * math.cos(angle), error * math.sin(angle)
    needed = evaluate(subroutines.progress, q=q, M=1, grad=math.hypot(along, across))
    assert along >= needed * (1 - 1e-12)


def test_the_progress_constant_is_sharp():
    # At q = 3 and M = 1, (S) allows the slope 3/2 along a unit step.
    assert evaluate(subroutines.progress, q=3, M=1, grad=1.5) == pytest.approx(1.5)
