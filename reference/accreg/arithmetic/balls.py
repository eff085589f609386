"""Ball arithmetic: every result encloses the true one."""

from collections.abc import Iterable
from fractions import Fraction

from flint import arb, arb_mat

from accreg.arithmetic.base import Design, Exact, Matrix, Point, Vector
from accreg.arithmetic.data import Data
from accreg.arithmetic.elementwise import nonnegative_power
from accreg.arithmetic.flint_design import flint_design
from accreg.arithmetic.flint_linear import (
    FlintArithmetic,
    FlintMatrix,
    balls_of,
    square_of,
)
from accreg.arithmetic.real import mpf
from accreg.arithmetic.scalars import Ball, ball, fraction, parts, rounded

_BOUND_DIGITS = 6


class Balls(FlintArithmetic[Ball]):
    """A comparison of balls is False both for "no" and for "cannot tell"."""

    encloses = True

    def keep(self, result: arb_mat) -> arb_mat:
        return result

    def keep_each(self, results: Iterable[Ball]) -> list[Ball]:
        return list(results)

    def scalar(self, result: Ball) -> Ball:
        return result

    def linear_solve(self, matrix: arb_mat, right: arb_mat) -> arb_mat:
        return matrix.solve(right)

    def design(self, data: Data) -> Design[Ball]:
        return flint_design(self, data)

    def number(self, value: Exact | Ball) -> Ball:
        with self.working:
            return value if isinstance(value, arb) else ball(value)

    def nearest(self, value: Ball) -> mpf:
        return self.context.make_mpf(parts(value))

    def export(self, value: Ball) -> Ball:
        return value

    def is_finite(self, value: Ball) -> bool:
        return value.is_finite()

    def power(self, base: Ball, exponent: Fraction) -> Ball:
        with self.working:
            return nonnegative_power(base, exponent)

    def function(self, name: str, argument: Ball) -> Ball:
        if name == "sgn" and argument.is_zero():
            return arb(0, 1)  # at a kink, every slope between the two sides
        with self.working:
            result: Ball = getattr(argument, name)()
        return result

    def maximum(self, first: Ball, second: Ball) -> Ball:
        with self.working:
            return first.max(second)

    def around_zero(self, radius: mpf) -> Ball:
        return arb(0, ball(radius))

    def spread(self, vector: Vector[Ball]) -> mpf:
        return self.upper(self.radius(vector))

    def upper(self, value: Ball) -> mpf:
        """The upper end of a ball; infinity if it has none."""
        with self.working:
            return self.nearest(value.upper()) if value.is_finite() else self.context.inf

    def lower(self, value: Ball) -> mpf:
        return -self.upper(value.neg(exact=True))

    def ceiling(self, value: Ball) -> Fraction:
        """A short decimal that is no less than the ball."""
        return Fraction(rounded(fraction(self.upper(value)), _BOUND_DIGITS, "up"))

    def widened(self, vector: Vector[Ball], radius: Ball) -> Vector[Ball]:
        """Each component with `radius` more uncertainty."""
        with self.working:
            return vector.shifted(arb(0, radius.abs_upper()))

    def blurred(self, point: Point, beside: Ball | None = None) -> Vector[Ball]:
        """The points that round to `point`, when it was computed from numbers as large as `beside`."""
        with self.working:
            vector = self.convert(point)
            size = vector.norm() if beside is None else vector.norm().max(beside)
            return self.widened(vector, size * self.roundoff)

    def radius(self, vector: Vector[Ball]) -> Ball:
        """How far the vector may lie from its midpoint."""
        return self.column(map(arb.rad, balls_of(vector))).norm()

    def middle(self, vector: Vector[Ball]) -> Vector[Ball]:
        return self.column(map(arb.mid, balls_of(vector)))

    def least_eigenvalue(self, matrix: Matrix[Ball]) -> Ball:
        """A lower bound on the least eigenvalue of a positive semidefinite matrix, which may be 0."""
        with self.working:
            try:
                inverse = square_of(matrix).inv()
            except ZeroDivisionError:
                return arb(0)
            bound = 1 / self.largest_eigenvalue(FlintMatrix(self, inverse))
            return bound.lower() if bound > 0 else arb(0)

    def largest_eigenvalue(self, matrix: Matrix[Ball]) -> Ball:
        """An upper bound on a symmetric matrix's norm: |B^(2^j)|^(2^-j) in Frobenius norm, for the best j."""
        with self.working:
            power, best = square_of(matrix), matrix.norm().upper()
            for squarings in range(1, 8):
                power = power * power
                size = FlintMatrix(self, power).norm().upper()
                if not size > 0:
                    break
                best = best.min(size.root(2**squarings).upper())
            return best
