from dataclasses import astuple

import mpmath
import pytest

import accreg
from accreg.arithmetic import multiprecision
from accreg.arithmetic.balls import Balls
from accreg.errors import DomainError
from accreg.steps.meter import Meter
from accreg.steps.oracle import Oracle
from subproblems import FINE, close, matrix, subproblem, vector


def test_each_derivative_is_computed_once_at_a_point():
    oracle, x, d = subproblem("x^4").oracle, vector(2), vector(3)
    for _ in range(2):
        at = oracle.at(x)
        assert (at.value, at.gradient[0], at.hessian.rows(), at.rough_hessian) == (16, 32, [[48]], None)
    assert (oracle.meter.points, astuple(oracle.meter.calls)) == (1, (1, 1, 1, 0))
    assert (at.tensor(3, d).rows(), at.directional(3, d)[0], oracle.meter.calls.third) == ([[144]], 432, 2)
    assert (at.directional(2, d)[0], oracle.meter.calls.hessian) == (144, 2)


def test_a_point_in_use_is_not_forgotten():
    oracle, x = subproblem("x^4").oracle, vector(2)
    kept, first = oracle.at(x), oracle.at(y := vector(3))
    for _ in range(50):
        oracle.at(vector(1))
        assert oracle.at(x) is kept
    assert oracle.at(y) is not first


def test_a_rough_hessian_counts_and_can_be_lent(monkeypatch):
    monkeypatch.setattr(multiprecision, "ROUGH_FROM", 0)
    oracle = subproblem(accreg.power_sum([[1]], [0], 4)).oracle
    earlier, later = oracle.at(vector(1)), oracle.at(vector(2))
    assert close(earlier.rough_hessian.rows()[0], 3, 1e-15)
    assert oracle.meter.calls.hessian == 1
    stale = later.with_curvature_of(earlier)
    assert (stale.rough_hessian, stale.hessian.rows()) == (earlier.rough_hessian, [[12]])
    assert (later.with_hessian(matrix([7])).hessian.rows(), later.hessian.rows()) == ([[7]], [[12]])


@pytest.mark.parametrize(
    ("name", "named"), [("value", "value"), ("gradient", "gradient"), ("hessian", "Hessian")]
)
def test_outside_the_domain_a_number_is_an_error_and_an_enclosure_is_not(name, named):
    oracle = subproblem("-sqrt(x)").oracle
    with pytest.raises(DomainError, match=f"{named} is not finite at x = .*-2"):
        getattr(oracle.at(vector(-2)), name)
    balls = Balls(64)
    with balls.working:
        assert not Oracle(oracle.objective, balls, Meter()).at(balls.vector([-2])).value.is_finite()


@pytest.mark.parametrize("x", [(0, 0), (1, 2), ("1e-30", "2e-30"), ("1e30", "2e30")])
def test_a_missing_hessian_comes_from_differences_to_half_the_digits(x):
    scale = mpmath.mpf(x[0]) or 1

    def gradient(x):
        bend = mpmath.exp(x[0] / scale) * scale
        return [bend + x[1], x[0] + 2 * x[1]]

    oracle = subproblem(accreg.from_callables(lambda x: 0, gradient, x0=[0, 0]), 1).oracle
    first, second = oracle.at(vector(*x)).hessian.rows()
    assert close(first + second, [FINE.exp(FINE.mpf(x[0]) / scale), 1, 1, 2], 1e-15)
    assert oracle.meter.calls.hessian == 0


def test_a_given_hessian_is_not_differenced():
    problem = accreg.from_callables(lambda x: 0, lambda x: [0], lambda x: [[7]], x0=[0])
    assert subproblem(problem).oracle.at(vector(1)).hessian.rows() == [[7]]


@pytest.mark.parametrize("x", [0, 1])
def test_differences_at_a_minimiser(x):
    problem = accreg.from_callables(lambda y: 0, lambda y: [mpmath.expm1(y[0] - x)], x0=[0])
    assert close(subproblem(problem, 1).oracle.at(vector(x)).hessian.rows()[0], 1, 1e-5)


def test_an_iteration_can_return_to_its_few_points():
    oracle, points = subproblem("x^4").oracle, [vector(x) for x in range(5)]
    for x in points * 2:
        oracle.at(x)
    assert oracle.meter.points == 5
