"""Interval arithmetic with outward rounding, on a bounded range or on a whole tail x >= T."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cache, reduce

import sympy
from mpmath import MPIntervalContext  # type: ignore[import-untyped]
from mpmath.ctx_iv import ivmpf  # type: ignore[import-untyped]
from mpmath.libmp import to_rational  # type: ignore[import-untyped]
from sympy import Add, Basic, Expr, Mul, Pow, Rational, Symbol

_HUGE = 10**9  # exp of more than this is taken as unbounded, which keeps a tower of powers cheap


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
    factor: ivmpf


class Encloser:
    """Encloses terms while `variable` runs over [low, high], where a `high` of None is infinity."""

    def __init__(
        self,
        variable: Symbol | None = None,
        low: Fraction = Fraction(0),
        high: Fraction | None = Fraction(0),
        *,
        bits: int = 80,
        small_logs: bool = False,
    ) -> None:
        """On a tail, log x is bounded below by log T, or with `small_logs` above by a multiple of sqrt x."""
        if high is None and low < 8:
            raise ValueError("a tail starts at 8 or later, where log(x) / sqrt(x) falls")
        self._iv = _context(bits)
        self._slack = 1 + self._iv.mpf([-1, 1]) / 2 ** (
            bits - 8
        )  # mpmath's exp and log may be off in the last bits
        self._start = self._number(low)
        self._small_logs = small_logs
        self._known: dict[Basic, Growth] = {}
        if variable is not None and high is None:
            self._known[variable] = Growth(Fraction(1), self._iv.mpf(1))
        elif variable is not None and high is not None:
            self._known[variable] = self._flat(self._iv.mpf([self._start.a, self._number(high).b]))

    def factor(self, term: Basic) -> ivmpf:
        """An interval that holds the term up to a positive factor, which is 1 on a bounded range."""
        return self._growth(term).factor

    def _number(self, value: Fraction) -> ivmpf:
        return self._iv.mpf(value.numerator) / self._iv.mpf(value.denominator)

    def _flat(self, interval: ivmpf) -> Growth:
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
            return (
                reduce(self._times, map(self._growth, term.args))
                if not _exponential(term)
                else self._mixed(term)
            )
        if isinstance(term, Pow) and isinstance(term.exp, Rational):
            return self._root(self._growth(term.base), Fraction(term.exp.p, term.exp.q))
        if isinstance(term, Pow | sympy.exp):
            return self._flat(self._exp(self._range(self._log_of(term))))
        if isinstance(term, sympy.log):
            return self._log_of(term.args[0])
        if isinstance(term, sympy.Max | sympy.Min | sympy.Abs | sympy.ceiling | sympy.floor | sympy.gamma):
            return self._flat(self._piecewise(term, [self._range(self._growth(part)) for part in term.args]))
        raise Unenclosed(str(term))

    def _piecewise(self, term: Basic, parts: list[ivmpf]) -> ivmpf:
        if isinstance(term, sympy.Max | sympy.Min):
            pick = max if isinstance(term, sympy.Max) else min
            return self._iv.mpf([pick(part.a for part in parts), pick(part.b for part in parts)])
        if isinstance(term, sympy.Abs):
            return abs(parts[0])
        if not abs(parts[0]).b < (_HUGE if isinstance(term, sympy.gamma) else self._iv.mpf(2) ** 100_000):
            raise Unenclosed(str(term))
        if isinstance(term, sympy.gamma):
            if not parts[0].a > 0:
                raise Unenclosed(str(term))
            return self._iv.gamma(parts[0]) * self._slack
        whole = [-(-end // 1) if isinstance(term, sympy.ceiling) else end // 1 for end in ends(parts[0])]
        return self._iv.mpf([self._iv.mpf(whole[0]).a, self._iv.mpf(whole[1]).b])

    def _power_of_x(self, degree: Fraction) -> ivmpf:
        if degree == 0:
            return self._iv.mpf(1)
        at_start = self._exp(self._number(degree) * self._log(self._start))
        return self._iv.mpf([0, at_start.b] if degree < 0 else [at_start.a, "inf"])

    def _range(self, value: Growth) -> ivmpf:
        return value.factor * self._power_of_x(value.degree)

    def _sum(self, parts: list[Growth]) -> Growth:
        top = max(part.degree for part in parts)
        return Growth(
            top, sum((part.factor * self._power_of_x(part.degree - top) for part in parts), self._iv.mpf(0))
        )

    def _times(self, left: Growth, right: Growth) -> Growth:
        return Growth(left.degree + right.degree, left.factor * right.factor)

    def _mixed(self, product: Mul) -> Growth:
        """Multiply the positive factors through their logarithms, so that x 2^-x is seen to be small."""
        logs, rest = [self._flat(self._iv.mpf(0))], self._flat(self._iv.mpf(1))
        for factor in product.args:
            try:
                logs.append(self._log_of(factor))
            except Unenclosed:
                rest = self._times(rest, self._growth(factor))
        return self._times(rest, self._flat(self._exp(self._range(self._sum(logs)))))

    def _root(self, base: Growth, exponent: Fraction) -> Growth:
        if exponent.denominator == 1 and abs(exponent) < 1000:
            if exponent < 0 and 0 in base.factor:
                raise Unenclosed("division by zero")
            return Growth(base.degree * exponent, base.factor ** int(exponent))
        if exponent > 0 and base.factor.a == 0 and base.factor.b > 0:
            top = self._exp(
                self._number(exponent) * self._log(self._iv.mpf([min(1, base.factor.b), base.factor.b]))
            )
            return Growth(base.degree * exponent, self._iv.mpf([0, top.b]))
        return Growth(base.degree * exponent, self._exp(self._number(exponent) * self._log(base.factor)))

    def _log_of(self, term: Expr) -> Growth:
        """The logarithm of a term, which is shown to be positive on the way."""
        if isinstance(term, sympy.exp):  # a Pow of E passes this test too, and its first argument is E
            return self._growth(term.exp)
        if isinstance(term, Pow) and not term.exp.is_Integer:
            return self._times(self._growth(term.exp), self._log_of(term.base))
        value = self._growth(term)
        constant = self._flat(self._log(value.factor))
        if value.degree == 0:
            return constant
        at_start = self._log(self._start)
        log_x = self._flat(self._iv.mpf([at_start.a, "inf"]))
        if self._small_logs:
            log_x = Growth(
                Fraction(1, 2), self._iv.mpf([0, (at_start * self._power_of_x(Fraction(-1, 2))).b])
            )
        return self._sum([constant, self._times(self._flat(self._number(value.degree)), log_x)])

    def _log(self, interval: ivmpf) -> ivmpf:
        if not interval.a > 0:
            raise Unenclosed("logarithm or root of what may not be positive")
        return self._iv.log(interval) * self._slack

    def _exp(self, interval: ivmpf) -> ivmpf:
        low = self._iv.exp(min(interval.a, self._iv.mpf(_HUGE))).a if interval.a > -_HUGE else 0
        high = self._iv.exp(max(interval.b, self._iv.mpf(-_HUGE))).b if interval.b < _HUGE else "inf"
        return self._iv.mpf([low, high]) * self._slack


def _exponential(product: Mul) -> bool:
    powers = [factor for factor in product.args if isinstance(factor, Pow | sympy.exp)]
    return any(power.exp.free_symbols for power in powers)


def ends(interval: ivmpf) -> tuple[Fraction, Fraction]:
    if not all(
        end == 0 or interval.ctx.mpf(2) ** -100_000 < abs(end) < interval.ctx.mpf(2) ** 100_000
        for end in (interval.a, interval.b)
    ):
        raise Unenclosed("a number out of range")
    low, high = (Fraction(*map(int, to_rational(end))) for end in interval._mpi_)
    return low, high


@cache
def bounds(number: Expr, bits: int = 56) -> tuple[Fraction, Fraction]:
    """Rational bounds on a term without variables."""
    return ends(Encloser(bits=bits).factor(number))


def sign(number: Expr) -> int | None:
    """The sign of a term without variables, or None if it cannot be told from zero."""
    if isinstance(number, Rational):
        return (number.p > 0) - (number.p < 0)
    for bits in (80, 400, 4000):
        try:
            interval = Encloser(bits=bits).factor(number)
        except Unenclosed:
            continue
        if interval.a > 0 or interval.b < 0 or interval.a == interval.b == 0:
            return bool(interval.a > 0) - bool(interval.b < 0)
    return None
