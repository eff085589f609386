"""The normal form of a real term: a polynomial that equals it wherever it is defined.

A power of a product is split only when each factor is known to be nonnegative.
"""

from collections.abc import Callable, Hashable
from fractions import Fraction
from functools import lru_cache

import sympy
from sympy import Add, Basic, Expr, Integer, Mul, Pow, Rational, S

from accreg_proofs.exponents import LARGEST_WHOLE_POWER, is_small_natural, tidy
from accreg_proofs.polynomials import (
    Base,
    Polynomial,
    Powers,
    Product,
    TooLarge,
    add,
    content,
    divided,
    expanded,
    merged,
    single,
    times,
)
from accreg_proofs.syntax import sort_of
from accreg_spec.language.terms import Total, inner, norm

_MOST_FACTORED_VARIABLES = 2
_MOST_FACTORED_BITS = 200
_LARGEST_TRIAL_DIVISOR = 1000
_CLEARED_EXPONENTS = (-1, -2, -3)
_MOST_CLEARED_SUMS = 2

SignOracle = Callable[[Expr, bool], bool]  # is this term nonnegative, or with True positive?


def declared_sign(term: Expr, strictly: bool) -> bool:
    return bool(term.is_positive if strictly else term.is_nonnegative)


class Normaliser:
    def __init__(self, signs: SignOracle = declared_sign) -> None:
        self._signs = signs
        self._bases: dict[Hashable, Base] = {}
        self._polynomials: dict[Expr, Polynomial] = {}

    def is_positive(self, base: Base) -> bool:
        return self._signs(base.term, True)

    def is_nonnegative(self, base: Base) -> bool:
        return self._signs(base.term, False)

    def polynomial(self, term: Expr) -> Polynomial:
        if term not in self._polynomials:
            self._polynomials[term] = self._expand(term)
        return self._polynomials[term]

    def _expand(self, term: Expr) -> Polynomial:
        if isinstance(term, Add):
            return add(map(self.polynomial, term.args))
        if isinstance(term, inner):
            left, right = map(self._combination, term.args)
            return add(
                times(times(a, b), single(self._inner(u, v)))
                for u, a in left.items()
                for v, b in right.items()
            )
        if isinstance(term, sympy.log):
            coefficient, powers = self.product(term.args[0])
            if coefficient > 0 and all(map(self.is_positive, powers)):
                return self.logarithm(coefficient, powers)
            return single(self._log(self._compound(term.args[0])))
        return expanded(*self.product(term))

    def product(self, term: Expr) -> Product:
        """The term as a rational times powers, with its sums left unexpanded."""
        coefficient, powers = self._split(term, self._factored_sum)
        return coefficient, {base: exponent for base, exponent in powers.items() if exponent != 0}

    def _split(self, term: Expr, split_sum: Callable[[Expr], Product]) -> Product:
        if isinstance(term, Rational):
            return Fraction(term.p, term.q), {}
        if isinstance(term, Mul):
            coefficient, powers = Fraction(1), Powers()
            for factor in term.args:
                number, more = self._split(factor, split_sum)
                coefficient, powers = coefficient * number, merged((*powers.items(), *more.items()))
            return coefficient, powers
        if isinstance(term, Pow | sympy.exp):
            return self._power(term.base, term.exp)
        if isinstance(term, Add | inner | sympy.log):
            return split_sum(term)
        if isinstance(term, norm):
            return self._norm(term.args[0])
        return Fraction(1), {self.atom(term): S.One}

    def _factored_sum(self, term: Expr) -> Product:
        """The sum in factors if each is nonnegative, and otherwise whole."""
        if isinstance(factors := _factored(term), Mul | Pow):
            coefficient, powers = self._split(factors, self._whole_sum)
            if all(map(self.is_nonnegative, powers)):
                return coefficient, powers
        return self._whole_sum(term)

    def _whole_sum(self, term: Expr) -> Product:
        parts = self.polynomial(term)
        if len(parts) <= 1:
            return next(((number, dict(monomial)) for monomial, number in parts.items()), (Fraction(0), {}))
        common = content(parts.values())
        if not self._signs(term, False) and self._signs(-term, False):
            common = -common
        return common, {self._compound(term / Rational(common), divided(parts, common)): S.One}

    def _power(self, base: Expr, exponent: Expr) -> Product:
        coefficient, powers = self.product(base)
        if isinstance(exponent, Integer) and (coefficient or exponent.is_positive):
            if abs(exponent.p) > LARGEST_WHOLE_POWER:
                raise TooLarge(f"the exponent {exponent}")
            return coefficient**exponent.p, merged(powers.items(), exponent)
        if coefficient > 0 and all(map(self.is_nonnegative, powers)):
            return Fraction(1), merged((*self._primes(coefficient).items(), *powers.items()), exponent)
        return Fraction(1), {self._compound(base): tidy(exponent)}

    def _primes(self, number: Fraction) -> Powers:
        if max(number.as_integer_ratio()).bit_length() < _MOST_FACTORED_BITS:
            counts = sympy.factorrat(Rational(number), limit=_LARGEST_TRIAL_DIVISOR)
        else:
            counts = {number.numerator: 1, number.denominator: -1}
        return {self.atom(Integer(factor)): Integer(count) for factor, count in counts.items() if factor != 1}

    def cleared(self, polynomial: Polynomial) -> Polynomial:
        """The polynomial times the positive sums that it divides by."""
        lift: Powers = {}
        for base, exponent in (power for monomial in polynomial for power in monomial):
            if base.parts and exponent in _CLEARED_EXPONENTS and self.is_positive(base):
                lift[base] = max(-exponent, lift.get(base, S.Zero), key=int)
        if not lift or len(lift) > _MOST_CLEARED_SUMS:
            return polynomial
        return add(
            expanded(number, merged((*monomial, *lift.items()))) for monomial, number in polynomial.items()
        )

    def logarithm(self, coefficient: Fraction, powers: Powers) -> Polynomial:
        """The logarithm of a product. It means something only where that product is positive."""
        return add(
            self.polynomial(exponent)
            if base.term == S.Exp1
            else times(self.polynomial(exponent), single(self._log(base)))
            for base, exponent in (*self._primes(coefficient).items(), *powers.items())
        )

    def _log(self, base: Base) -> Base:
        return self._intern(("log", base), sympy.log(base.term, evaluate=False))

    def _intern(self, key: Hashable, term: Expr, parts: Polynomial | None = None) -> Base:
        return self._bases.setdefault(key, Base(len(self._bases), term, parts))

    def _compound(self, term: Expr, parts: Polynomial | None = None) -> Base:
        parts = self.polynomial(term) if parts is None else parts
        return self._intern(frozenset(parts.items()), term, parts)

    def atom(self, term: Expr) -> Base:
        """Terms with the same function and equal normal arguments share one base."""
        if isinstance(term, Total):
            # What is known here need not hold for every index, so a summand is only multiplied out.
            summand, index, *limits = term.args
            return self._intern((Total, _multiplied_out(summand), index, *map(self._key, limits)), term)
        if not term.args:
            return self._intern(term, term)
        keys = tuple(map(self._key, term.args))
        return self._intern(
            (term.func, frozenset(keys) if isinstance(term, sympy.Max | sympy.Min) else keys), term
        )

    def _key(self, term: Expr) -> Hashable:
        if sort_of(term) == "number":
            return frozenset(self.polynomial(term).items())
        if sort_of(term) == "objective":
            return self.atom(term)
        return frozenset((u, frozenset(weight.items())) for u, weight in self._combination(term).items())

    def _combination(self, vector: Expr) -> dict[Base, Polynomial]:
        """A vector as a linear combination of opaque vectors."""
        weights: dict[Base, Polynomial] = {}
        for atom, weight in _weights(vector):
            base = self.atom(atom)
            weights[base] = add([weights.get(base, {}), self.polynomial(weight)])
        return {base: weight for base, weight in weights.items() if weight}

    def _inner(self, u: Base, v: Base) -> Base:
        first, second = sorted((u, v), key=lambda base: base.number)
        return self._intern((inner, first, second), inner(first.term, second.term))

    def _norm(self, vector: Expr) -> Product:
        """Take a rational factor and the sign out of the norm."""
        weights = self._combination(vector)
        if not weights:
            return Fraction(0), {}
        common = content(number for weight in weights.values() for number in weight.values())
        unit, opposite = vector / Rational(common), -vector / Rational(common)
        return common, {self._intern((norm, frozenset(map(self._key, (unit, opposite)))), norm(unit)): S.One}


