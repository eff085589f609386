"""Comparisons that sympy does not decide, since it judges numbers in floating point."""

from sympy import Expr
from sympy.core.relational import Relational


def compared(kind: type[Relational], left: Expr, right: Expr | int) -> Relational:
    return kind(left, right, evaluate=False)
