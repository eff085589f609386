"""The normal form of a real term: a sum of monomials with rational coefficients.

A monomial is a product of powers of distinct bases, with any real exponents. The normal form equals the term
wherever the term is defined. A power of a product is split only when each factor is known to be nonnegative.
"""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from math import floor, gcd, lcm

import sympy
from sympy import Add, Basic, Expr, Integer, Mul, Pow, Rational, S

from accreg_proofs.syntax import sort_of
from accreg_spec.language.terms import Total, inner, norm

_LARGEST_EXPANSION = 12
_LARGEST_WHOLE_POWER = 10_000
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
Monomial = tuple[tuple[Base, Expr], ...]
Polynomial = dict[Monomial, Fraction]
SignOracle = Callable[[Expr, bool], bool]  # is this term nonnegative, or with True positive?


def declared_sign(term: Expr, strictly: bool) -> bool:
    return bool(term.is_positive if strictly else term.is_nonnegative)


@lru_cache(maxsize=1 << 16)
def _tidy(exponent: Expr) -> Expr:
    if exponent.is_Atom:
        return exponent
    divides = any(power.exp.is_negative for power in exponent.atoms(Pow))
    return sympy.cancel(exponent) if divides else sympy.expand(exponent)


@lru_cache(maxsize=1 << 16)
def _whole_part(exponent: Expr) -> int:
    """An integer that grows by n when the exponent does, so that 2^(q+1) and 2 * 2^q become alike."""
    top, bottom = exponent.as_numer_denom()
    leading = bottom.as_ordered_terms()[0]
    scale, pattern = leading.as_coeff_Mul()
    share = top.as_coefficients_dict().get(pattern, S.Zero) / scale
    return floor(Fraction(share.p, share.q)) if isinstance(share, Rational) else 0


@lru_cache(maxsize=1 << 14)
def _factored(term: Expr) -> Expr:
    rational = all(
        part.is_Atom or isinstance(part, Add | Mul) or _whole_power(part)
        for part in sympy.preorder_traversal(term)
    )
    return sympy.factor(term) if rational and len(term.free_symbols) <= 2 else term


def _whole_power(term: Basic) -> bool:
    return isinstance(term, Pow) and isinstance(term.exp, Integer) and abs(term.exp.p) <= _LARGEST_EXPANSION


def add(parts: Iterable[Polynomial]) -> Polynomial:
    result: Polynomial = {}
    for part in parts:
        for monomial, coefficient in part.items():
            result[monomial] = result.get(monomial, 0) + coefficient
    return {monomial: coefficient for monomial, coefficient in result.items() if coefficient}


def scaled(polynomial: Polynomial, factor: Fraction | int) -> Polynomial:
    return {monomial: factor * coefficient for monomial, coefficient in polynomial.items() if factor}


def content(coefficients: Iterable[Fraction]) -> Fraction:
    """The positive number that leaves coprime integers when divided out."""
    found = list(coefficients)
    return Fraction(gcd(*(each.numerator for each in found)), lcm(*(each.denominator for each in found)))


def _merge(into: Powers, powers: Iterable[tuple[Base, Expr]], times: Expr = S.One) -> Powers:
    for base, exponent in powers:
        into[base] = _tidy(into.get(base, S.Zero) + exponent * times)
    return into


