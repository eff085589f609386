"""Puts an obligation another way, by using the equations that define a variable or a sequence's term."""

from sympy import Eq, Expr, Symbol
from sympy.core.function import AppliedUndef
from sympy.logic.boolalg import Boolean

from accreg_proofs.premises import Premises, whole_powers
from accreg_proofs.syntax import check
from accreg_spec.language.analysis import Operation, Property
from accreg_spec.language.terms import Total, rebuild


def rewritten(premises: Premises, goal: Boolean) -> tuple[Premises, Boolean] | None:
    """The obligation with each definition put in, and kept too. None if there is none, or that fails."""
    known, kept = premises.formulas, []
    try:
        while (equation := next(filter(_is_definition, known), None)) is not None:
            # A base that may be negative needs its exponent to stay plainly whole, and a new one may not.
            powers = (power for formula in (goal, *known) for power in whole_powers(formula))
            if not all(premises.is_above_zero(power.base, False) for power in powers):
                return None
            kept.append(equation)
            others = (each for each in known if each != equation)
            goal, *known = (_replace(each, *equation.args) for each in (goal, *others))
        for formula in (goal, *known):
            check(formula)
        return (Premises([*known, *kept]), goal) if kept else None
    except ValueError:  # a term has become undefined
        return None


def _is_definition(formula: Boolean) -> bool:
    if not isinstance(formula, Eq) or isinstance(formula.lhs, Property):
        return False
    named = isinstance(formula.lhs, Symbol | AppliedUndef | Operation | Total)
    return named and not formula.rhs.has(formula.lhs)


def _replace(term: Boolean, old: Expr, new: Expr) -> Boolean:
    arguments = [new if argument == old else _replace(argument, old, new) for argument in term.args]
    return term if arguments == list(term.args) else rebuild(term, arguments)
