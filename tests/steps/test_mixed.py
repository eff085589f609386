"""When a float64 Hessian may stand in for the exact one. Its error is near 1e-14 of its size."""

from fractions import Fraction

import pytest

import accreg
from accreg.arithmetic import multiprecision
from accreg.steps.mixed import Mixed
from subproblems import number, subproblem, vector


@pytest.fixture(autouse=True)
def _every_problem_is_large(monkeypatch):
    monkeypatch.setattr(multiprecision, "ROUGH_FROM", 0)


def is_rough(slope, M, *, eps=0, theta=0, size=1, rows=((1,),), order=2, power=3):
    """The Hessian is size^2 A'A, and the gradient is near `slope`."""
    A = [[Fraction(size) * Fraction(entry) for entry in row] for row in rows]
    problem = Mixed.of(subproblem(accreg.power_sum(A, [0] * len(A), 2), order, power), number(eps))
    at = problem.expand(vector(*[0] * (len(A) - 1), Fraction(slope) / Fraction(size) ** 2))
    problem.step(at, number(M), number(theta))
    return "hessian" not in vars(at)


@pytest.mark.parametrize(
    ("slope", "M", "size", "power", "expected"),
    [
        ("1e-9", 1, 1, 3, True),  # the shift is M slope / size^2
        ("1e-12", 1, 1, 3, False),
        ("1e-9", "1e-3", 1, 3, False),
        ("1e3", 1, "1e3", 3, True),
        (1, 1, "1e3", 3, False),
        ("1e-4", 1, 1, 4, True),
        ("1e-6", 1, 1, 4, False),
    ],
)
def test_an_error_far_below_the_regularisation_is_allowed(slope, M, size, power, expected):
    assert is_rough(slope, M, size=size, power=power, theta=1, eps=1) == expected


@pytest.mark.parametrize(("eps", "expected"), [("1e-55", True), ("1e-70", False)])
def test_newtons_steps_take_it_if_a_few_of_them_reach_eps(eps, expected):
    assert is_rough("1e-20", 1, eps=eps) == expected


@pytest.mark.parametrize(("gap", "expected"), [("1e-4", True), ("1e-6", False)])
def test_but_not_if_its_error_is_magnified_too_much(gap, expected):
    assert is_rough("1e-20", 1, eps=1, rows=[[1, 1], [0, gap]]) == expected
    assert is_rough(1, 1, eps=1, size="1e10", rows=[[1, 1], [0, gap]]) == expected


def test_more_variables_make_an_exact_hessian_worth_more_steps():
    assert is_rough("1e-20", 1, eps="1e-70", rows=[[int(i == j) for i in range(9)] for j in range(9)])


def test_other_orders_and_other_problems_never_take_it():
    assert not is_rough(1, 1, order=3, power=4)
    problem = Mixed.of(subproblem("x^2"), number(1))
    assert problem.step(problem.expand(vector(4)), number(4), number(0)).length > 0
    assert problem.oracle.meter.calls.hessian == 1
