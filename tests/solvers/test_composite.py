"""Problems with a term h."""

from decimal import Decimal
from fractions import Fraction

import mpmath
import numpy as np
import pytest
from scipy.optimize import lsq_linear

import accreg
from support import assert_sound, fraction

IDENTITY = np.eye(3, dtype=int)
TARGET = [3, "-0.5", -2]

EVERY_ORDER = pytest.mark.parametrize("order", [1, 2, 3])


class GroupNorm:
    """h(x) = |x|, whose prox shrinks the whole vector."""

    def value(self, x):
        return mpmath.sqrt(sum(t * t for t in x))

    def prox(self, x, step):
        size = self.value(x)
        return [t * max(0, 1 - step / size) if size else t for t in x]


@EVERY_ORDER
def test_l1_gives_the_soft_threshold_with_exact_zeros(order):
    result = accreg.minimize(accreg.squares(IDENTITY, TARGET, l1=1, x0=[1, 1, 1]), eps="1e-20", order=order)
    assert_sound(result)
    assert result.certified
    assert result.x[1] == 0
    assert np.allclose(np.array(result.x, dtype=float), [2, 0, -1], atol=1e-15)


@EVERY_ORDER
@pytest.mark.parametrize("digits", [30, "float64"])
def test_an_active_bound_is_printed_exactly_and_never_crossed(order, digits):
    problem = accreg.squares(IDENTITY, TARGET, h=accreg.box(["-inf", -1, "-0.7"], ["0.1", None, 0]))
    result = accreg.minimize(problem, eps="1e-12", order=order, digits=digits)
    assert_sound(result)
    assert result.certified
    assert (result.decimals[0], result.decimals[2]) == (Decimal("0.1"), Decimal("-0.7"))
    assert fraction(result.x[0]) <= Fraction(1, 10)
    assert fraction(result.x[2]) >= Fraction(-7, 10)
    assert float(result.x[1]) == pytest.approx(-0.5, abs=1e-12)


def test_a_bound_that_no_decimal_equals_is_not_certified():
    result = accreg.minimize(accreg.squares([[1]], [1], h=accreg.box(0, "1/3")), eps="1e-12")
    assert (result.status, result.certified, result.distance) == ("converged", False, None)


def test_a_start_outside_the_box_is_projected():
    problem = accreg.squares(IDENTITY, TARGET, h=accreg.box(-1, 1), x0=[9, 9, -9])
    assert list(next(accreg.iterate(problem, method="ar", eps="0.1")).x) == [1, 1, -1]


def test_a_box_that_fixes_a_variable():
    result = accreg.minimize(
        accreg.squares([[1, 1]], [1], h=accreg.box(["0.3", -5], ["0.3", 5])), eps="1e-20"
    )
    assert result.certified
    assert result.decimals[0] == Decimal("0.3")
    assert abs(result.decimals[1] - Decimal("0.7")) < 1e-20


@EVERY_ORDER
def test_a_ball_gives_the_projection(order):
    problem = accreg.squares([[1, 0], [0, 1]], [4, 3], h=accreg.ball(2, [1, 1]))
    result = accreg.minimize(problem, eps="1e-20", order=order)
    assert_sound(result)
    assert np.allclose(np.array(result.x, dtype=float), 1 + 2 * np.array([3, 2]) / 13**0.5, atol=1e-15)
    assert not result.certified  # no decimals lie on the sphere there


def test_inside_a_ball_the_answer_is_certified():
    assert accreg.minimize(accreg.squares([[1]], ["0.5"], h=accreg.ball(2)), eps="1e-20").certified


@pytest.mark.parametrize(
    "options",
    [
        {"eps": "1e-20", "order": 1},
        {"eps": "1e-20", "order": 3},
        {"eps": "1e-10", "digits": "float64"},
        {"eps": "1e-6", "method": "ar", "subroutine": "anpe"},
        {"eps": "0.1", "method": "ar", "subroutine": "hyperfast", "early_exit": True},
    ],
)
def test_a_users_own_term(options):
    result = accreg.minimize(accreg.squares([[1, 0], [0, 1]], [3, 4], h=GroupNorm()), **options)
    assert_sound(result)
    assert not result.certified
    assert np.allclose(
        np.array(result.x, dtype=float), [2.4, 3.2], rtol=0, atol=max(1e-15, float(options["eps"]))
    )


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"digits": "float64"},
        {"method": "ar"},
        {"method": "restart"},
        {"method": "adaptive-restart", "early_exit": True},
    ],
)
def test_bounded_least_squares_agrees_with_scipy(options):
    generator = np.random.default_rng(5)
    A, b = generator.normal(size=(20, 8)), 3 * generator.normal(size=20)
    expected = lsq_linear(A, b, bounds=(-0.25, 0.5), method="bvls", tol=1e-14)
    result = accreg.minimize(accreg.squares(A, b, h=accreg.box(-0.25, 0.5)), eps="1e-10", **options)
    assert_sound(result)
    assert result.certified
    assert 0 < sum(expected.active_mask != 0) < 8
    assert [(x == 0.5) - (x == -0.25) for x in result.x] == list(expected.active_mask)
    assert np.allclose(np.array(result.x, dtype=float), expected.x, rtol=0, atol=1e-10)
