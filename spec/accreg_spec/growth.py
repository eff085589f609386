"""Limits on the numbers in a typed formula, applied before sympy starts to work out 9^9^9^9."""

import math
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Protocol

import sympy
from sympy import Expr

MAX_DIGITS = 1_000  # in a numerator or denominator, typed or worked out; so also the largest exponent of 10
MAX_POWER = 10_000  # size of a constant exponent
MAX_WORK = 3_000_000  # calls and returns that sympy may spend on one operation

_MAX_BITS = math.ceil(MAX_DIGITS * math.log2(10)) + 1
_FACTORABLE_BITS = 100
_UNDEFINED = (sympy.nan, sympy.zoo, sympy.oo, -sympy.oo)


class FormulaError(ValueError):
    """A typed formula cannot be read. The message names the cause in one line."""


class Apply(Protocol):
    def __call__(self, operation: Callable[..., Expr], /, *arguments: Expr) -> Expr: ...


def too_large() -> FormulaError:
    return FormulaError(f"a number in the formula needs more than {MAX_DIGITS:,} digits")


def apply(operation: Callable[..., Expr], /, *arguments: Expr) -> Expr:
    """operation(*arguments), simplified by sympy, unless that would be too large or not a real number."""
    with guarded():
        if operation is sympy.Pow:
            _check_power(*arguments)
        elif operation in (sympy.exp, sympy.sinh, sympy.cosh, sympy.erf):
            _check_exponential(arguments[0])
        elif operation in (sympy.Add, sympy.Mul):
            _check_coefficients(operation, arguments)
        elif operation in (sympy.ceiling, sympy.floor):
            _check_rounding(arguments[0])
        return checked(operation(*arguments))


@contextmanager
def guarded() -> Iterator[None]:
    """For one call of sympy on typed text: its work is bounded, and any failure is a FormulaError."""
    try:
        with _bounded_work():
            yield
    except _OutOfWork:
        raise FormulaError(
            "a part of the formula takes too long to simplify; write it more plainly"
        ) from None
    except FormulaError:
        raise
    except Exception:  # sympy has no one error for a number that it cannot compare or round
        raise FormulaError("a constant part of the formula cannot be worked out as a real number") from None


def apply_as_typed(operation: Callable[..., Expr], /, *arguments: Expr) -> Expr:
    """operation(*arguments) with nothing simplified, but for arithmetic that stays among the rationals."""
    if all(argument.is_Rational for argument in arguments) and (
        operation in (sympy.Add, sympy.Mul) or (operation is sympy.Pow and arguments[1].is_Integer)
    ):
        return operation(*arguments)
    with guarded():
        return operation(*arguments, evaluate=False)


def checked(formula: Expr) -> Expr:
    """The formula itself, if it is defined, real and within the limits."""
    if formula.has(*_UNDEFINED):
        raise FormulaError("the formula is undefined: it divides by zero or takes the logarithm of zero")
    if _bits(formula) > _MAX_BITS:
        raise too_large()
    if formula.has(sympy.I) or (formula.is_number and not _approximate(formula).is_real):
        raise FormulaError("a part of the formula is not a real number")
    if formula.is_number and abs(_approximate(formula)) > 10**MAX_DIGITS:
        raise too_large()
    for factor in sympy.Mul.make_args(formula):
        if factor.is_Pow:
            _check_exponent(factor.as_base_exp()[1])
    return formula


class _OutOfWork(BaseException):
    """Not an Exception, which sympy might catch."""


@contextmanager
def _bounded_work() -> Iterator[None]:
    """Stop sympy where the limits on numbers do not, as when it seeks the sign of a near cancellation.

    A count of calls, unlike a timer, works in any thread and does not depend on the machine's load.
    """
    if sys.getprofile() is not None:  # a profiler holds the hook
        yield
        return
    left = MAX_WORK

    def count(*_: object) -> None:
        nonlocal left
        left -= 1
        if left < 0:
            raise _OutOfWork

    sys.setprofile(count)
    try:
        yield
    finally:
        sys.setprofile(None)


def _approximate(number: Expr) -> Expr:
    return number if number.is_Rational else number.evalf(5)


def _bits(formula: Expr) -> int:
    """The length of the longest numerator or denominator."""
    return max((max(abs(n.p), n.q).bit_length() for n in formula.atoms(sympy.Rational)), default=0)


def _check_exponent(exponent: Expr) -> None:
    for term in sympy.Add.make_args(exponent):
        if term.is_number and abs(_approximate(term)) > MAX_POWER:
            raise FormulaError(f"an exponent in the formula is larger than {MAX_POWER:,}")


def _check_power(base: Expr, exponent: Expr) -> None:
    _check_exponent(exponent)
    # sympy raises each constant factor at once, and for a root it raises their primes to powers below q.
    constants = [factor.as_base_exp()[0] for factor in sympy.Mul.make_args(base) if factor.is_number]
    bits = sum(_bits(constant) - 1 for constant in constants if constant.is_Rational)
    rational = exponent.as_coeff_Add()[0]
    if isinstance(rational, sympy.Rational):
        if bits * abs(rational.p) > _MAX_BITS * rational.q:
            raise too_large()
        if bits * rational.q > 100 * _MAX_BITS:
            raise FormulaError("a constant's exponent has too many digits; write the power's value instead")


def _check_exponential(argument: Expr) -> None:
    if argument.is_number:  # exp(x - 20000) is only a shifted function, and sympy leaves it alone
        _check_exponent(argument)
    for term in sympy.Add.make_args(argument):  # sympy turns exp(c log(b)) into b^c
        for factor in sympy.Mul.make_args(term):
            if isinstance(factor, sympy.log):
                _check_power(factor.args[0], term.as_coeff_Mul()[0])


def _check_rounding(argument: Expr) -> None:
    """To tell a constant from a nearby integer, sympy factors the numbers in it, which must then be short."""
    constant = sympy.Add(*(term for term in sympy.Add.make_args(argument) if term.is_number))
    if not constant.is_Rational and _bits(constant) > _FACTORABLE_BITS:
        value = constant.evalf(60)
        if abs(value) > 10**20 or abs(value - sympy.floor(value + sympy.Rational(1, 2))) * 10**20 < 1:
            raise FormulaError("a constant under ceil or floor is too near an integer to be rounded")


def _check_coefficients(operation: Callable[..., Expr], arguments: tuple[Expr, ...]) -> None:
    """Refuse a long product, or a long sum of fractions, as soon as its running value is too long."""
    running: dict[Expr, Expr] = {}
    for argument in arguments:
        coefficient, rest = argument.as_coeff_Mul()
        key = rest if operation is sympy.Add else sympy.Integer(1)
        running[key] = operation(running[key], coefficient) if key in running else coefficient
        if _bits(running[key]) > _MAX_BITS:
            raise too_large()
