"""Exact conversions between mpf, balls, fractions and decimal text."""

import decimal
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Literal, TypeAlias

from flint import arb, fmpq

from accreg.arithmetic.real import mp, mpf

Ball: TypeAlias = arb
Rounding: TypeAlias = Literal["nearest", "up", "down"]

_MODES = {"nearest": decimal.ROUND_HALF_EVEN, "up": decimal.ROUND_CEILING, "down": decimal.ROUND_FLOOR}
_LARGEST_EXACT_EXPONENT = 2_000_000


def public(x: mpf) -> mpf:
    """The same number as a plain `mpmath.mpf`, with no rounding."""
    return mp.make_mpf(x._mpf_)


def parts(x: Ball) -> tuple[int, int, int, int]:
    """A ball's midpoint in mpmath's representation."""
    middle = x.mid()
    if not middle.is_finite():
        return mp.nan._mpf_
    return middle._mpf_


def ball(value: int | float | Fraction | mpf) -> Ball:
    """Enclose a number. Only a fraction is rounded, at FLINT's current precision."""
    if isinstance(value, Fraction):
        return (
            arb(value.numerator) if value.denominator == 1 else arb(fmpq(value.numerator, value.denominator))
        )
    return arb(value)


def fraction(x: mpf) -> Fraction:
    """The exact value of a finite mpf."""
    negative, mantissa, exponent, _ = x._mpf_
    signed = -int(mantissa) if negative else int(mantissa)
    return Fraction(signed << exponent) if exponent >= 0 else Fraction(signed, 1 << -exponent)


def is_huge(x: mpf) -> bool:
    """Whether x is infinite, NaN, or so far from 1 that it has no fraction of a sensible size."""
    return not mp.isfinite(x) or abs(x._mpf_[2]) > _LARGEST_EXACT_EXPONENT


def rounded(value: Fraction, digits: int, rounding: Rounding = "nearest") -> Decimal:
    """`value` to `digits` significant digits."""
    context = decimal.Context(digits, _MODES[rounding], Emin=decimal.MIN_EMIN, Emax=decimal.MAX_EMAX)
    return context.normalize(context.divide(Decimal(value.numerator), Decimal(value.denominator)))


def terminating(value: Fraction) -> Decimal | None:
    """`value` as a decimal with no rounding, if it has one."""
    digits = value.numerator.bit_length() + value.denominator.bit_length() + 1
    candidate = rounded(value, digits)
    return candidate if Fraction(candidate) == value else None


def listing(values: Sequence[mpf]) -> str:
    """A point, for a message."""
    return f"({', '.join(text(value, 6) for value in values[:6])}{', ...' * (len(values) > 6)})"


def text(value: Fraction | mpf | Decimal, digits: int = 4, rounding: Rounding = "nearest") -> str:
    """A short decimal string. A `Decimal` is written in full."""
    if not isinstance(value, Fraction | Decimal):
        if is_huge(value):
            outward = {"nearest": 0, "up": 1, "down": -1}[rounding] * (1 if value > 0 else -1)
            return mp.nstr(value * (1 + outward * 10.0 ** (1 - min(digits, 9))), digits)
        value = fraction(value)
    number = value if isinstance(value, Decimal) else rounded(value, digits, rounding)
    return format(number, "f" if -5 < number.adjusted() < 12 else "e").replace("e+", "e")
