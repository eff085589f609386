"""Decides comparisons between numbers, by enclosures and the normal form. No solver takes part."""

from math import floor

import sympy
from sympy import Basic, Expr, Integer
from sympy.core.relational import Relational

from accreg_proofs import enclosure
from accreg_proofs.normal import Normaliser
from accreg_proofs.syntax import Malformed, compared_sort, conditions

_SIGNS = {"<": (-1,), "<=": (-1, 0), "==": (0,), "!=": (-1, 1), ">=": (0, 1), ">": (1,)}


def sign(number: Expr) -> int | None:
    """The sign of a defined term without variables, or None where neither method can tell."""
    found = enclosure.sign(number)
    if found is not None:
        return found
    numerator = sympy.together(fold(number)).as_numer_denom()[0]
    return 0 if not Normaliser(_is_above_zero).polynomial(numerator) else enclosure.sign(fold(number))


def is_positive(number: Expr) -> bool:
    return number.is_number and compare(sympy.Gt(number, 0, evaluate=False)) is True


def _is_above_zero(term: Expr, strictly: bool) -> bool:
    return enclosure.sign(term) in ((1,) if strictly else (0, 1))


def fold(number: Expr) -> Expr:
    """Replace each ceiling and floor by its integer, also where the argument is exactly whole."""
    return number.replace(
        lambda part: isinstance(part, sympy.ceiling | sympy.floor) and part.is_number, whole
    )


def whole(rounded: Expr) -> Expr:
    argument = rounded.args[0]
    try:
        low, high = enclosure.bounds(argument, 400)
    except enclosure.Unenclosed:
        return rounded
    nearest = floor(low + (high - low + 1) / 2)
    side = sign(argument - nearest) if high - low < 0.5 else None
    if side is None:
        return rounded
    return Integer(nearest + (max(side, 0) if isinstance(rounded, sympy.ceiling) else min(side, 0)))


def compare(relation: Basic) -> bool | None:
    """The truth of a formula without variables; None if it is undefined or cannot be told."""
    try:
        if isinstance(relation, Relational):
            compared_sort(relation)
        if not all(_truth(condition.formula) for condition in conditions(relation)):
            return None
        return _truth(relation)
    except Malformed:
        return None


def _truth(formula: Basic) -> bool | None:
    if isinstance(formula, Relational):
        found = sign(formula.lhs - formula.rhs)
        return None if found is None else found in _SIGNS[formula.rel_op]
    parts = [_truth(part) for part in formula.args]
    if None in parts:
        return None
    return bool(formula.func(*parts) if parts else formula)
