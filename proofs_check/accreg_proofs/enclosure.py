"""Interval arithmetic with outward rounding, on a bounded range or on a whole tail x >= T."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cache, reduce
from math import ceil, floor
from typing import TypeAlias

import sympy
from mpmath import MPIntervalContext  # type: ignore[import-untyped]
from mpmath.ctx_iv import ivmpf  # type: ignore[import-untyped]
from mpmath.libmp import to_rational  # type: ignore[import-untyped]
from sympy import Add, Basic, Expr, Mul, Pow, Rational, Symbol

_HUGE = 1_000_000_000  # exp of more than this is taken as unbounded, which keeps a tower of powers cheap
_MOST_BITS = 100_000  # in the numerator or the denominator of a rational bound
_LARGEST_POWER = 1000  # beyond it a whole power goes through the logarithm
_GUARD_BITS = 8  # mpmath's exp, log and gamma may be off in the last bits
_BITS = 80
_PRECISIONS = (_BITS, 400, 4000)
EARLIEST_TAIL = 8  # log(x) / sqrt(x) falls from e^2 on

Interval: TypeAlias = ivmpf


class Unenclosed(ArithmeticError):
    """The term may be undefined somewhere in the range, or is not real arithmetic."""


@cache
def _context(bits: int) -> MPIntervalContext:
    """A context of our own, so that mpmath's process-wide precision is neither read nor changed."""
    context = MPIntervalContext()
    context.prec = bits
    return context


@dataclass(frozen=True)
class Growth:
    """A value in x^degree * factor. On a bounded range the degree is always 0."""

    degree: Fraction
    factor: Interval


Range = tuple[Symbol, Fraction, Fraction | None]  # a variable and its ends, of which None is infinity


