"""Arithmetic on exponents: one form for each, and the linear relations between them."""

from functools import lru_cache
from math import lcm

import sympy
from sympy import Expr, Integer, Matrix, Pow, Rational, S

LARGEST_WHOLE_POWER = 10_000  # of a rational number that is worked out exactly
LARGEST_TRIED = 1000  # the largest value put in for a variable in an exponent, since sympy works powers out
_LARGEST_EXPANSION = 12
_HIGHEST_DEGREE = 16

Side = tuple[Expr, ...]


def is_small_natural(exponent: Expr) -> bool:
    """Whether a power is written out as a product."""
    return isinstance(exponent, Integer) and 0 < exponent.p <= _LARGEST_EXPANSION


def is_symbolic_integer(exponent: Expr) -> bool:
    return bool(exponent.is_integer) and not isinstance(exponent, Integer)


@lru_cache(maxsize=1 << 16)
def tidy(exponent: Expr) -> Expr:
    divides = any(power.exp.is_negative for power in exponent.atoms(Pow))
    return sympy.cancel(exponent) if divides else sympy.expand(exponent)


@lru_cache(maxsize=1 << 16)
def whole_part(exponent: Expr) -> int:
    """An integer that grows by n when the exponent does, so that 2^(q+1) and 2 * 2^q become alike."""
    top, bottom = exponent.as_numer_denom()
    leading, *_ = bottom.as_ordered_terms()
    scale, pattern = leading.as_coeff_Mul()
    return int(sympy.floor(top.as_coefficients_dict().get(pattern, S.Zero) / scale))


@lru_cache(maxsize=1 << 12)
def dependencies(exponents: tuple[Expr, ...]) -> tuple[tuple[Side, Side], ...]:
    """Pairs of lists with equal sums, drawn from `exponents`, 1 and a unit fraction.

    Each makes two products of powers of one base equal.
    """
    root = Rational(1, lcm(*(exponent.q for exponent in exponents if isinstance(exponent, Rational))))
    pool = list(dict.fromkeys([root, S.One, *sorted(exponents, key=sympy.count_ops)]))
    found = []
    for relation in _coefficients(pool).nullspace():
        whole = [int(weight * lcm(*(each.q for each in relation))) for weight in relation]
        if max(map(abs, whole)) > _HIGHEST_DEGREE:
            continue
        above, below = _repeated(pool, whole), _repeated(pool, [-weight for weight in whole])
        if sympy.cancel(sympy.Add(*above) - sympy.Add(*below)) == 0:
            found.append((above, below))
    return tuple(found)


def _repeated(exponents: list[Expr], counts: list[int]) -> Side:
    return tuple(each for each, count in zip(exponents, counts, strict=True) for _ in range(count))


def _coefficients(exponents: list[Expr]) -> Matrix:
    """A column for each exponent: its coefficients over a common denominator."""
    bottom = sympy.lcm_list([exponent.as_numer_denom()[1] for exponent in exponents])
    columns = [sympy.expand(sympy.cancel(exponent * bottom)).as_coefficients_dict() for exponent in exponents]
    patterns = dict.fromkeys(pattern for column in columns for pattern in column)
    return Matrix([[column.get(pattern, 0) for column in columns] for pattern in patterns])
