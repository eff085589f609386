"""Functions of each ball in a list. They compute at FLINT's current precision.

`map` over FLINT's own methods runs no Python code for each ball, which matters for long lists.
"""

from collections.abc import Callable
from fractions import Fraction
from math import prod

from flint import arb, ctx

from accreg.arithmetic.base import Elementwise
from accreg.arithmetic.precision import FlintPrecision
from accreg.arithmetic.scalars import Ball, ball

_ZERO, _ONE = arb(0), arb(1)
_PRODUCT_GUARD_BITS = 40


def nonnegative_power(base: Ball, exponent: Fraction) -> Ball:
    """Enclose t^exponent for the t >= 0 in a ball. FLINT's own power is NaN on a ball around 0."""
    if exponent == 0:
        return _ONE
    if base > _ZERO and base.rel_accuracy_bits() > 8:
        return base ** ball(exponent)
    if not base.is_finite():
        return arb.nan()
    low, high = base.lower(), base.upper()
    if low > _ZERO:
        return (low ** ball(exponent)).union(high ** ball(exponent))
    if exponent < 0:
        return arb.nan()
    return _ZERO.union(high ** ball(exponent)) if high > _ZERO else _ZERO


def nonnegative_powers(bases: list[Ball], exponent: Fraction) -> list[Ball]:
    if exponent == 1:
        return bases
    if exponent == 2:
        return list(map(arb.__mul__, bases, bases))
    return [nonnegative_power(base, exponent) for base in bases]


def _sigmoids(balls: list[Ball]) -> list[Ball]:
    """1 / (1 + e^-t) is accurate for either sign, unless e^-t has no useful enclosure."""
    results = list(map(_ONE.__truediv__, map(_ONE.__add__, map(arb.exp, map(arb.__neg__, balls)))))
    if all(map(arb.is_finite, results)):
        return results
    return [_ONE / (_ONE + (-t).exp()) if t > _ZERO else (e := t.exp()) / (_ONE + e) for t in balls]


def softplus_total(balls: list[Ball]) -> Ball | None:
    """One logarithm of a product, or None where that is less accurate than the sum of the logarithms."""
    powers = list(map(arb.exp, balls))
    with FlintPrecision(ctx.prec + _PRODUCT_GUARD_BITS):
        total = prod(map(_ONE.__add__, powers), start=_ONE).log()
    accurate = total > len(powers) * 2.0 ** (8 - _PRODUCT_GUARD_BITS) and total.rad() < 2.0**-10
    return total * _ONE if accurate else None


FUNCTIONS: dict[Elementwise, Callable[[list[Ball]], list[Ball]]] = {
    "exp": lambda balls: list(map(arb.exp, balls)),
    "sigmoid": _sigmoids,
    "softplus": lambda balls: [t + (-t).exp().log1p() if t > _ZERO else t.exp().log1p() for t in balls],
}