@lru_cache(maxsize=1 << 12)
def _multiplied_out(term: Expr) -> Expr:
    return sympy.expand(term)


@lru_cache(maxsize=1 << 14)
def _factored(term: Expr) -> Expr:
    cheap = len(term.free_symbols) <= _MOST_FACTORED_VARIABLES and _is_rational_function(term)
    return sympy.factor(term) if cheap else term


def _is_rational_function(term: Basic) -> bool:
    if isinstance(term, Pow):
        return (
            isinstance(term.exp, Integer)
            and is_small_natural(abs(term.exp))
            and _is_rational_function(term.base)
        )
    return term.is_Atom or (isinstance(term, Add | Mul) and all(map(_is_rational_function, term.args)))


@lru_cache(maxsize=1 << 14)
def _weights(vector: Expr) -> tuple[tuple[Expr, Expr], ...]:
    if isinstance(vector, Mul):
        (direction,) = (factor for factor in vector.args if sort_of(factor) == "vector")
        scalar = Mul(*(factor for factor in vector.args if factor is not direction))
        return tuple((atom, _factored(scalar * share)) for atom, share in _weights(direction))
    if not isinstance(vector, Add):
        return ((vector, S.One),)
    summed: dict[Expr, Expr] = {}
    for part in vector.args:
        for atom, weight in _weights(part):
            summed[atom] = summed.get(atom, S.Zero) + weight
    return tuple((atom, _factored(weight)) for atom, weight in summed.items())
