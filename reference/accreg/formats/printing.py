"""Exact numbers as text."""

from decimal import Decimal
from fractions import Fraction
from functools import lru_cache

from accreg.arithmetic.scalars import terminating, text

_MOST_DIGITS = 40  # of a parameter that no shorter decimal equals


@lru_cache(maxsize=256)  # most data repeats a few values
def exact_text(value: Fraction) -> str:
    """A decimal if one equals `value`, as one does for every binary float, and a fraction otherwise."""
    decimal = terminating(value)
    if decimal is None:
        return f"{Decimal(value.numerator)}/{Decimal(value.denominator)}"  # str(int) stops at 4300 digits
    return text(decimal)


def parameter_text(value: Fraction) -> str:
    return text(value, _MOST_DIGITS)
