"""Which terms and formulas the checker reads."""

from collections.abc import Sequence
from functools import lru_cache

import sympy
from sympy import Add, And, Basic, Eq, Mul, Ne, Or, Pow, Symbol
from sympy.core.function import AppliedUndef
from sympy.core.relational import Relational
from sympy.logic.boolalg import BooleanAtom

from accreg_spec.language.analysis import Operation
from accreg_spec.language.terms import Objective, Sort, Total, Vector, big_o, inner, norm

_NUMBER: Sort = "number"
_VECTOR: Sort = "vector"
CONNECTIVES = (And, Or, sympy.Not, sympy.Implies)
_REAL_FUNCTIONS = (
    *(Pow, sympy.exp, sympy.log, sympy.gamma, sympy.Abs, sympy.sign),
    *(sympy.Max, sympy.Min, sympy.ceiling, sympy.floor, Total, big_o),
)


class Malformed(ValueError):
    """A formula or a proof breaks a rule of the language."""


@lru_cache(maxsize=1 << 16)
def sort_of(term: Basic) -> Sort:
    """The sort of a term. Vectors may be added and scaled, but not ordered, multiplied or divided."""
    is_number = not isinstance(term, Vector | Objective) and getattr(term, "sort", _NUMBER) == _NUMBER
    if not is_number and (term.is_nonnegative or term.is_nonpositive or term.is_nonzero or term.is_rational):
        raise Malformed(f"{term} is not a number, so it has no sign or range")
    if isinstance(term, Vector | Objective):
        return "vector" if isinstance(term, Vector) else "objective"
    if (isinstance(term, Symbol) and term.is_real) or term.is_Rational or term in (sympy.E, sympy.pi):
        return "number"
    if isinstance(term, Add | Mul):
        sorts = [sort_of(argument) for argument in term.args]
        vectors = len(sorts) if isinstance(term, Add) else 1
        if "objective" in sorts or sorts.count("vector") not in (0, vectors):
            raise Malformed(f"{term} is not a number or a linear combination of vectors")
        return "vector" if "vector" in sorts else "number"
    if isinstance(term, Operation | norm | inner):
        _require_sorts(term, term.signature if isinstance(term, Operation) else [_VECTOR] * len(term.args))
        return term.sort if isinstance(term, Operation) else "number"
    if isinstance(term, AppliedUndef) and hasattr(term, "sort"):
        for argument in term.args:
            sort_of(argument)
        sort: Sort = term.sort
        return sort
    if isinstance(term, _REAL_FUNCTIONS):
        _require_sorts(term, [_NUMBER] * len(term.args))
        if isinstance(term, Total) and not all(limit.is_integer for limit in term.limits):
            raise Malformed(f"the limits of {term} are not integers")
        if isinstance(term, sympy.log) and len(term.args) > 1:
            raise Malformed(f"write {term} as a quotient of logarithms")
        return "number"
    raise Malformed(f"{term} is not an exact real term")


def has_sort(term: Basic, sort: Sort) -> bool:
    return sort_of(term) == sort or (sort == "vector" and term == 0)


def _require_sorts(term: Basic, wanted: Sequence[Sort]) -> None:
    if len(wanted) != len(term.args) or not all(map(has_sort, term.args, wanted)):
        raise Malformed(f"the arguments of {term} must be: {', '.join(wanted)}")


def compared_sort(relation: Relational) -> Sort:
    sort = next((found for found in map(sort_of, relation.args) if found != _NUMBER), _NUMBER)
    if not all(has_sort(side, sort) for side in relation.args):
        raise Malformed(f"{relation} compares different sorts")
    if sort != "number" and not isinstance(relation, Eq | Ne):
        raise Malformed(f"{relation} orders what is not a number")
    return sort


def check(formula: Basic) -> None:
    if isinstance(formula, Relational):
        compared_sort(formula)
    elif isinstance(formula, CONNECTIVES):
        for part in formula.args:
            check(part)
    elif not isinstance(formula, BooleanAtom):
        raise Malformed(f"{formula} is not a formula")
