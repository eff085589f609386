"""Decides comparisons between numbers, by enclosures and the normal form. No solver takes part."""

from math import floor

import sympy
from sympy import Basic, Expr, Integer
from sympy.core.relational import Relational

from accreg_proofs import enclosure
from accreg_proofs.normal import Normaliser
from accreg_proofs.polynomials import TooLarge
from accreg_proofs.syntax import Malformed, check, conditions
from accreg_spec.language.terms import rebuild

_BITS = 400
_SIGNS = {"<": (-1,), "<=": (-1, 0), "==": (0,), "!=": (-1, 1), ">=": (0, 1), ">": (1,)}


def sign(number: Expr) -> int | None:
    """The sign of a defined term without variables, or None where neither method can tell."""
    found = enclosure.sign(number)
    if found is not None:
        return found
    folded = fold(number)
    numerator, _ = sympy.together(folded).as_numer_denom()
    normal = Normaliser(lambda part, strictly: _is_above(enclosure.sign(part), strictly))
    try:
        is_zero = not normal.polynomial(numerator)
    except TooLarge:
        return None
    return 0 if is_zero else enclosure.sign(folded)


def is_positive(number: Expr) -> bool:
    return number.is_number and compare(sympy.Gt(number, 0, evaluate=False)) is True


def is_above_zero(number: Expr, strictly: bool) -> bool:
    return _is_above(sign(number), strictly)


def _is_above(found: int | None, strictly: bool) -> bool:
    return found in _SIGNS[">" if strictly else ">="]


def fold(term: Expr) -> Expr:
    """Replace each ceiling and floor of a number by its integer, also where the argument is exactly whole."""
    arguments = [fold(each) for each in term.args]
    folded = term if arguments == list(term.args) else rebuild(term, arguments)
    return whole(folded) if isinstance(folded, sympy.ceiling | sympy.floor) and folded.is_number else folded


def whole(rounded: Expr) -> Expr:
    """The integer that a ceiling or floor of a number is, or the same term if that cannot be told."""
    (argument,) = rounded.args
    try:
        low, high = enclosure.bounds(argument, _BITS)
    except enclosure.Unenclosed:
        return rounded
    near = floor(high)
    side = sign(argument - near) if low > near - 1 else None  # then the argument is less than 1 from `near`
    if side is None:
        return rounded
    return Integer(near + (max(side, 0) if isinstance(rounded, sympy.ceiling) else min(side, 0)))


def compare(formula: Basic) -> bool | None:
    """The truth of a formula without variables; None if it is undefined or cannot be told."""
    try:
        check(formula)
        return _truth(formula) if all(_truth(each.formula) for each in conditions(formula)) else None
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
