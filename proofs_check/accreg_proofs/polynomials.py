"""Sums of monomials with rational coefficients, and their arithmetic.

A monomial is a product of powers of distinct bases, with any real exponents.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from math import gcd, lcm

from sympy import Expr, Integer, S

from accreg_proofs.exponents import LARGEST_WHOLE_POWER, is_small_natural, tidy, whole_part

_MOST_TERMS = 5_000


class TooLarge(ArithmeticError):
    """The normal form would take too long to write out."""


@dataclass(frozen=True, eq=False)
class Base:
    """An integer, an opaque term, or (with `parts`) a sum that stands under a power."""

    number: int
    term: Expr
    parts: "Polynomial | None" = None


Powers = dict[Base, Expr]
Product = tuple[Fraction, Powers]
Monomial = tuple[tuple[Base, Expr], ...]
Polynomial = dict[Monomial, Fraction]


def single(base: Base) -> Polynomial:
    return {((base, S.One),): Fraction(1)}


def add(parts: Iterable[Polynomial]) -> Polynomial:
    result: Polynomial = {}
    for part in parts:
        for monomial, coefficient in part.items():
            result[monomial] = result.get(monomial, 0) + coefficient
    return {monomial: coefficient for monomial, coefficient in result.items() if coefficient}


def subtract(left: Polynomial, right: Polynomial) -> Polynomial:
    return add([left, {monomial: -coefficient for monomial, coefficient in right.items()}])


def divided(polynomial: Polynomial, number: Fraction) -> Polynomial:
    return {monomial: coefficient / number for monomial, coefficient in polynomial.items()}


def content(coefficients: Iterable[Fraction]) -> Fraction:
    """The positive number that leaves coprime integers when divided out."""
    found = list(coefficients)
    return Fraction(gcd(*(each.numerator for each in found)), lcm(*(each.denominator for each in found)))


def merged(powers: Iterable[tuple[Base, Expr]], raised_to: Expr = S.One) -> Powers:
    """A power of a product of powers, with one exponent for each base."""
    result: Powers = {}
    for base, exponent in powers:
        result[base] = tidy(result.get(base, S.Zero) + exponent * raised_to)
    return result


def expanded(coefficient: Fraction, powers: Powers) -> Polynomial:
    """Multiply out the whole powers of sums, and move the whole powers of integers into the coefficient."""
    kept, sums = [], []
    for base in sorted(powers, key=lambda base: base.number):
        exponent = powers[base]
        if isinstance(base.term, Integer) and base.parts is None:
            whole = whole_part(exponent)
            if abs(whole) <= LARGEST_WHOLE_POWER:
                coefficient *= Fraction(base.term.p) ** whole
                exponent = tidy(exponent - whole)
        if base.parts is not None and is_small_natural(exponent):
            sums += [base.parts] * int(exponent)
        elif exponent != 0:
            kept.append((base, exponent))
    result = {tuple(kept): coefficient} if coefficient else {}
    for parts in sums:
        result = times(result, parts)
    return result


def times(left: Polynomial, right: Polynomial) -> Polynomial:
    if len(left) * len(right) > _MOST_TERMS:
        raise TooLarge("a product of long sums")
    return add(expanded(a * b, merged((*u, *v))) for u, a in left.items() for v, b in right.items())
