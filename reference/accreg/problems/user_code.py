"""The border with a user's own functions: what they are handed, and how their answers are read."""

import re
from collections.abc import Callable, Iterable
from fractions import Fraction
from typing import Any, TypeAlias

from accreg.arithmetic.base import Arithmetic, S, Vector
from accreg.arithmetic.exact import Number, exact
from accreg.arithmetic.precision import FLOAT64_BITS, user_precision
from accreg.arithmetic.real import mpf
from accreg.arithmetic.scalars import public
from accreg.errors import DomainError, InputError

# A list of mpf, or a NumPy array in float64. Which one is a choice made at run time, hence the `Any`.
Argument: TypeAlias = Any

_EXACT_LOOKING_BITS = 40
_MATH_DOMAIN = re.compile("math domain error|expected a (positive|nonnegative) input")  # by Python's version


class RoundedToFloat64(InputError):
    """A user's function answered in float64 while the run needed more."""


def call(function: Callable[..., Any], bits: int, *arguments: Vector[S] | mpf) -> Any:
    """Call a user's function at the run's precision, on arguments that it is free to change."""
    with user_precision(bits):
        try:
            return function(*(_argument(argument, bits) for argument in arguments))
        except (OverflowError, FloatingPointError, ValueError) as error:
            if isinstance(error, ValueError) and not _MATH_DOMAIN.match(str(error)):
                raise
            # To a line search this is too long a step, as a NaN would be.
            raise DomainError(f"a user's function has no value at a point of the run: {error!r}") from error
        except (TypeError, AttributeError) as error:
            if bits > FLOAT64_BITS:
                error.add_note('accreg passed a list of mpf. For NumPy arrays, give digits="float64".')
            raise


def is_float32(answer: Any) -> bool:
    return str(getattr(answer, "dtype", "")).endswith("float32")


def _argument(value: Vector[S] | mpf, bits: int) -> Argument:
    if not isinstance(value, Vector):
        return float(value) if bits <= FLOAT64_BITS else public(value)
    if bits > FLOAT64_BITS:
        return [public(value.arithmetic.nearest(entry)) for entry in value.entries()]
    import numpy as np

    return np.array(value.floats())


def read_number(value: Any, what: str, bits: int) -> Fraction | float | mpf:
    """A returned number. NaN and infinities pass, since they mark a point outside the domain."""
    single = bits > FLOAT64_BITS and is_float32(value)
    if getattr(value, "size", None) == 1 and hasattr(value, "item"):
        value = value.item()
    if isinstance(value, complex) or hasattr(value, "_mpc_"):  # such as mpmath's logarithm of -1
        raise DomainError(f"{what} is not real at a point of the run")
    if isinstance(value, float):
        if single or (bits > FLOAT64_BITS and _is_rounded(value)):
            raise RoundedToFloat64(
                f'{what} is a float, good to 16 digits at most: use mpmath in it, or digits="float64"'
            )
        return value
    number: mpf | Fraction = value if hasattr(value, "_mpf_") else exact(value, what)
    return number


def _is_rounded(value: float) -> bool:
    """Whether a float looks computed, unlike 0.5 or 2.0."""
    if value - value != 0:
        return False
    numerator = abs(value.as_integer_ratio()[0])
    return numerator.bit_length() - (numerator & -numerator).bit_length() >= _EXACT_LOOKING_BITS


def listed(values: Any, what: str, length: int) -> list[Any]:
    """With one variable, a bare number will do."""
    if getattr(values, "ndim", None) == 0 or not (
        isinstance(values, Iterable) or hasattr(values, "__getitem__")
    ):
        if length > 1 or values is None:
            raise InputError(f"{what} must be a list of {length}, not {type(values).__name__}")
        return [values]
    entries = list(values)
    if len(entries) != length:
        raise InputError(f"{what} has {len(entries)} entries, but there are {length} variables")
    return entries


def _plain_floats(array: Any, shape: tuple[int, ...]) -> list[Any]:
    """The entries of a float64 array of the right shape, which need no reading one by one; else nothing."""
    plain = type(array).__name__ == "ndarray" and array.shape == shape and array.dtype == "float64"
    return list(array.tolist()) if plain else []


def read_vector(
    arithmetic: Arithmetic[S], values: Iterable[Number], what: str, length: int, bits: int
) -> Vector[S]:
    if bits <= FLOAT64_BITS and (floats := _plain_floats(values, (length,))):
        return arithmetic.vector(floats)
    return arithmetic.vector(read_number(value, what, bits) for value in listed(values, what, length))


def read_rows(rows: Any, what: str, length: int) -> list[list[Fraction | float | mpf]]:
    """A returned matrix: nested lists, an array, or a matrix of mpmath or SciPy."""
    rows = rows.toarray() if hasattr(rows, "toarray") else rows
    if floats := _plain_floats(rows, (length, length)):
        return floats
    rows = rows.tolist() if hasattr(rows, "tolist") else rows
    return [
        [read_number(value, what, FLOAT64_BITS) for value in listed(row, f"a row of {what}", length)]
        for row in listed(rows, what, length)
    ]