class Normaliser:
    def __init__(self, signs: SignOracle = declared_sign) -> None:
        self.signs = signs
        self._bases: dict[Hashable, Base] = {}
        self._polynomials: dict[Expr, Polynomial] = {}

    def polynomial(self, term: Expr) -> Polynomial:
        if term not in self._polynomials:
            self._polynomials[term] = self._expand(term)
        return self._polynomials[term]

    def _expand(self, term: Expr) -> Polynomial:
        if isinstance(term, Add):
            return add(map(self.polynomial, term.args))
        if isinstance(term, inner):
            left, right = map(self.combination, term.args)
            return add(
                self.times(self.times(a, b), {((self._inner(u, v), S.One),): Fraction(1)})
                for u, a in left.items()
                for v, b in right.items()
            )
        if isinstance(term, sympy.log):
            coefficient, powers = self.product(term.args[0])
            if coefficient > 0 and all(self.is_above_zero(base, True) for base in powers):
                return self.logarithm(coefficient, powers)
            return {((self.log_base(self._compound(term.args[0])), S.One),): Fraction(1)}
        return self.settle(*self._split(term))

    def product(self, term: Expr) -> tuple[Fraction, Powers]:
        """The term as a rational times powers, with its sums left unexpanded."""
        coefficient, powers = self._split(term)
        return coefficient, {base: exponent for base, exponent in powers.items() if exponent != 0}

    def _split(self, term: Expr, factorise: bool = True) -> tuple[Fraction, Powers]:
        if isinstance(term, Rational):
            return Fraction(term.p, term.q), {}
        if isinstance(term, Mul):
            coefficient, powers = Fraction(1), Powers()
            for factor in term.args:
                number, more = self._split(factor, factorise)
                coefficient, powers = coefficient * number, _merge(powers, more.items())
            return coefficient, powers
        if isinstance(term, Pow | sympy.exp):
            return self._power(term.base, term.exp)
        if isinstance(term, Add | inner | sympy.log):
            return self._split_sum(term, factorise)
        if isinstance(term, norm):
            return self._norm(term)
        return Fraction(1), {self.atom(term): S.One}

    def _split_sum(self, term: Expr, factorise: bool) -> tuple[Fraction, Powers]:
        if factorise and isinstance(factors := _factored(term), Mul | Pow):
            coefficient, powers = self._split(factors, factorise=False)
            if all(self.is_above_zero(base, False) for base in powers):
                return coefficient, powers
        parts = self.polynomial(term)
        if len(parts) <= 1:
            return next(((number, dict(monomial)) for monomial, number in parts.items()), (Fraction(0), {}))
        common = content(parts.values())
        if not self.signs(term, False) and self.signs(-term, False):
            common = -common
        return common, {self._compound(term / Rational(common), scaled(parts, 1 / common)): S.One}

    def _power(self, base: Expr, exponent: Expr) -> tuple[Fraction, Powers]:
        coefficient, powers = self.product(base)
        if isinstance(exponent, Integer) and (coefficient or exponent.p > 0):
            if abs(exponent.p) <= _LARGEST_WHOLE_POWER:
                return coefficient**exponent.p, _merge({}, powers.items(), exponent)
            raise TooLarge(f"the exponent {exponent}")
        if coefficient > 0 and all(self.is_above_zero(each, False) for each in powers):
            return Fraction(1), _merge({}, [*self._primes(coefficient).items(), *powers.items()], exponent)
        return Fraction(1), {self._compound(base): _tidy(exponent)}

    def _primes(self, number: Fraction) -> Powers:
        found = (
            sympy.factorrat(Rational(number), limit=1000) if max(number.as_integer_ratio()) < 10**60 else None
        )
        pairs = found.items() if found is not None else [(number.numerator, 1), (number.denominator, -1)]
        return {self.atom(Integer(factor)): Integer(count) for factor, count in pairs if factor != 1}

    def is_above_zero(self, base: Base, strictly: bool) -> bool:
        return self.signs(base.term, strictly)

    def settle(self, coefficient: Fraction, powers: Powers) -> Polynomial:
        """Expand the whole powers of sums, and move the whole powers of integers into the coefficient."""
        kept, sums = [], []
        for base, exponent in sorted(powers.items(), key=lambda power: power[0].number):
            if isinstance(base.term, Integer) and base.parts is None:
                whole = _whole_part(exponent)
                if abs(whole) <= _LARGEST_WHOLE_POWER:
                    coefficient, exponent = (
                        coefficient * Fraction(base.term.p) ** whole,
                        _tidy(exponent - whole),
                    )
            if (
                base.parts is not None
                and isinstance(exponent, Integer)
                and 0 < exponent.p <= _LARGEST_EXPANSION
            ):
                sums += [base.parts] * exponent.p
            elif exponent != 0:
                kept.append((base, exponent))
        result = {tuple(kept): coefficient} if coefficient else {}
        for parts in sums:
            result = self.times(result, parts)
        return result

    def times(self, left: Polynomial, right: Polynomial) -> Polynomial:
        if len(left) * len(right) > _MOST_TERMS:
            raise TooLarge("a product of long sums")
        return add(self.settle(a * b, _merge(dict(u), v)) for u, a in left.items() for v, b in right.items())

    def cleared(self, polynomial: Polynomial) -> Polynomial:
        """The polynomial times the positive sums that it divides by."""
        lift: Powers = {}
        for base, exponent in (power for monomial in polynomial for power in monomial):
            if (
                base.parts
                and isinstance(exponent, Integer)
                and -3 <= exponent.p < 0
                and self.is_above_zero(base, True)
            ):
                lift[base] = Integer(max(-exponent.p, int(lift.get(base, 0))))
        if not 0 < len(lift) <= 2:
            return polynomial
        return add(
            self.settle(number, _merge(dict(monomial), lift.items()))
            for monomial, number in polynomial.items()
        )

    def logarithm(self, coefficient: Fraction, powers: Powers) -> Polynomial:
        """The logarithm of a product. It means something only where that product is positive."""
        return add(
            self.times(
                self.polynomial(exponent),
                {() if base.term == S.Exp1 else ((self.log_base(base), S.One),): Fraction(1)},
            )
            for base, exponent in (*self._primes(coefficient).items(), *powers.items())
        )

    def log_base(self, base: Base) -> Base:
        return self._intern(("log", base), sympy.log(base.term, evaluate=False))

    def _intern(self, key: Hashable, term: Expr, parts: Polynomial | None = None) -> Base:
        return self._bases.setdefault(key, Base(len(self._bases), term, parts))

    def _compound(self, term: Expr, parts: Polynomial | None = None) -> Base:
        parts = self.polynomial(term) if parts is None else parts
        return self._intern(frozenset(parts.items()), term, parts)

    def atom(self, term: Expr) -> Base:
        """Terms with the same function and equal normal arguments share one base."""
        if isinstance(term, Total):
            return self._intern(
                (Total, self._summand(term), term.args[1], *map(self._key, term.limits)), term
            )
        if not term.args:
            return self._intern(term, term)
        keys = tuple(map(self._key, term.args))
        return self._intern(
            (term.func, frozenset(keys) if isinstance(term, sympy.Max | sympy.Min) else keys), term
        )

    def _summand(self, term: Total) -> Hashable:
        """What is known here need not hold for every index, so a summand is only multiplied out."""
        return _tidy_summand(term.args[0])

    def _key(self, term: Expr) -> Hashable:
        if sort_of(term) == "number":
            return frozenset(self.polynomial(term).items())
        if sort_of(term) == "objective":
            return self.atom(term)
        return frozenset((u, frozenset(weight.items())) for u, weight in self.combination(term).items())

    def combination(self, vector: Expr) -> dict[Base, Polynomial]:
        """A vector as a linear combination of opaque vectors."""
        weights: dict[Base, Polynomial] = {}
        for atom, weight in _weights(vector):
            base = self.atom(atom)
            weights[base] = add([weights.get(base, {}), self.polynomial(weight)])
        return {base: weight for base, weight in weights.items() if weight}

    def _inner(self, u: Base, v: Base) -> Base:
        first, second = sorted((u, v), key=lambda base: base.number)
        return self._intern((inner, first, second), inner(first.term, second.term))

    def _norm(self, term: norm) -> tuple[Fraction, Powers]:
        """Take a rational factor and the sign out of the norm."""
        weights = self.combination(term.args[0])
        if not weights:
            return Fraction(0), {}
        common = content(number for weight in weights.values() for number in weight.values())
        both = [term.args[0] / Rational(common), -term.args[0] / Rational(common)]
        return common, {self._intern((norm, frozenset(map(self._key, both))), norm(both[0])): S.One}


@lru_cache(maxsize=1 << 12)
def _tidy_summand(term: Expr) -> Expr:
    return sympy.expand(term)


@lru_cache(maxsize=1 << 14)
def _weights(vector: Expr) -> tuple[tuple[Expr, Expr], ...]:
    if vector == 0:
        return ()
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
