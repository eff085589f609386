from sympy import Expr
from sympy.logic.boolalg import Boolean

class Relational(Boolean):
    rel_op: str
    lhs: Expr
    rhs: Expr
    lts: Expr
    gts: Expr
    negated: Relational
