"""Numbers as decimal text: exactly, or rounded to a chosen side."""

import decimal
from decimal import Context, Decimal
from fractions import Fraction
from functools import lru_cache
from typing import Literal, TypeAlias

Side: TypeAlias = Literal["nearest", "up", "down"]

_ROUNDING = {"nearest": decimal.ROUND_HALF_EVEN, "up": decimal.ROUND_CEILING, "down": decimal.ROUND_FLOOR}


def rounded_text(value: Fraction, digits: int, side: Side = "nearest") -> str:
    """At most `digits` significant digits. An upper bound stays one if it is rounded "up"."""
    context = _context(digits, side)
    return _spelt(context.divide(Decimal(value.numerator), Decimal(value.denominator)).normalize(context))


@lru_cache(maxsize=256)  # most data repeats a few values
def exact_text(value: Fraction) -> str:
    """A decimal if one equals `value`, as one does for every binary float, and a fraction otherwise."""
    context = _context(value.numerator.bit_length() + value.denominator.bit_length(), "nearest")
    top, bottom = Decimal(value.numerator), Decimal(value.denominator)  # str(int) stops at 4300 digits
    quotient = context.divide(top, bottom)
    if context.flags[decimal.Inexact]:
        return f"{_spelt(top.normalize(context))}/{_spelt(bottom.normalize(context))}"
    return _spelt(quotient.normalize(context))


def _context(digits: int, side: Side) -> Context:
    # Every field is given, so that the caller's decimal settings play no part.
    return Context(digits, _ROUNDING[side], decimal.MIN_EMIN, decimal.MAX_EMAX, 0, 0, flags=[], traps=[])


def _spelt(value: Decimal) -> str:
    return f"{value:f}" if -4 < value.adjusted() < 12 else f"{value:e}".replace("e+", "e")
