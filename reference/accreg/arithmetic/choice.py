"""The arithmetic that a user's `digits` asks for."""

from typing import Literal, TypeAlias

from accreg.arithmetic.multiprecision import Multiprecision
from accreg.arithmetic.precision import FLOAT64_BITS, bits_for
from accreg.arithmetic.rounding import Rounding
from accreg.errors import InputError
from accreg.limits import MAX_DIGITS

Digits: TypeAlias = int | Literal["float64"]


def arithmetic_for(digits: Digits) -> Rounding:
    if digits == "float64":
        from accreg.arithmetic.float64 import Float64  # it imports NumPy

        return Float64()
    if isinstance(digits, bool) or not isinstance(digits, int) or not 1 <= digits <= MAX_DIGITS:
        raise InputError(
            f'digits must be a whole number from 1 to {MAX_DIGITS:,} or "float64", not {digits!r}'
        )
    return Multiprecision(max(bits_for(digits), FLOAT64_BITS + 1))
