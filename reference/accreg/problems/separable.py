"""The terms h that are piecewise linear in each component: the l1 norm and the box."""

from abc import abstractmethod
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import inf
from typing import TypeAlias

from accreg.arithmetic.base import Arithmetic, Point, S, Vector
from accreg.arithmetic.exact import Number, exact
from accreg.arithmetic.real import mpf
from accreg.arithmetic.scalars import fraction, text
from accreg.errors import InputError
from accreg.problems.term import Term, stretched

Bound: TypeAlias = Fraction | None  # None where a side is open


@dataclass(frozen=True)
class Piece:
    """Where one component of a separable h stands: at a kink, or inside an interval on which h is linear."""

    slopes: tuple[Bound, Bound]  # the ends of the subdifferential
    ends: tuple[mpf | None, mpf | None]  # the interval; the same number twice at a kink

    @property
    def is_kink(self) -> bool:
        return self.slopes[0] is None or self.slopes[0] != self.slopes[1]


class Separable(Term):
    """A sum of piecewise linear functions of one component each."""

    @abstractmethod
    def piece(self, arithmetic: Arithmetic[mpf], index: int, at: mpf, heading: int = 0) -> Piece:
        """The piece at a value, or the one entered by leaving it upwards (1) or downwards (-1)."""

    def nearest_subgradient(self, x: Point, around: Vector[S], target: Vector[S]) -> Vector[S]:
        arithmetic = target.arithmetic
        clipped = []
        for index, (at, wanted) in enumerate(zip(x.entries(), target.entries(), strict=True)):
            low, high = self.piece(x.arithmetic, index, at).slopes
            if low is not None and low == high:
                wanted = arithmetic.number(low)
            else:
                wanted = wanted if low is None else arithmetic.maximum(wanted, arithmetic.number(low))
                wanted = wanted if high is None else -arithmetic.maximum(-wanted, -arithmetic.number(high))
            clipped.append(wanted)
        return arithmetic.vector(clipped)


@dataclass(frozen=True)
class L1(Separable):
    weight: Fraction

    def value(self, x: Vector[S]) -> S:
        return x.powers(Fraction(1)).total() * x.arithmetic.number(self.weight)

    def prox(self, x: Point, step: mpf) -> Point:
        shrink = x.arithmetic.number(self.weight) * step
        return x.arithmetic.vector(t - max(-shrink, min(shrink, t)) for t in x.entries())

    def piece(self, arithmetic: Arithmetic[mpf], index: int, at: mpf, heading: int = 0) -> Piece:
        zero, side = arithmetic.number(0), at or heading
        if side > 0:
            return Piece((self.weight, self.weight), (zero, None))
        if side < 0:
            return Piece((-self.weight, -self.weight), (None, zero))
        return Piece((-self.weight, self.weight), (zero, zero))


@dataclass(frozen=True)
class Box(Separable):
    """A bound that the arithmetic cannot hold is rounded inwards, and still counts as that bound."""

    lower: tuple[Bound, ...]
    upper: tuple[Bound, ...]

    def fitted(self, dimension: int) -> Term:
        lower, upper = (stretched(side, dimension, "a bound of the box") for side in (self.lower, self.upper))
        for index, (low, high) in enumerate(zip(lower, upper, strict=True)):
            if low is not None and high is not None and low > high:
                raise InputError(
                    f"the box is empty: lower[{index}] = {text(low)} is above upper = {text(high)}"
                )
        return Box(lower, upper)

    def value(self, x: Vector[S]) -> S:
        return x.arithmetic.number(0)

    def prox(self, x: Point, step: mpf) -> Point:
        clipped = []
        for index, at in enumerate(x.entries()):
            low, high = self._ends(x.arithmetic, index)
            at = high if high is not None and _reaches(x.arithmetic, at, high) else at
            clipped.append(low if low is not None and _reaches(x.arithmetic, -at, -low) else at)
        return x.arithmetic.vector(clipped)

    def piece(self, arithmetic: Arithmetic[mpf], index: int, at: mpf, heading: int = 0) -> Piece:
        low, high = self._ends(arithmetic, index)
        zero = Fraction(0)
        below = None if not heading and low is not None and _reaches(arithmetic, -at, -low) else zero
        above = None if not heading and high is not None and _reaches(arithmetic, at, high) else zero
        return Piece((below, above), (low, high) if below == above == zero else (at, at))

    def pinned(self, x: Point) -> dict[int, Fraction]:
        found = {}
        for index, at in enumerate(x.entries()):
            slopes = self.piece(x.arithmetic, index, at).slopes
            for slope, bound in zip(slopes, (self.lower[index], self.upper[index]), strict=True):
                if slope is None and bound is not None:
                    found[index] = bound
        return found

    def describes(self, x: Point, exact_x: Sequence[Fraction]) -> bool:
        for index, (at, value) in enumerate(zip(x.entries(), exact_x, strict=True)):
            low, high = self.lower[index], self.upper[index]
            below, above = self.piece(x.arithmetic, index, at).slopes
            outside = (low is not None and value < low) or (high is not None and value > high)
            if outside or (below is None and value != low) or (above is None and value != high):
                return False
        return True

    def reach(self, x0: Sequence[Fraction]) -> Fraction | None:
        total = Fraction(0)
        for low, high, at in zip(self.lower, self.upper, x0, strict=True):
            if low is None or high is None:
                return None
            total += max(at - low, high - at) ** 2
        return total

    def _ends(self, arithmetic: Arithmetic[mpf], index: int) -> tuple[mpf | None, mpf | None]:
        low, high = self.lower[index], self.upper[index]
        if low is not None and low == high:
            return arithmetic.number(low), arithmetic.number(low)
        return None if low is None else -_at_most(arithmetic, -low), None if high is None else _at_most(
            arithmetic, high
        )


def _at_most(arithmetic: Arithmetic[mpf], bound: Fraction) -> mpf:
    near = arithmetic.number(bound)
    return near if fraction(near) <= bound else near - abs(near) * arithmetic.roundoff


def _reaches(arithmetic: Arithmetic[mpf], at: mpf, bound: mpf) -> bool:
    return at >= bound - abs(bound) * arithmetic.roundoff


def l1(weight: Number) -> Term:
    """h(x) = weight |x|_1."""
    value = exact(weight, "the l1 weight")
    if value < 0:
        raise InputError(f"the l1 weight must not be negative, and is {text(value)}")
    return L1(value)


def box(
    lower: Number | Iterable[Number | None] | None = None,
    upper: Number | Iterable[Number | None] | None = None,
) -> Term:
    """The constraint lower <= x <= upper. One number bounds every component; None or infinity bounds none."""
    return Box(_bounds(lower, "lower", -inf), _bounds(upper, "upper", inf))


def _bounds(side: Number | Iterable[Number | None] | None, what: str, endless: float) -> tuple[Bound, ...]:
    if side is not None and hasattr(side, "tolist") and getattr(side, "ndim", None) == 0:
        side = side.tolist()
    given = list(side) if isinstance(side, Iterable) and not isinstance(side, str) else [side]
    spellings = ("-inf", "-infinity") if endless < 0 else ("inf", "+inf", "infinity")
    return tuple(
        None if value is None or str(value).lower() in spellings else exact(value, f"{what}[{index}]")
        for index, value in enumerate(given)
    )
