"""How the tests of the spec look at it: a step's verdict under chosen constants, and a formula in floats."""

from functools import cache

from sympy import Rational, lambdify

from accreg_proofs.checker import Checker
from accreg_spec.constants import resolve


def verdict(step, edition="repaired", **constants):
    overrides = {name: Rational(value) for name, value in constants.items()}
    return Checker(edition, overrides).locally(step).verdict


@cache
def _compiled(formula):
    resolved = resolve(formula, "repaired")
    free = sorted(resolved.free_symbols, key=str)
    return [each.name for each in free], lambdify(free, resolved, "math")


def evaluate(formula, **values):
    names, function = _compiled(formula)
    return function(*(values[name] for name in names))
