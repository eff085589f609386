"""Evaluates the spec's formulas in floating point, sharing no code with the checker."""

import os

import mpmath
import sympy
from sympy.core.function import AppliedUndef

from accreg_spec.language import Total, big_o, inner, norm
from accreg_spec.language.analysis import Operation

CAMPAIGN = bool(os.environ.get("ACCREG_CAMPAIGN"))

mp = mpmath.MPContext()
mp.dps = 80
TOLERANCE = mp.mpf("1e-50")


class Undefined(ArithmeticError):
    pass


def some(items, count):
    """An even spread of `count` items, or all of them in a campaign."""
    items = list(items)
    return items if CAMPAIGN else items[:: max(1, len(items) // count)]


def is_plain(*formulas):
    return not any(each.has(AppliedUndef, Operation, big_o) for each in formulas)


def _power(base, exponent):
    if (base < 0 and exponent != int(exponent)) or (base == 0 and exponent < 0) or abs(exponent) > 1e12:
        raise Undefined
    return base**exponent


def _positive(function):
    def checked(x):
        if x <= 0:
            raise Undefined
        return function(x)

    return checked


def _rounded(function):
    return lambda x: mp.nint(x) if abs(x - mp.nint(x)) <= TOLERANCE * abs(x) else function(x)


_FUNCTIONS = {
    sympy.Add: lambda *terms: sum(terms[1:], terms[0]),
    sympy.Mul: lambda *factors: _product(factors),
    sympy.Pow: _power,
    sympy.exp: lambda x: _power(mp.e, x),
    sympy.log: _positive(mp.log),
    sympy.gamma: _positive(mp.gamma),
    sympy.Abs: abs,
    sympy.Max: max,
    sympy.Min: min,
    sympy.ceiling: _rounded(mp.ceil),
    sympy.floor: _rounded(mp.floor),
    norm: lambda u: mp.norm(u) if isinstance(u, mp.matrix) else abs(u),
    inner: lambda u, v: mp.fdot(u, v) if isinstance(u, mp.matrix) else u * v,
}


def _product(factors):
    result = mp.one
    for factor in factors:
        result = factor * result if isinstance(result, mp.mpf) else result * factor
    return result


def value(term, values):
    """`values` holds the variables, and a Python function for each sequence or operation."""
    if term.is_Symbol:
        return values[term]
    if term.is_Rational:
        return mp.mpf(term.p) / term.q
    if term in (sympy.E, sympy.pi):
        return +mp.e if term == sympy.E else +mp.pi
    if isinstance(term, Total):
        low, high = (int(value(limit, values)) for limit in term.limits)
        if high - low > 200:
            raise Undefined
        return mp.fsum(value(term.args[0], {**values, term.args[1]: mp.mpf(i)}) for i in range(low, high + 1))
    function = values[term.func] if term.func in values else _FUNCTIONS[term.func]
    return function(*(value(each, values) for each in term.args))


def holds(formula, values, lenient=True):
    """A tie within rounding makes <= true. It makes < true as well if `lenient`, which suits a conclusion."""
    if formula in (sympy.true, sympy.false):
        return bool(formula)
    if isinstance(formula, sympy.Not):
        return not holds(formula.args[0], values, not lenient)
    if isinstance(formula, sympy.Implies):
        return not holds(formula.args[0], values, not lenient) or holds(formula.args[1], values, lenient)
    if isinstance(formula, sympy.And | sympy.Or):
        parts = [holds(each, values, lenient) for each in formula.args]
        return all(parts) if isinstance(formula, sympy.And) else any(parts)
    left, right = (value(side, values) for side in formula.args)
    if isinstance(left, mp.matrix) or isinstance(right, mp.matrix):
        return (mp.norm(left - right) <= TOLERANCE) == (formula.rel_op == "==")
    size = max(abs(value(term, values)) for side in formula.args for term in sympy.Add.make_args(side))
    if abs(left - right) <= TOLERANCE * size:
        return "=" in formula.rel_op.replace("!=", "") or lenient
    return formula.rel_op == "!=" or formula.rel_op[0] == ("<" if left < right else ">")
