"""2 |x|^q / q at (3, 4), whose stiffness is 2 * 5^(q - 2)."""

from fractions import Fraction

import pytest

from accreg.arithmetic.balls import Balls
from accreg.steps.regularizer import Regularizer
from subproblems import FINE, close, diagonal, number, vector


@pytest.mark.parametrize("q", [Fraction(2), Fraction(5, 2), Fraction(3), Fraction(4)], ids=str)
@pytest.mark.parametrize("scale", [1, Fraction(1, 100)], ids=str)
def test_the_derivatives(q, scale):
    pulled = Regularizer().plus(number(2), vector(1, 1), q).at(vector(1 + 3 * scale, 1 + 4 * scale))
    r, q = 5 * FINE.convert(scale), FINE.convert(q)
    stiffness, unit = 2 * r ** (q - 2), FINE.matrix([3, 4]) / 5
    assert close(
        [pulled.value(), pulled.strength(), pulled.stiffness()], [2 * r**q / q, stiffness * r, stiffness]
    )
    assert close(pulled.added_to(vector(1, 0)), FINE.matrix([1, 0]) + stiffness * r * unit)
    product = (FINE.diag([1, 2]) + stiffness * (FINE.eye(2) + (q - 2) * unit * unit.T)) * FINE.matrix([2, 1])
    assert close(pulled.curved(diagonal(1, 2)) @ vector(2, 1), product)
    assert close(pulled.turned(vector(2, 2), vector(2, 1)), product)


def test_at_the_centre_a_cube_adds_nothing():
    pulled = Regularizer().plus(number(2), vector(1), Fraction(3)).at(vector(1))
    assert (pulled.curved(diagonal(5)).rows(), pulled.turned(vector(5), vector(1))) == ([[5]], vector(5))


def test_an_enclosure_around_the_centre_holds_the_hessian_at_its_edge():
    balls = Balls(64)
    with balls.working:
        zero = balls.vector([0])
        x = zero.shifted(balls.around_zero(number(1)))
        (product,) = (
            Regularizer().plus(balls.number(9), zero, Fraction(8)).at(x).turned(zero, balls.vector([5]))
        )
        assert product.contains(9 * 7 * 5) and product.contains(0)
