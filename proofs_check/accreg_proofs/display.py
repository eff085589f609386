"""Formulas as text that a reader can take in."""

from sympy import Basic, Expr, Rational
from sympy.core.relational import Relational

_MOST_BITS = 3000  # Python refuses to print a far longer integer


def brief(formula: Basic, longest: int = 24) -> str:
    """A formula as text, with each long number rounded to six digits."""
    if isinstance(formula, Relational):
        return f"{brief(formula.lhs)} {formula.rel_op} {brief(formula.rhs)}"
    huge = any(max(abs(each.p), each.q).bit_length() > _MOST_BITS for each in formula.atoms(Rational))
    if isinstance(formula, Expr) and (huge or (formula.is_number and len(str(formula)) > longest)):
        return f"~{formula.evalf(6)}"
    return "a formula with huge numbers" if huge else str(formula)
