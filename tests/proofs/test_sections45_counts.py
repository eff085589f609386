"""The repaired counts against the costliest runs that the hypotheses allow, simulated in floats."""

import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from accreg_spec.formulas import parameter_free, uniformly_convex
from proofs.spec_probes import evaluate

powers = st.floats(2, 12)
orders = st.integers(1, 5)


def magnitudes(low, high):
    return st.floats(low, high).map(lambda exponent: 10.0**exponent)


def adaptive_iterations(q, cap, sigma_1):
    """Algorithm 4.1 with the longest epochs, and with the test that an epoch of two iterations would face."""
    spent, epoch = 0, 0
    while True:
        sigma = sigma_1 * 2 ** ((q - 1) * epoch)
        spent += 2 * max(2, math.ceil(8 * (cap * q / (4 * sigma)) ** (1 / q) + 1))
        if cap <= sigma_1 * 4 ** ((q - 1) * epoch) * 3 ** (q - 1 / q):
            return spent
        epoch += 1


def scheduled_iterations(p, constant, L, D, eps):
    """Theorem 3.7's epochs and the last one's window."""
    rate = (3 * p + 1) / 2
    epochs = max(1, math.ceil(math.log2(constant * D**p * L / eps) / rate) + 1)
    sigmas = [2 ** (epoch * rate) * eps / (constant * D**p) for epoch in range(epochs)]
    lengths = [math.ceil(4 * ((p + 1) * constant * L / sigma) ** (1 / rate)) for sigma in sigmas]
    return sum(lengths) + lengths[-1]


@given(powers, magnitudes(-6, 30))
def test_algorithm_4_1(q, cap):
    assert adaptive_iterations(q, cap, 1) <= evaluate(parameter_free.iterations, q=q, L_max=cap, sigma_1=1)


def test_the_count_of_algorithm_4_1_is_nearly_attained():
    bound = evaluate(parameter_free.iterations, q=4, L_max=1e40, sigma_1=1)
    assert adaptive_iterations(4, 1e40, 1) / bound == pytest.approx(16 / (1 - 2**-0.75) / 50, rel=1e-3)


@given(powers, magnitudes(-20, 0), st.floats(0, 1))
def test_algorithm_4_2(q, eps, share):
    guess, spent = eps ** (share / (q - 1)), 2  # between the least possible first guess and dist = 1
    while guess <= 1:
        guess *= 4
        spent += adaptive_iterations(q, 1, eps / (3 * (9 * guess) ** (q - 1)))
    assert spent <= evaluate(parameter_free.guess_iterations, q=q, L_max=1, dist=1, eps=eps)


@given(
    orders, st.integers(8, 32), magnitudes(-4, 4), magnitudes(-12, 1), st.floats(0.5, 100), st.floats(0.1, 1)
)
def test_algorithm_5_1(p, quarters, L, eps, constant, luck):
    degree, grad, spent = quarters / 4, 1.0, 0
    while grad > eps:
        distance = (degree * grad / 2) ** (1 / (degree - 1))
        target = min(grad / 2, L * distance**p)
        spent += scheduled_iterations(p, max(2, constant), L, distance, target)
        grad = luck * target
    regime = "linear" if degree == p + 1 else "sublinear" if degree > p + 1 else "superlinear"
    values = {"p": p, "degree": degree, "L": L, "modulus": 1, "grad_0": 1, "eps": eps, "C_A": constant}
    assert spent <= evaluate(uniformly_convex.restart_iterations[regime], **values)


@given(orders, magnitudes(-6, 6), magnitudes(-3, 6), magnitudes(-12, 1))
def test_algorithm_5_2(p, first_guess, cap, eps):
    guess, grad, calls, costliest = first_guess, 1.0, 0, 0
    while grad > eps:
        calls += 1
        costliest = max(costliest, adaptive_iterations(p + 1, cap, guess / (3 * (p + 1) * 9**p)))
        guess, grad = (guess / 4, grad) if guess > 1 else (guess, grad / 2)
    values = {"p": p, "guess_0": first_guess, "modulus": 1, "grad_0": 1, "eps": eps, "L_max": cap}
    assert calls <= evaluate(uniformly_convex.calls, **values)
    assert costliest <= evaluate(uniformly_convex.call_iterations, **values)
