"""Which formulas the checker reads, and where their terms are defined.

A formula counts as true only where every term in it is defined. A premise therefore grants its domain
conditions, and a goal owes them.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import sympy
from sympy import Add, And, Basic, Eq, Expr, Ge, Gt, Mul, Ne, Or, Pow, Symbol, true
from sympy.core.function import AppliedUndef
from sympy.core.relational import Relational
from sympy.logic.boolalg import Boolean, BooleanAtom

from accreg_spec.language.analysis import Operation
from accreg_spec.language.terms import Index, Objective, Sort, Total, Vector, big_o, inner, norm, substitute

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
    declared = "vector" if isinstance(term, Vector | Objective) else getattr(term, "sort", "number")
    if declared != "number" and (
        term.is_nonnegative or term.is_nonpositive or term.is_nonzero or term.is_rational
    ):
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


@dataclass(frozen=True)
class Condition:
    """What a term needs in order to be defined. Inside a sum, it is needed for each index `within` range."""

    formula: Boolean
    within: tuple[Boolean, ...] = ()


@lru_cache(maxsize=1 << 16)
def conditions(term: Basic) -> tuple[Condition, ...]:
    """The domain conditions, innermost first, so that each speaks only of terms known to be defined."""
    if isinstance(term, Total):
        return _conditions_of_sum(term)
    found = [condition for argument in term.args for condition in conditions(argument)]
    own = _own_condition(term)
    return tuple(dict.fromkeys(found if own is true else [*found, Condition(own)]))


def misleads(formula: Basic) -> bool:
    """Whether assuming the formula would grant conditions that its reader does not expect.

    A reader takes `x > 0 implies 1/x <= 1` to allow x = 0, and x^k to allow x < 0 for an integer k.
    """
    if isinstance(formula, And):
        return any(map(misleads, formula.args))
    if isinstance(formula, CONNECTIVES):
        return bool(conditions(formula))
    return any(
        each.exp.is_integer and not each.exp.is_Integer and conditions(each) for each in formula.atoms(Pow)
    )


def _own_condition(term: Basic) -> Boolean:
    if isinstance(term, sympy.log | sympy.gamma):
        return _positive(term.args[0])
    if not isinstance(term, Pow) or term.base.is_positive:
        return true
    if term.exp.is_Integer:
        return true if term.exp.is_nonnegative else Ne(term.base, 0, evaluate=False)
    if term.exp.is_nonnegative:
        return _nonnegative(term.base)
    if term.exp.is_negative:
        return _positive(term.base)
    return Or(_positive(term.base), And(_nonnegative(term.base), _nonnegative(term.exp)))


def _positive(term: Expr) -> Boolean:
    return true if term.is_positive else Gt(term, 0, evaluate=False)


def _nonnegative(term: Expr) -> Boolean:
    return true if term.is_nonnegative else Ge(term, 0, evaluate=False)


def _conditions_of_sum(term: Total) -> tuple[Condition, ...]:
    low, high = term.limits
    index = term.args[1]
    assert isinstance(index, Index)
    outer = [*conditions(low), *conditions(high), *map(Condition, range_conditions(index, low))]
    each = sympy.Dummy(index.name, **index.assumptions0)
    within = (Ge(each, low, evaluate=False), Ge(high, each, evaluate=False))
    inside = [
        Condition(substitute(found.formula, {index: each}), (*within, *_renamed(found.within, index, each)))
        for found in conditions(term.args[0])
    ]
    return (*outer, *inside)


def _renamed(formulas: tuple[Boolean, ...], index: Index, each: Symbol) -> list[Boolean]:
    return [substitute(formula, {index: each}) for formula in formulas]


_RANGES = {"positive": _positive, "nonnegative": _nonnegative}
_KINDS: tuple[dict[str, bool], ...] = ({}, {"integer": True})
_DECLARATIONS = [
    Symbol("x", real=True, **kind, **sign).assumptions0
    for kind in _KINDS
    for sign in ({}, {"positive": True}, {"nonnegative": True})
]


def range_conditions(holder: Expr, term: Expr) -> list[Boolean]:
    """What puts `term` in the range of the variable, or the sequence's term, `holder`."""
    if not has_sort(term, sort_of(holder)):
        raise Malformed(f"{term} cannot stand for {holder}: the sorts differ")
    declared = holder.assumptions0 if isinstance(holder, Symbol) else dict(holder.func.default_assumptions)
    if declared not in _DECLARATIONS:
        raise Malformed(
            f"{holder} may be declared real or integer, positive or nonnegative, and nothing else"
        )
    if holder.is_integer and not term.is_integer:
        raise Malformed(f"{term} cannot stand for {holder}: it is not plainly an integer")
    needed = [condition(term) for name, condition in _RANGES.items() if declared.get(name)]
    return [condition for condition in needed[:1] if condition is not true]
