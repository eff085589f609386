"""The definitions of max, min, abs, sign, ceiling and floor, as formulas."""

import sympy
from sympy import And, Eq, Expr, Gt, Le, Lt, Or
from sympy.core.relational import Relational
from sympy.logic.boolalg import Boolean


def definition(term: Expr) -> Boolean | None:
    """What a piecewise function is, in comparisons that sympy is not allowed to simplify."""
    if isinstance(term, sympy.Max):
        return _tightest([(each, term) for each in term.args])
    if isinstance(term, sympy.Min):
        return _tightest([(term, each) for each in term.args])
    if not isinstance(term, sympy.Abs | sympy.ceiling | sympy.floor | sympy.sign):
        return None
    (x,) = term.args
    if isinstance(term, sympy.Abs):
        return _tightest([(x, term), (-x, term)])
    if isinstance(term, sympy.ceiling):
        return And(_as_written(Le, x, term), _as_written(Lt, term - 1, x))
    if isinstance(term, sympy.floor):
        return And(_as_written(Le, term, x), _as_written(Lt, x, term + 1))
    cases = ((Lt, -1), (Eq, 0), (Gt, 1))
    return Or(*(And(_as_written(kind, x, 0), _as_written(Eq, term, value)) for kind, value in cases))


def _tightest(pairs: list[tuple[Expr, Expr]]) -> Boolean:
    """In each pair the first is at most the second, and in some pair they are equal."""
    attained = Or(*(_as_written(Le, high, low) for low, high in pairs))
    return And(*(_as_written(Le, low, high) for low, high in pairs), attained)


def _as_written(kind: type[Relational], left: Expr, right: Expr | int) -> Boolean:
    return kind(left, right, evaluate=False)
