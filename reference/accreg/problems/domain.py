"""The conditions for a typed formula to be real that sympy's simplification drops: sqrt(x)^2 is x."""

import sympy


def dropped_conditions(typed: sympy.Expr, simplified: sympy.Expr) -> list[sympy.Expr]:
    """Expressions that must not be negative, and that `simplified` no longer tests by itself."""
    kept = _conditions(simplified)
    dropped = {condition.doit() for condition in _conditions(typed)} - kept
    return sorted((part for part in dropped if not part.is_nonnegative), key=str)


def _conditions(formula: sympy.Expr) -> set[sympy.Expr]:
    found = {power.base for power in formula.atoms(sympy.Pow) if not power.exp.doit().is_integer}
    found |= {logarithm.args[0] for logarithm in formula.atoms(sympy.log)}
    return found | {1 - arc.args[0] ** 2 for arc in formula.atoms(sympy.asin, sympy.acos)}
