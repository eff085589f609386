"""Users' numbers as exact fractions: "0.1" is one tenth, and a float is its binary value."""

import math
import operator
import re
from collections.abc import Iterable, Mapping, Set
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from numbers import Rational
from typing import Protocol, SupportsIndex, TypeAlias, runtime_checkable

from accreg.arithmetic.real import mpf
from accreg.errors import InputError
from accreg.limits import MAX_EXPONENT, MAX_NUMBER_LENGTH
from accreg.spelling import quoted


@runtime_checkable
class _Ratio(Protocol):
    """A float of any width, NumPy's included."""

    def as_integer_ratio(self) -> tuple[int, int]: ...


Number: TypeAlias = int | str | float | Fraction | Decimal | mpf | SupportsIndex | _Ratio

_MAX_BITS = math.ceil(MAX_EXPONENT * math.log2(10))
# Fortran writes D for E, and leaves the letter out of 1.5-300; that last form is too like a typo to accept.
_DECIMAL = re.compile(r"([+-]?)(?=\.?\d)(\d*+)(?:\.(\d*+))?(?:[edq]([+-]?\d+))?", re.ASCII | re.IGNORECASE)
_HEXADECIMAL = re.compile(
    r"([+-]?)0x(?=\.?[\da-f])([\da-f]*+)(?:\.([\da-f]*+))?(?:p([+-]?\d+))?", re.ASCII | re.IGNORECASE
)
_NOT_FINITE = re.compile(r"[+-]?(?:s?nan|inf|infinity|∞)", re.IGNORECASE)


class NotFiniteError(InputError):
    """NaN or an infinity stands where a number is due."""


@dataclass(frozen=True)
class SparseRows:
    """A matrix by its nonzero entries: for each row, increasing 0-based columns and their values."""

    indices: tuple[tuple[int, ...], ...]
    values: tuple[tuple[Fraction, ...], ...]
    columns: int

    def __len__(self) -> int:
        return len(self.indices)


def exact(value: Number, what: str) -> Fraction:
    """The exact value of a finite real number. `what` names it in the error."""
    if isinstance(value, str | Decimal):
        return _from_text(str(value), what)
    result = _from_object(value, what)
    if abs(result.numerator.bit_length() - result.denominator.bit_length()) > _MAX_BITS:
        raise _out_of_range(what)
    return result


def exact_vector(values: Iterable[Number], what: str) -> tuple[Fraction, ...]:
    """The exact values of a list, a tuple or a one-dimensional array."""
    wrong = InputError(f"{what} must be a list of numbers, not {type(values).__name__}")
    if isinstance(values, str | bytes | Mapping | Set):
        raise wrong
    try:
        entries = iter(values)
    except TypeError:
        raise wrong from None
    return tuple(exact(entry, f"{what}[{index}]") for index, entry in enumerate(entries))


def require_whole(value: int, what: str, least: int, most: int | None = None) -> int:
    if isinstance(value, bool) or not isinstance(value, int) or value < least or (most and value > most):
        limit = f" to {most:,}" if most else ""
        raise InputError(f"{what} must be a whole number from {least}{limit}, not {value!r}")
    return value


def _from_object(value: object, what: str) -> Fraction:
    if type(value) is Fraction:
        return value
    if type(value).__name__ in ("bool", "bool_"):
        raise InputError(f"{what} must be a number, not {value}")
    if isinstance(value, Rational):
        return Fraction(int(value.numerator), int(value.denominator))
    if hasattr(value, "_mpf_"):
        sign, mantissa, exponent, _ = value._mpf_
        if not mantissa and exponent:
            raise NotFiniteError(f"{what} must be finite, not {value}")
        return _scaled(-int(mantissa) if sign else int(mantissa), int(exponent), what)
    try:
        if isinstance(value, float | _Ratio):
            return Fraction(*value.as_integer_ratio())
        if isinstance(value, SupportsIndex):
            return Fraction(operator.index(value))
    except (ValueError, OverflowError):
        raise NotFiniteError(f"{what} must be finite, not {value}") from None
    except TypeError:
        pass  # an array claims to be an index
    raise InputError(f"{what} must be a real number, not {type(value).__name__}")


def _from_text(text: str, what: str) -> Fraction:
    if len(text) > MAX_NUMBER_LENGTH:
        raise InputError(f"{what} has more than {MAX_NUMBER_LENGTH:,} characters")
    top, slash, bottom = text.replace("\N{MINUS SIGN}", "-").partition("/")
    numerator = _literal(top.strip(), text, what)
    if not slash:
        return numerator
    denominator = _literal(bottom.strip(), text, what)
    if not denominator:
        raise InputError(f"{what} divides by zero: {quoted(text)}")
    return exact(numerator / denominator, what)


def _literal(part: str, text: str, what: str) -> Fraction:
    if found := _DECIMAL.fullmatch(part):
        sign, whole, decimals, exponent = found.groups("")
        digits = (whole + decimals).lstrip("0")
        if not digits:
            return Fraction(0)
        shift = _exponent(exponent, what) - len(decimals)
        if abs(shift + len(digits) - 1) > MAX_EXPONENT:
            raise _out_of_range(what)
        mantissa = int(Decimal(sign + digits))  # int(str) refuses more than 4300 digits
        return Fraction(mantissa * 10**shift) if shift >= 0 else Fraction(mantissa, 10**-shift)
    if found := _HEXADECIMAL.fullmatch(part):
        sign, whole, decimals, exponent = found.groups("")
        return _scaled(int(sign + whole + decimals, 16), _exponent(exponent, what) - 4 * len(decimals), what)
    if _NOT_FINITE.fullmatch(part):
        raise NotFiniteError(f"{what} must be finite, not {quoted(text)}")
    raise InputError(f"{what} must be a number such as 0.25, 1e-3 or 1/3, not {quoted(text)}")


def _exponent(text: str, what: str) -> int:
    digits = text.lstrip("+-").lstrip("0") or "0"
    if len(digits) > 18:
        raise _out_of_range(what)
    return -int(digits) if text.startswith("-") else int(digits)


def _scaled(mantissa: int, exponent: int, what: str) -> Fraction:
    """mantissa * 2^exponent, refused before it is formed if it is out of range."""
    if not mantissa:
        return Fraction(0)
    if abs(mantissa.bit_length() + exponent) > _MAX_BITS:
        raise _out_of_range(what)
    return Fraction(mantissa << exponent) if exponent >= 0 else Fraction(mantissa, 1 << -exponent)


def _out_of_range(what: str) -> InputError:
    return InputError(f"{what} is out of range: its decimal exponent may be at most {MAX_EXPONENT:,} in size")
