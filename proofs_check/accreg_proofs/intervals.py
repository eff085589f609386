"""Proves a goal in one variable on its whole range: by bisection, and by one enclosure of the tail."""

from collections.abc import Sequence
from fractions import Fraction
from math import ceil, floor

from sympy import Dummy, Eq, Expr, Gt, Ne, Rational, Symbol
from sympy.core.relational import Relational
from sympy.logic.boolalg import Boolean

from accreg_proofs.boxes import Box
from accreg_proofs.syntax import sort_of
from accreg_spec.language.terms import Total, big_o, sequences, substitute, variables

_BOXES = 300
_LONGEST = 1_000_000_000  # no tail starts later than this, and no box is narrower than its reciprocal


def proves(premises: Sequence[Boolean], goal: Boolean) -> bool:
    if len(variables(goal)) != 1:
        return False
    (x,) = variables(goal)
    if sort_of(x) != "number" or sequences(goal) or goal.has(Total, big_o):
        return False
    relevant = [premise for premise in premises if variables(premise) == {x}]
    low, high = _range(x, relevant)
    try:
        if low is None:  # the part below zero is a range like any other for -x
            t = Dummy("t", nonnegative=True, **({"integer": True} if x.is_integer else {}))
            return all(proves(*_moved(relevant, goal, x, new)) for new in (t, -t))
        if _covered(relevant, goal, Box(x, low, high)):
            return True
        if low == 0 and not x.is_integer and (x.is_positive or Gt(x, 0) in relevant):
            t = Dummy("t", positive=True)  # near zero, a tail in 1 / x
            tail = Box(t, Fraction(1), None)
            return all(_covered(*_moved(relevant, goal, x, new), tail) for new in (t, 1 / t))
    except ValueError:  # sympy refuses a maximum of what is undefined on the new range
        pass
    return False


def _moved(premises: Sequence[Boolean], goal: Boolean, x: Symbol, new: Expr) -> tuple[list[Boolean], Boolean]:
    return [substitute(each, {x: new}) for each in premises], substitute(goal, {x: new})


def _covered(premises: Sequence[Boolean], goal: Boolean, whole: Box) -> bool:
    pending = [whole]
    for _ in range(_BOXES):
        box = pending.pop()
        if not (box.shows(goal, True) or any(box.shows(premise, False) for premise in premises)):
            is_false = box.shows(goal, False) and all(box.shows(premise, True) for premise in premises)
            if is_false or _is_extreme(box):
                return False
            pending += box.halves()
        if not pending:
            return True
    return False


def _is_extreme(box: Box) -> bool:
    return box.low > _LONGEST or (box.high is not None and (box.high - box.low) * _LONGEST < 1)


def _range(x: Symbol, premises: Sequence[Boolean]) -> tuple[Fraction | None, Fraction | None]:
    """Ends between which x lies. If no x does, they are one point, at which a premise fails."""
    lows = [Fraction(1 if x.is_positive and x.is_integer else 0)] if x.is_nonnegative else []
    highs: list[Fraction] = []
    for premise in premises:
        if isinstance(premise, Relational) and not isinstance(premise, Eq | Ne):
            if premise.gts == x and isinstance(premise.lts, Rational):
                lows.append(Fraction(premise.lts.p, premise.lts.q))
            if premise.lts == x and isinstance(premise.gts, Rational):
                highs.append(Fraction(premise.gts.p, premise.gts.q))
    low, high = max(lows, default=None), min(highs, default=None)
    if x.is_integer:
        low, high = low and Fraction(ceil(low)), high and Fraction(floor(high))
    return low, high if low is None or high is None else max(low, high)
