"""The definitions of max, min, abs, sign, ceiling and floor, as formulas."""

import sympy
from sympy import Basic, Eq, Expr
from sympy.logic.boolalg import Boolean


def definition(term: Expr) -> Basic | None:
    """What a piecewise function is, in comparisons that sympy is not allowed to simplify."""

    def at_most(left: Expr | int, right: Expr | int) -> Boolean:
        return sympy.Le(left, right, evaluate=False)

    def every(*parts: Boolean) -> Boolean:
        return sympy.And(*parts)

    if isinstance(term, sympy.Max | sympy.Abs):
        options = term.args if isinstance(term, sympy.Max) else (term.args[0], -term.args[0])
        return every(
            *(at_most(each, term) for each in options), sympy.Or(*(at_most(term, each) for each in options))
        )
    if isinstance(term, sympy.Min):
        return every(
            *(at_most(term, each) for each in term.args),
            sympy.Or(*(at_most(each, term) for each in term.args)),
        )
    if isinstance(term, sympy.ceiling):
        return every(at_most(term.args[0], term), sympy.Lt(term - 1, term.args[0], evaluate=False))
    if isinstance(term, sympy.floor):
        return every(at_most(term, term.args[0]), sympy.Lt(term.args[0], term + 1, evaluate=False))
    if isinstance(term, sympy.sign):
        kinds = ((sympy.Lt, -1), (Eq, 0), (sympy.Gt, 1))
        return sympy.Or(
            *(
                every(kind(term.args[0], 0, evaluate=False), Eq(term, value, evaluate=False))
                for kind, value in kinds
            )
        )
    return None
