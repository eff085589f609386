"""Rigorous bounds on the geometry of a data matrix, from which the objectives bound their constants."""

from collections.abc import Callable
from fractions import Fraction
from typing import TYPE_CHECKING

from accreg.arithmetic.balls import Balls
from accreg.arithmetic.base import Matrix
from accreg.arithmetic.data import Data
from accreg.arithmetic.flint_design import LARGE_ENTRIES
from accreg.arithmetic.scalars import Ball, fraction, rounded
from accreg.lazy import cached_property

if TYPE_CHECKING:
    from accreg.arithmetic.float_bounds import FloatBounds

BOUND_BITS = 96

# With more columns an eigenvalue would cost far more than most runs, so a cruder bound is given, or none.
_MOST_FLOAT_COLUMNS = 3000
_MOST_BALL_COLUMNS = 300
_ACCEPTED_LOSS = Fraction(1, 1000)  # of a bound from float64, relatively

# A matrix that is still singular at the last of these is taken to be singular: no bound is then claimed.
_INVERSE_BITS = (BOUND_BITS, 384, 1536)


def least_eigenvalue(matrix: Callable[[Balls], Matrix[Ball]], size: int) -> Fraction:
    """A lower bound on the least eigenvalue of a symmetric matrix: 0 unless it is provably definite."""
    for bits in _INVERSE_BITS if size <= 50 else _INVERSE_BITS[:1]:
        balls = Balls(bits)
        enclosed = matrix(balls)
        bound = balls.least_eigenvalue(enclosed)
        if bound > 0 and enclosed.is_positive_definite():
            return Fraction(rounded(fraction(balls.lower(bound)), 6, "down"))
    return Fraction(0)


def softplus_smoothness(balls: Balls, order: int, power: Fraction) -> Ball | None:
    """A Hoelder constant of the derivative of `order` of log(1 + e^t).

    Its derivatives are the cumulants of a variable in [0, 1]. A function that varies by at most V, with slope
    at most B, has the Hoelder constant V^(1 - nu) B^nu.
    """
    with balls.working:
        quarter, third = balls.number(Fraction(1, 4)), 1 / (6 * balls.number(3).sqrt())
        table = {1: (balls.number(1), quarter), 2: (quarter, third), 3: (2 * third, quarter / 2)}
        if order not in table:
            return None
        variation, slope = table[order]
        return balls.power(variation, 1 - (power - order)) * balls.power(slope, power - order)


class DataBounds:
    def __init__(self, data: Data) -> None:
        self._data = data

    @cached_property
    def _floats(self) -> "FloatBounds | None":
        if self._data.rows * self._data.columns < LARGE_ENTRIES:
            return None
        from accreg.arithmetic.float_bounds import FloatBounds  # it imports NumPy

        return FloatBounds.of(self._data)

    def _gram(self, balls: Balls) -> Matrix[Ball]:
        return balls.design(self._data).gram(balls.zeros(self._data.rows).shifted(1))

    @cached_property
    def longest_row(self) -> Fraction:
        balls = Balls(BOUND_BITS)
        return balls.ceiling(balls.design(self._data).longest_row())

    @cached_property
    def largest_eigenvalue(self) -> Fraction:
        """Of A'A, from above."""
        balls, floats = Balls(BOUND_BITS), self._floats
        if self._data.columns > _MOST_FLOAT_COLUMNS:
            crude = floats.crude_largest() if floats else self._data.rows * self.longest_row**2
            return Fraction(rounded(crude, 6, "up"))
        if floats and (bound := floats.largest()):
            return Fraction(rounded(bound, 6, "up"))
        return balls.ceiling(balls.largest_eigenvalue(self._gram(balls)))

    @cached_property
    def least_eigenvalue(self) -> Fraction:
        """Of A'A, from below."""
        columns = self._data.columns
        if not columns <= min(self._data.rows, _MOST_FLOAT_COLUMNS):
            return Fraction(0)
        bound, loss = (self._floats and self._floats.least()) or (Fraction(0), Fraction(1))
        if loss > _ACCEPTED_LOSS * bound and columns <= _MOST_BALL_COLUMNS:
            bound = max(bound, least_eigenvalue(self._gram, columns))
        return Fraction(rounded(max(bound, Fraction(0)), 6, "down"))

    def power_sum(self, balls: Balls, power: Fraction) -> Ball:
        """A bound on the sum over the rows a of |a.h|^power, for any unit vector h."""
        with balls.working:
            return balls.power(balls.number(self.longest_row), power - 2) * balls.number(
                self.largest_eigenvalue
            )
