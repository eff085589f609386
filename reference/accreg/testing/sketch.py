"""The few small numbers that Hypothesis draws for a problem, and exact arithmetic on them."""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction

from accreg.arithmetic.balls import Balls
from accreg.arithmetic.scalars import rounded
from accreg.testing.case import Numbers

_BITS = 96


@dataclass(frozen=True, kw_only=True)
class Sketch:
    """A problem of size about 1, and how to scale it. Every sketch stands for a valid problem."""

    kind: str
    order: int
    power: Fraction  # p + nu
    rows: tuple[Numbers, ...]
    spreads: Numbers  # one for each row; each family uses them in its own way
    center: Numbers  # where the loss is least, in the families that can be shifted
    offset: Numbers  # of the start from there
    l2: Fraction = Fraction(0)
    term: str | None = None
    size: Fraction = Fraction(1)  # of the term
    margins: tuple[Numbers, Numbers] = ((), ())  # place a box or a ball around the start
    flatness: Fraction = Fraction(1)  # a factor on L, where every positive L is valid
    base: int = 10
    length: int = 0  # x is scaled by about base^length
    height: int = 0  # and f by about base^height


def dot(first: Iterable[Fraction], second: Iterable[Fraction]) -> Fraction:
    return sum((one * other for one, other in zip(first, second, strict=True)), Fraction(0))


def times(factor: Fraction | int, vector: Iterable[Fraction]) -> Numbers:
    return tuple(factor * entry for entry in vector)


def plus(first: Iterable[Fraction], second: Iterable[Fraction]) -> Numbers:
    return tuple(one + other for one, other in zip(first, second, strict=True))


def minus(first: Iterable[Fraction], second: Iterable[Fraction]) -> Numbers:
    return plus(first, times(-1, second))


def short(value: Fraction) -> Fraction:
    """The next number up that has three digits."""
    return Fraction(rounded(value, 3, "up"))


def power_above(value: Fraction, exponent: Fraction) -> Fraction:
    if not value or exponent.denominator == 1:
        return value**exponent.numerator
    balls = Balls(_BITS)
    with balls.working:
        return balls.ceiling(balls.power(balls.number(value), exponent))


def norm_above(vector: Numbers) -> Fraction:
    return min(sum(map(abs, vector), Fraction(0)), power_above(dot(vector, vector), Fraction(1, 2)))
