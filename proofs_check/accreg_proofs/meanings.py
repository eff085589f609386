"""What the vocabulary of analysis means for a differentiable function of one variable.

A property becomes a formula that implies it once proved for all values of the fresh points in it.
"""

from collections.abc import Callable, Sequence

import sympy
from sympy import Abs, And, Basic, Dummy, Eq, Expr, Ge, Integer, Lambda, Le, S, Symbol
from sympy.logic.boolalg import Boolean

from accreg_proofs import exact
from accreg_proofs.syntax import Malformed, compared
from accreg_spec.language import analysis
from accreg_spec.language.terms import substitute


def point() -> Symbol:
    return Dummy("x", real=True)


def body(value: Expr) -> Expr:
    """A function as a term in x. Any other value as it is."""
    if isinstance(value, Lambda):
        return substitute(value.expr, {value.variables[0]: Symbol("x", real=True)})
    return value


def _at(function: Basic, x: Expr, order: int = 0) -> Expr:
    if not isinstance(function, Lambda):
        raise Malformed(f"{function} is not a function of one variable")
    (variable,) = function.variables
    return substitute(_derivative(function.expr, variable, order), {variable: x})


def _derivative(term: Expr, x: Symbol, order: int) -> Expr:
    """Differentiate a sum of a polynomial and of powers |a x + b|^e, with each e above the order."""
    if term.is_polynomial(x):
        return term.diff(x, order)
    if isinstance(term, sympy.Add):
        return sympy.Add(*(_derivative(part, x, order) for part in term.args))
    weight, rest = term.as_independent(x, as_Add=False)
    if weight != 1:
        return weight * _derivative(rest, x, order)
    for kink in term.atoms(Abs):
        (line,) = kink.args
        size, slope = Dummy("size"), line.diff(x)
        base, exponent = term.xreplace({kink: size}).subs(line**2, size**2).as_base_exp()
        if base == size and slope.is_number and exact.is_positive(exponent - order):
            factor: Expr = sympy.ff(exponent, order) * slope**order
            return factor * (_odd_power(line, exponent - order) if order % 2 else kink ** (exponent - order))
    raise Malformed(f"{term} is not a sum of a polynomial and of smooth powers |a x + b|^e")


def _odd_power(line: Expr, exponent: Expr) -> Expr:
    """sign(line) |line|^exponent, without the sign function if that leaves it defined at 0."""
    if exponent >= 1:
        return line * Abs(line) ** (exponent - 1)
    return sympy.sign(line) * Abs(line) ** exponent


def value(operation: type[Basic], arguments: Sequence[Expr]) -> Expr:
    if operation is analysis.hessian:
        return _at(arguments[0], arguments[1], 2) * arguments[2]
    if operation is analysis.model_gradient and isinstance(arguments[1], Integer):
        f, order, y, x = arguments
        return sympy.Add(*(_at(f, y, j + 1) * (x - y) ** j / sympy.gamma(j + 1) for j in range(int(order))))
    if operation in (analysis.value, analysis.gradient):
        return _at(arguments[0], arguments[1], 0 if operation is analysis.value else 1)
    raise Malformed(f"{operation.__name__} has no meaning here")


def same(first: Basic, second: Basic) -> Boolean:
    x = point()
    return compared(Eq, _at(first, x), _at(second, x))


def _convex(f: Basic, degree: Expr = S.One, modulus: Expr = S.Zero) -> Boolean:
    """The slope grows by at least modulus h^(degree-1) over a distance h. Integrate for the definition."""
    x, h = point(), Dummy("h", positive=True)
    growth = compared(Ge, _at(f, x + h, 1) - _at(f, x, 1), modulus * h ** (degree - 1))
    return And(growth, compared(Ge, modulus, 0), compared(Ge, degree, 1))


def _smooth(f: Basic, order: Expr, exponent: Expr, constant: Expr) -> Boolean:
    if not isinstance(order, Integer) or order < 1:
        raise Malformed(f"the order {order} is not a positive integer")
    x, h = point(), Dummy("h", positive=True)
    return compared(Le, Abs(_at(f, x + h, order.p) - _at(f, x, order.p)), constant * h**exponent)


def _subgradient(f: Basic, x: Expr, v: Expr) -> Boolean:
    return And(compared(Eq, _at(f, x, 1), v), _convex(f))


def _adds_power(g: Basic, f: Basic, weight: Expr, centre: Expr, degree: Expr) -> Boolean:
    x = point()
    return compared(Eq, _at(g, x), _at(f, x) + weight * Abs(x - centre) ** degree / degree)


def _cubic_step(f: Basic, weight: Expr, start: Expr, end: Expr) -> Boolean:
    h, curvature = end - start, _at(f, start, 2)
    stationary = compared(Eq, _at(f, start, 1) + curvature * h + weight * Abs(h) * h / 2, 0)
    return And(stationary, compared(Ge, curvature, 0), compared(Ge, weight, 0))


def _minimises_power(slope: Expr, weight: Expr, centre: Expr, degree: Expr, z: Expr) -> Boolean:
    stationary = compared(Eq, slope + weight * Abs(z - centre) ** (degree - 2) * (z - centre), 0)
    return And(stationary, compared(Ge, weight, 0), compared(Ge, degree, 2))


_MEANINGS: dict[type[Basic], Callable[..., Boolean]] = {
    analysis.Convex: _convex,
    analysis.UniformlyConvex: _convex,
    analysis.Smooth: _smooth,
    analysis.Subgradient: _subgradient,
    analysis.Minimises: lambda f, x: _subgradient(f, x, Integer(0)),
    analysis.AddsPower: _adds_power,
    analysis.CubicStep: _cubic_step,
    analysis.MinimisesPower: _minimises_power,
}


def holds(name: type[Basic], arguments: Sequence[Basic]) -> Boolean:
    if name not in _MEANINGS:
        raise Malformed(f"{name.__name__} has no meaning here")
    return _MEANINGS[name](*arguments)
