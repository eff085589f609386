"""Where a term is defined, and when it lies in the range of a variable.

A formula counts as true only where every term in it is defined. A premise therefore grants its domain
conditions, and a goal owes them.
"""

from dataclasses import dataclass
from functools import lru_cache

import sympy
from sympy import And, Basic, Expr, Ge, Gt, Ne, Or, Pow, Symbol, true
from sympy.logic.boolalg import Boolean

from accreg_proofs.syntax.relations import compared
from accreg_proofs.syntax.sorts import CONNECTIVES, Malformed, has_sort, sort_of
from accreg_spec.language.terms import Total, substitute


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

    A reader takes `x > 0 implies 1/x <= 1` to allow x = 0, x^k to allow x < 0 for an integer k, and a sum
    to start anywhere.
    """
    if isinstance(formula, And):
        return any(map(misleads, formula.args))
    if isinstance(formula, CONNECTIVES):
        return bool(conditions(formula))
    powers = (each for each in formula.atoms(Pow) if each.exp.is_integer and not each.exp.is_Integer)
    return any(map(conditions, powers)) or any(map(_start_conditions, formula.atoms(Total)))


def _own_condition(term: Basic) -> Boolean:
    if isinstance(term, sympy.log | sympy.gamma):
        return _positive(term.args[0])
    if not isinstance(term, Pow) or term.base.is_positive:
        return true
    if term.exp.is_Integer:
        return true if term.exp.is_nonnegative else compared(Ne, term.base, 0)
    if term.exp.is_nonnegative:
        return _nonnegative(term.base)
    if term.exp.is_negative:
        return _positive(term.base)
    return Or(_positive(term.base), And(_nonnegative(term.base), _nonnegative(term.exp)))


def _positive(term: Expr) -> Boolean:
    return true if term.is_positive else compared(Gt, term, 0)


def _nonnegative(term: Expr) -> Boolean:
    return true if term.is_nonnegative else compared(Ge, term, 0)


def _conditions_of_sum(term: Total) -> tuple[Condition, ...]:
    summand, index, low, high = term.args
    each = sympy.Dummy(index.name, **index.assumptions0)
    within = (compared(Ge, each, low), compared(Ge, high, each))
    inside = [
        Condition(
            substitute(found.formula, {index: each}),
            (*within, *(substitute(limit, {index: each}) for limit in found.within)),
        )
        for found in conditions(summand)
    ]
    return (*conditions(low), *conditions(high), *map(Condition, _start_conditions(term)), *inside)


def _start_conditions(term: Total) -> list[Boolean]:
    _, index, low, _ = term.args
    return range_conditions(index, low)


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
    if not holder.is_nonnegative:
        return []
    needed = _positive(term) if holder.is_positive else _nonnegative(term)
    return [] if needed is true else [needed]
