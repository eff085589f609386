"""A user's own term h."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Protocol, runtime_checkable

from accreg.arithmetic.base import Point, S, Vector
from accreg.arithmetic.exact import Number
from accreg.arithmetic.real import mpf
from accreg.problems.term import Term
from accreg.problems.user_code import Argument, call, read_number, read_vector


@runtime_checkable
class SimpleTerm(Protocol):
    """A user's own closed convex h. Points arrive as lists of mpf, or as NumPy arrays in float64."""

    def value(self, x: Argument, /) -> Number:
        """h(x), at a point of its domain."""

    def prox(self, x: Argument, step: Argument, /) -> Iterable[Number]:
        """The minimiser over z of h(z) + |z - x|^2 / (2 step)."""


@dataclass(frozen=True)
class Custom(Term):
    """A user's term. Only its value and its prox are known."""

    term: SimpleTerm
    enclosable = False
    floor = None

    def value(self, x: Vector[S]) -> S:
        arithmetic = x.arithmetic
        answer = read_number(call(self.term.value, arithmetic.bits, x), "h's value", arithmetic.bits)
        value = arithmetic.number(answer)
        return value + arithmetic.around_zero(
            arithmetic.nearest(abs(value) * arithmetic.roundoff * 8 * len(x))
        )

    def prox(self, x: Point, step: mpf) -> Point:
        bits = x.arithmetic.bits
        return read_vector(x.arithmetic, call(self.term.prox, bits, x, step), "h's prox", len(x), bits)

    def nearest_subgradient(self, x: Point, around: Vector[S], target: Vector[S]) -> Vector[S]:
        """An estimate to half the digits, from a very short proximal step."""
        rounding, arithmetic = x.arithmetic, target.arithmetic
        wanted = rounding.vector(map(arithmetic.nearest, target.entries()))
        half = rounding.context.sqrt(rounding.roundoff)
        step = half * (x.norm() or 1) / (wanted.norm() or 1)
        shifted = x + wanted * step
        estimate = arithmetic.convert((shifted - self.prox(shifted, step)) * (1 / step))
        return estimate.shifted(arithmetic.around_zero(4 * half * wanted.norm()))

    def describes(self, x: Point, exact_x: Sequence[Fraction]) -> bool:
        return False
