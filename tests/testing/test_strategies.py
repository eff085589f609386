"""The constants of a generated problem are valid, by plain mpmath, and a failure shrinks."""

import pickle
import random
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import Phase, find, given, settings
from hypothesis import strategies as st

import accreg
from accreg.testing import FAMILIES, TERMS, convex_problems
from properties import plain
from properties.plain import mp

SMOOTHNESS = [(1, 1), (2, 1), (2, "1/2"), (2, 0), (3, 1), (3, "1/2"), (3, 0)]


def first(strategy, condition):
    return find(
        strategy, condition, random=random.Random(0), settings=settings(phases=[Phase.generate, Phase.shrink])
    )


def near(case, draw):
    """A point within D of the start in each component, and a unit direction."""
    moves = st.lists(st.integers(-8, 8), min_size=case.dimension, max_size=case.dimension)
    direction = draw(moves.filter(any))
    point = [at + case.D * Fraction(move, 8) for at, move in zip(case.x0, draw(moves), strict=True)]
    return plain.reals(point), [move / mp.norm(direction) for move in direction]


@pytest.mark.parametrize(("order", "holder"), SMOOTHNESS)
@settings(max_examples=15)
@given(data=st.data())
def test_L_is_a_holder_constant(order, holder, data):
    case = data.draw(convex_problems(order=order, holder=holder, max_dimension=3))
    x, unit = near(case, data.draw)
    r = plain.real(case.D) / data.draw(st.sampled_from([1, 30]))
    y = [at + r * move for at, move in zip(x, unit, strict=True)]
    change = plain.derivative(case, y, unit, order) - plain.derivative(case, x, unit, order)
    assert abs(change) <= plain.real(case.L) * r ** plain.real(case.holder) * (1 + mp.mpf(10) ** -20)


@settings(max_examples=30)
@given(data=st.data())
def test_the_modulus_bounds_the_bregman_distance(data):
    case = data.draw(convex_problems(uniformly_convex=True, max_dimension=3))
    (x, unit), r, q = near(case, data.draw), plain.real(case.D), plain.real(case.convexity_degree)
    y = [at + r * move for at, move in zip(x, unit, strict=True)]
    bregman = plain.value(case, y) - plain.value(case, x) - r * plain.derivative(case, x, unit)
    assert bregman * (1 + mp.mpf(10) ** -20) >= plain.real(case.modulus) * r**q / q


@settings(max_examples=60)
@given(convex_problems(terms=TERMS, max_dimension=3))
def test_the_start_is_feasible_and_a_known_minimizer_is_one_within_D(case):
    assert mp.isfinite(plain.least_subgradient(case, case.x0))
    if case.minimizer is not None:
        assert plain.least_subgradient(case, case.minimizer) <= plain.real(case.L * case.D**2) * 1e-50
        assert sum((a - b) ** 2 for a, b in zip(case.minimizer, case.x0, strict=True)) <= case.D**2


@settings(max_examples=25)
@given(convex_problems(terms=["none", "l1", "box"], uniformly_convex=True, scaled=False, max_dimension=3))
def test_D_reaches_a_minimizer_that_a_penalty_has_moved(case):
    """The solver only proposes a point. Its distance from the minimiser follows from plain mpmath."""
    x = accreg.minimize(case.problem, eps="1e-14", check=False).decimals
    q = plain.real(case.convexity_degree)
    error = (q * plain.least_subgradient(case, x) / (2 * plain.real(case.modulus))) ** (1 / (q - 1))
    gap = [a - b for a, b in zip(plain.reals(x), plain.reals(case.x0), strict=True)]
    assert mp.norm(gap) + error <= plain.real(case.D)


@pytest.mark.parametrize("family", FAMILIES)
@settings(max_examples=4)
@given(data=st.data())
def test_float64_derivatives_are_those_of_the_data(family, data):
    case = data.draw(convex_problems(families=[family], scaled=False, max_dimension=3))
    x, d = [float(at) for at in case.x0], np.arange(1.0, case.dimension + 1)
    found = (case.value(x), case.gradient(x) @ d, d @ case.hessian(x) @ d)
    expected = [float(plain.derivative(case, plain.reals(x), d.tolist(), order)) for order in range(3)]
    assert found == pytest.approx(expected, rel=1e-9, abs=1e-9)
    assert pickle.loads(pickle.dumps(case)) == case


def test_the_hard_kinds_of_problem_all_occur():
    cases = []

    @settings(max_examples=200)
    @given(convex_problems(terms=TERMS, families=[name for name in FAMILIES if name != "expression"]))
    def collect(case):
        cases.append(case)

    collect()
    assert {case.dimension for case in cases} == {1, 2, 3, 4, 5, 6}
    assert min(case.D for case in cases) < 1e-100 and max(case.D for case in cases) > 1e100
    assert any(case.A and len(case.A) < case.dimension and not case.l2 for case in cases)
    assert any(case.minimizer and abs(case.minimizer[0]) > 1000 * case.D for case in cases)
    assert all(any(getattr(case, term) for case in cases) for term in ("l1", "box", "ball", "l2"))


def test_a_failure_shrinks_to_a_small_problem():
    case = first(
        convex_problems(families=["squares", "logistic"], terms=TERMS, max_dimension=3),
        lambda case: case.dimension > 1,
    )
    assert (case.kind, case.dimension, len(case.A), case.l2, case.problem.h) == ("squares", 2, 1, 0, None)
    assert {abs(entry) for entry in (*case.A[0], *case.b, *case.x0)} <= {0, 1}


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"families": ["logistc"]}, "did you mean 'logistic'"),
        ({"terms": []}, "at least one term"),
        ({"order": 4}, "order must be a whole number from 1 to 3"),
        ({"order": 1, "holder": "1/2"}, "at least 2"),
        ({"max_dimension": 0}, "max_dimension"),
    ],
)
def test_bad_arguments_are_refused_at_once(options, cause):
    with pytest.raises(accreg.InputError, match=cause):
        convex_problems(**options)
