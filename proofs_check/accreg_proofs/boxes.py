"""What enclosures show about a formula on one range of its variable."""

from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from functools import lru_cache
from math import floor

import sympy
from sympy import Add, And, Basic, Eq, Expr, Ge, Gt, Implies, Ne, Not, Or, Rational, Symbol
from sympy.core.relational import Relational
from sympy.logic.boolalg import BooleanAtom

from accreg_proofs.enclosure import EARLIEST_TAIL, Encloser, Interval, Unenclosed
from accreg_proofs.exact import compare
from accreg_proofs.exponents import LARGEST_TRIED
from accreg_spec.language.terms import substitute

_KINKS = (sympy.Max, sympy.Min, sympy.Abs, sympy.ceiling, sympy.floor, sympy.sign, sympy.gamma)


class Box:
    """The range low <= x <= high, where a `high` of None is infinity."""

    def __init__(self, x: Symbol, low: Fraction, high: Fraction | None) -> None:
        self.x, self.low, self.high = x, low, high
        self._enclosers = [Encloser((x, low, high))] if high is not None else []
        if high is None and low >= EARLIEST_TAIL:
            self._enclosers = [Encloser((x, low, None), small_logs=small) for small in (True, False)]

    def halves(self) -> list["Box"]:
        """Two boxes that cover this one, the upper first."""
        middle = (
            max(Fraction(EARLIEST_TAIL), 4 * self.low) if self.high is None else (self.low + self.high) / 2
        )
        left, right = (
            (Fraction(floor(middle)), Fraction(floor(middle) + 1)) if self.x.is_integer else (middle, middle)
        )
        return [Box(self.x, right, self.high), Box(self.x, self.low, left)]

    def shows(self, formula: Basic, truth: bool) -> bool:
        """Whether the formula has this truth value throughout, wherever it is defined."""
        if isinstance(formula, BooleanAtom):
            return bool(formula) == truth
        if isinstance(formula, Not):
            return self.shows(formula.args[0], not truth)
        if isinstance(formula, And | Or | Implies):
            wanted = [not truth, truth] if isinstance(formula, Implies) else [truth] * len(formula.args)
            return (all if isinstance(formula, And) == truth else any)(map(self.shows, formula.args, wanted))
        assert isinstance(formula, Relational)
        relation = formula if truth else formula.negated
        if self.low == self.high:
            return self._at(relation, self.low)
        if isinstance(relation, Eq):
            return False
        if isinstance(relation, Ne):
            difference = relation.lhs - relation.rhs
            return self._above(difference, True) or self._above(-difference, True)
        difference, strictly = relation.gts - relation.lts, relation.rel_op in ("<", ">")
        return self._above(difference, strictly) or self._monotone(difference, strictly)

    def _at(self, relation: Relational, point: Fraction) -> bool:
        in_exponent = any(power.exp.has(self.x) for power in relation.atoms(sympy.Pow))
        if in_exponent and max(abs(point.numerator), point.denominator) > LARGEST_TRIED:
            return False
        try:
            return compare(substitute(relation, {self.x: Rational(point)})) is True
        except ValueError:  # sympy refuses a maximum of what is undefined here
            return False

    def _enclosures(self, term: Expr) -> Iterator[Interval]:
        """Intervals that hold the term up to a positive factor. There are none if it may be undefined."""
        for encloser in self._enclosers:
            with suppress(Unenclosed):
                yield encloser.factor(term)

    def _above(self, term: Expr, strictly: bool) -> bool:
        intervals = (each for candidate in self._rescaled(term) for each in self._enclosures(candidate))
        return any(each.a > 0 if strictly else each.a >= 0 for each in intervals)

    def _rescaled(self, term: Expr) -> list[Expr]:
        """On a tail, a sum is best seen relative to its dominant term, whichever that is."""
        if self.high is not None or not isinstance(term, Add):
            return [term]
        return [term, *(Add(*(part / unit for part in term.args)) for unit in term.args if unit.is_positive)]

    def _monotone(self, term: Expr, strictly: bool, depth: int = 2) -> bool:
        """The term is above zero at one end and grows from there. This settles a bound that is attained."""
        if depth == 0 or term.has(*_KINKS) or next(self._enclosures(term), None) is None:
            return False
        slope = _slope(term, self.x)
        for end, growth in ((self.low, slope), (self.high, -slope)):
            if end is not None and (self._above(growth, False) or self._monotone(growth, False, depth - 1)):
                return self._at((Gt if strictly else Ge)(term, 0, evaluate=False), end)
        return False


@lru_cache(maxsize=256)
def _slope(term: Expr, x: Symbol) -> Expr:
    return term.diff(x)