class Encloser:
    """Encloses numbers, and terms in a variable that runs over a range."""

    def __init__(self, over: Range | None = None, *, bits: int = _BITS, small_logs: bool = False) -> None:
        """On a tail, log x is bounded below by log T, or with `small_logs` above by a multiple of sqrt x."""
        self._iv = _context(bits)
        error = self._iv.mpf(2) ** (_GUARD_BITS - bits)
        self._slack = self._iv.mpf([1 - error, 1 + error])
        self._small_logs = small_logs
        self._known: dict[Basic, Growth] = {}
        if over is not None:
            self._admit(*over)

    def _admit(self, variable: Symbol, low: Fraction, high: Fraction | None) -> None:
        if high is not None:
            self._known[variable] = self._flat(self._iv.mpf([self._number(low).a, self._number(high).b]))
        elif low >= EARLIEST_TAIL:
            self._known[variable] = Growth(Fraction(1), self._iv.mpf(1))
            self._log_of_start = self._log(self._number(low))
        else:
            raise ValueError(f"a tail starts at {EARLIEST_TAIL} or later")

    def factor(self, term: Basic) -> Interval:
        """An interval that holds the term up to a positive factor, which is 1 on a bounded range."""
        return self._growth(term).factor

    def _number(self, value: Fraction) -> Interval:
        return self._iv.mpf(value.numerator) / self._iv.mpf(value.denominator)

    def _flat(self, interval: Interval) -> Growth:
        return Growth(Fraction(0), interval)

    def _growth(self, term: Basic) -> Growth:
        if term not in self._known:
            self._known[term] = self._compute(term)
        return self._known[term]

    def _compute(self, term: Basic) -> Growth:
        if isinstance(term, Rational):
            return self._flat(self._number(Fraction(term.p, term.q)))
        if term in (sympy.E, sympy.pi):
            return self._flat(self._exp(self._iv.mpf(1)) if term == sympy.E else +self._iv.pi)
        if isinstance(term, Add):
            return self._sum([self._growth(part) for part in term.args])
        if isinstance(term, Mul):
            return self._mixed(term) if _exponential(term) else reduce(_times, map(self._growth, term.args))
        if isinstance(term, Pow) and isinstance(term.exp, Rational):
            base, exponent = self._growth(term.base), Fraction(term.exp.p, term.exp.q)
            return Growth(base.degree * exponent, self._power(base.factor, exponent))
        if isinstance(term, Pow | sympy.exp):
            return self._flat(self._exp(self._range(self._log_of(term))))
        if isinstance(term, sympy.log):
            return self._log_of(term.args[0])
        if isinstance(term, sympy.Max | sympy.Min | sympy.Abs | sympy.ceiling | sympy.floor | sympy.gamma):
            return self._flat(self._piecewise(term, [self._range(self._growth(part)) for part in term.args]))
        raise Unenclosed(str(term))

    def _piecewise(self, term: Basic, parts: list[Interval]) -> Interval:
        if isinstance(term, sympy.Max | sympy.Min):
            pick = max if isinstance(term, sympy.Max) else min
            return self._iv.mpf([pick(part.a for part in parts), pick(part.b for part in parts)])
        (part,) = parts
        if isinstance(term, sympy.Abs):
            return abs(part)
        if isinstance(term, sympy.gamma):
            if not (part.a > 0 and part.b < _HUGE):
                raise Unenclosed(str(term))
            return self._widened(self._iv.gamma(part))
        low, high = map(ceil if isinstance(term, sympy.ceiling) else floor, _ends(part))
        return self._iv.mpf([self._iv.mpf(low).a, self._iv.mpf(high).b])

    def _power_of_x(self, degree: Fraction) -> Interval:
        if degree == 0:
            return self._iv.mpf(1)
        at_start = self._exp(self._number(degree) * self._log_of_start)
        return self._iv.mpf([0, at_start.b] if degree < 0 else [at_start.a, "inf"])

    def _range(self, value: Growth) -> Interval:
        return value.factor * self._power_of_x(value.degree)

    def _sum(self, parts: list[Growth]) -> Growth:
        top = max(part.degree for part in parts)
        return Growth(
            top, sum((part.factor * self._power_of_x(part.degree - top) for part in parts), self._iv.mpf(0))
        )

    def _mixed(self, product: Mul) -> Growth:
        """Multiply the positive factors through their logarithms, so that x 2^-x is seen to be small."""
        logs, rest = [self._flat(self._iv.mpf(0))], self._flat(self._iv.mpf(1))
        for factor in product.args:
            try:
                logs.append(self._log_of(factor))
            except Unenclosed:
                rest = _times(rest, self._growth(factor))
        return _times(rest, self._flat(self._exp(self._range(self._sum(logs)))))

    def _power(self, base: Interval, exponent: Fraction) -> Interval:
        if exponent.denominator == 1 and abs(exponent) < _LARGEST_POWER:
            if exponent < 0 and 0 in base:
                raise Unenclosed("division by zero")
            return base ** int(exponent)
        if exponent > 0 and base.a == 0:  # the power rises from 0, and the upper end may be infinite
            top = self._power(self._iv.mpf([min(1, base.b), base.b]), exponent).b if base.b > 0 else 0
            return self._iv.mpf([0, top])
        return self._exp(self._number(exponent) * self._log(base))

    def _log_of(self, term: Expr) -> Growth:
        """The logarithm of a term, which is shown to be positive on the way."""
        if isinstance(term, sympy.exp):  # a Pow of E passes this test too, and its first argument is E
            return self._growth(term.exp)
        if isinstance(term, Pow) and not term.exp.is_Integer:
            return _times(self._growth(term.exp), self._log_of(term.base))
        value = self._growth(term)
        constant = self._flat(self._log(value.factor))
        if value.degree == 0:
            return constant
        if self._small_logs:
            root = Fraction(1, 2)
            log_x = Growth(root, self._log_of_start * self._power_of_x(-root))
        else:
            log_x = self._flat(self._iv.mpf([self._log_of_start.a, "inf"]))
        return self._sum([constant, _times(self._flat(self._number(value.degree)), log_x)])

    def _log(self, interval: Interval) -> Interval:
        if not interval.a > 0:
            raise Unenclosed("logarithm or root of what may not be positive")
        return self._widened(self._iv.log(interval))

    def _exp(self, interval: Interval) -> Interval:
        low = self._iv.exp(min(interval.a, self._iv.mpf(_HUGE))).a if interval.a > -_HUGE else 0
        high = self._iv.exp(max(interval.b, self._iv.mpf(-_HUGE))).b if interval.b < _HUGE else "inf"
        return self._widened(self._iv.mpf([low, high]))

    def _widened(self, interval: Interval) -> Interval:
        return interval * self._slack


def _times(left: Growth, right: Growth) -> Growth:
    return Growth(left.degree + right.degree, left.factor * right.factor)


def _exponential(product: Mul) -> bool:
    powers = [factor for factor in product.args if isinstance(factor, Pow | sympy.exp)]
    return any(power.exp.free_symbols for power in powers)


def _ends(interval: Interval) -> tuple[Fraction, Fraction]:
    limit = interval.ctx.mpf(2) ** _MOST_BITS
    if not all(end == 0 or 1 / limit < abs(end) < limit for end in (interval.a, interval.b)):
        raise Unenclosed("a number out of range")
    low, high = (Fraction(*map(int, to_rational(end))) for end in interval._mpi_)
    return low, high


@cache
def bounds(number: Expr, bits: int = 56) -> tuple[Fraction, Fraction]:
    """Rational bounds on a term without variables."""
    return _ends(Encloser(bits=bits).factor(number))


def sign(number: Expr) -> int | None:
    """The sign of a term without variables, or None if it cannot be told from zero."""
    if isinstance(number, Rational):
        return (number.p > 0) - (number.p < 0)
    for bits in _PRECISIONS:
        try:
            interval = Encloser(bits=bits).factor(number)
        except Unenclosed:
            continue
        if interval.a > 0:
            return 1
        if interval.b < 0:
            return -1
        if interval.a == interval.b == 0:
            return 0
    return None
