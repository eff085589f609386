"""Proves a goal in one variable on its whole range: by bisection, and by one enclosure of the tail."""

from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache
from math import ceil, floor

import sympy
from sympy import Add, And, Basic, Dummy, Eq, Expr, Ge, Gt, Implies, Ne, Not, Or, Rational, Symbol, true
from sympy.core.relational import Relational
from sympy.logic.boolalg import Boolean, BooleanAtom

from accreg_proofs.enclosure import Encloser, Unenclosed
from accreg_proofs.exact import compare
from accreg_proofs.syntax import sort_of
from accreg_spec.language.terms import Total, big_o, sequences, substitute, variables

_BOXES = 300
_LONGEST = 10**9  # no tail starts later than this, and no box is narrower than its reciprocal
_LARGEST_EXPONENT = 1000
_KINKS = (sympy.Max, sympy.Min, sympy.Abs, sympy.ceiling, sympy.floor, sympy.sign, sympy.gamma)


def proves(premises: Sequence[Boolean], goal: Boolean) -> bool:
    if len(variables(goal)) != 1:
        return False
    (x,) = variables(goal)
    if sort_of(x) != "number" or sequences(goal) or goal.has(Total, big_o):
        return False
    relevant = [premise for premise in premises if variables(premise) == {x}]
    low, high = _range(x, relevant)
    if low is None:  # the part below zero is a range like any other for -x
        t = Dummy("t", **({"integer": True} if x.is_integer else {"real": True}), nonnegative=True)
        return not x.is_nonnegative and all(_moved(relevant, goal, x, sign * t) for sign in (1, -1))
    if (
        low == 0 and not x.is_integer and (x.is_positive or Gt(x, 0, evaluate=False) in relevant)
    ):  # near zero, a tail in 1 / x
        t = Dummy("t", positive=True)
        return _covered(x, relevant, goal, low, high) or all(
            _covered(
                t,
                [substitute(each, {x: new}) for each in relevant],
                substitute(goal, {x: new}),
                Fraction(1),
                None,
            )
            for new in (t, 1 / t)
        )
    return _covered(x, relevant, goal, low, high)


def _moved(premises: Sequence[Boolean], goal: Boolean, x: Symbol, new: Expr) -> bool:
    return proves([substitute(each, {x: new}) for each in premises], substitute(goal, {x: new}))


def _covered(
    x: Symbol, relevant: Sequence[Boolean], goal: Boolean, low: Fraction, high: Fraction | None
) -> bool:
    pending = [_Box(x, low, high)]
    for _ in range(_BOXES):
        if not pending:
            return True
        box = pending.pop()
        if box.shows(goal, True) or any(box.shows(premise, False) for premise in relevant):
            continue
        if box.low == box.high or (
            box.shows(goal, False) and all(box.shows(each, True) for each in relevant)
        ):
            return False
        if box.low > _LONGEST or (box.high is not None and (box.high - box.low) * _LONGEST < 1):
            return False
        pending += box.halves()
    return not pending


def _range(x: Symbol, premises: Sequence[Boolean]) -> tuple[Fraction | None, Fraction | None]:
    lows = [Fraction(0)] if x.is_nonnegative else []
    lows += [Fraction(1)] if x.is_positive and x.is_integer else []
    highs: list[Fraction] = []
    for premise in premises:
        if isinstance(premise, Relational) and not isinstance(premise, Eq | Ne):
            for side, other, found in ((premise.gts, premise.lts, lows), (premise.lts, premise.gts, highs)):
                if side == x and isinstance(other, Rational):
                    found.append(Fraction(other.p, other.q))
    low, high = max(lows, default=None), min(highs, default=None)
    if x.is_integer:
        low, high = low and Fraction(ceil(low)), high and Fraction(floor(high))
    return low, high if low is None or high is None else max(low, high)


@lru_cache(maxsize=256)
def _slope(term: Expr, x: Symbol) -> Expr:
    return term.diff(x)


class _Box:
    """The range low <= x <= high, where a `high` of None is infinity."""

    def __init__(self, x: Symbol, low: Fraction, high: Fraction | None) -> None:
        self.x, self.low, self.high = x, low, high
        self._enclosers = [Encloser(x, low, high)] if high is not None else []
        if high is None and low >= 8:
            self._enclosers = [Encloser(x, low, None, small_logs=small) for small in (True, False)]

    def halves(self) -> list["_Box"]:
        middle = max(Fraction(8), 4 * self.low) if self.high is None else (self.low + self.high) / 2
        left, right = (
            (Fraction(floor(middle)), Fraction(floor(middle) + 1)) if self.x.is_integer else (middle, middle)
        )
        return [_Box(self.x, right, self.high), _Box(self.x, self.low, left)]

    def shows(self, formula: Basic, truth: bool) -> bool:
        """Whether the formula has this truth value throughout."""
        if isinstance(formula, BooleanAtom):
            return (formula is true) == truth
        if isinstance(formula, Not):
            return self.shows(formula.args[0], not truth)
        if isinstance(formula, And | Or | Implies):
            wanted = [not truth, truth] if isinstance(formula, Implies) else [truth] * len(formula.args)
            return (all if isinstance(formula, And) == truth else any)(map(self.shows, formula.args, wanted))
        assert isinstance(formula, Relational)
        relation = formula if truth else formula.negated
        if self.low == self.high:
            return self._at(relation, self.low)
        if isinstance(relation, Eq | Ne):
            difference = relation.lhs - relation.rhs
            return isinstance(relation, Ne) and (
                self._above(difference, True) or self._above(-difference, True)
            )
        difference = relation.gts - relation.lts
        return self._above(difference, relation.rel_op in "<>") or self._monotone(
            difference, relation.rel_op in "<>"
        )

    def _at(self, relation: Relational, point: Fraction) -> bool:
        in_exponent = any(power.exp.has(self.x) for power in relation.atoms(sympy.Pow))
        if in_exponent and max(abs(point.numerator), point.denominator) > _LARGEST_EXPONENT:
            return False  # sympy would work the power out exactly
        return compare(substitute(relation, {self.x: Rational(point)})) is True

    def _above(self, term: Expr, strictly: bool) -> bool:
        for candidate in self._rescaled(term):
            for encloser in self._enclosers:
                try:
                    least = encloser.factor(candidate).a
                except Unenclosed:
                    continue
                if least > 0 or (least == 0 and not strictly):
                    return True
        return False

    def _rescaled(self, term: Expr) -> list[Expr]:
        """On a tail, a sum is best seen relative to its dominant term, whichever that is."""
        if self.high is not None or not isinstance(term, Add):
            return [term]
        return [term, *(Add(*(part / unit for part in term.args)) for unit in term.args if unit.is_positive)]

    def _monotone(self, term: Expr, strictly: bool, depth: int = 2) -> bool:
        """The term is above zero at one end and grows from there. This settles a bound that is attained."""
        if depth == 0 or term.has(*_KINKS) or not self._defined(term):
            return False
        slope = _slope(term, self.x)
        for end, growth in ((self.low, slope), (self.high, -slope)):
            if end is not None and (self._above(growth, False) or self._monotone(growth, False, depth - 1)):
                return self._at((Gt if strictly else Ge)(term, 0, evaluate=False), end)
        return False

    def _defined(self, term: Expr) -> bool:
        try:
            return any(encloser.factor(term) is not None for encloser in self._enclosers)
        except Unenclosed:
            return False
