"""The spelling of numbers and operations in SMT-LIB."""

from collections.abc import Iterable
from fractions import Fraction

_NEUTRAL = {"+": "0.0", "*": "1.0", "and": "true", "or": "false", "xor": "false"}


def number(value: Fraction) -> str:
    if value < 0:
        return f"(- {number(-value)})"
    return f"{value}.0" if value.denominator == 1 else f"(/ {value.numerator}.0 {value.denominator}.0)"


def join(operator: str, parts: Iterable[str]) -> str:
    """An operation on any number of parts, though SMT-LIB wants at least two."""
    first, *rest = list(parts) or [_NEUTRAL[operator]]
    return f"({operator} {first} {' '.join(rest)})" if rest else first


def assertions(formulas: Iterable[str]) -> str:
    return "".join(f"(assert {formula})\n" for formula in formulas)
