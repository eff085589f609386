"""The scalars that both rounding back ends share: mpf, whose exponent cannot overflow."""

from fractions import Fraction

from accreg.arithmetic.base import Arithmetic, Exact
from accreg.arithmetic.precision import FlintPrecision
from accreg.arithmetic.real import mpf
from accreg.arithmetic.scalars import Ball, ball, parts, public

_HALF = Fraction(1, 2)


class Rounding(Arithmetic[mpf]):
    """An arithmetic that rounds each result to the nearest number."""

    def number(self, value: Exact) -> mpf:
        if isinstance(value, float | int):  # first, since the test for a Fraction is slow
            return self.context.mpf(value)
        if isinstance(value, Fraction):
            return self.context.fdiv(value.numerator, value.denominator)
        return self.context.mpf(value)

    def nearest(self, value: mpf) -> mpf:
        return value

    def export(self, value: mpf) -> mpf:
        return public(value)

    def is_finite(self, value: mpf) -> bool:
        return self.context.isfinite(value)

    def power(self, base: mpf, exponent: Fraction) -> mpf:
        if base <= 0:
            return self.context.inf if exponent < 0 else self.number(int(exponent == 0))
        if exponent.denominator == 1:
            return base**exponent.numerator
        if exponent == _HALF:
            return self.context.sqrt(base)
        # A rounded exponent would cost digits in proportion to log(base).
        with FlintPrecision(self.bits + 32):
            return self.midpoint(ball(base) ** ball(exponent))

    def function(self, name: str, argument: mpf) -> mpf:
        with self.working:
            return self.midpoint(getattr(ball(argument), name)())

    def maximum(self, first: mpf, second: mpf) -> mpf:
        return max(first, second)

    def midpoint(self, value: Ball) -> mpf:
        return +self.context.make_mpf(parts(value))
