"""Runs of Algorithm 4.1 on f(x) = x^2 / 2, as examples and witnesses, with p = nu = L = L_0 = 1.

The subroutine solves each subproblem exactly and reports estimates of its own choice, as Assumption 3 allows.
The first epoch's minimiser is then the minimiser of every later subproblem.
"""

from collections.abc import Callable

from sympy import Expr, Integer, Lambda, Min, Rational, Symbol, sympify

from accreg_spec.formulas.parameter_free import L_max
from accreg_spec.language import Term, Values
from accreg_spec.results.adaptive_epochs import estimate, iterate, pick, spent
from accreg_spec.results.regularized_epochs import F, length, peeled, v, weight, x, x_star, y
from accreg_spec.symbols import C_A, L_0, L, S, dist, nu, p, q, sigma_1, theta

_z = Symbol("z", real=True)
half_square = Lambda(_z, _z**2 / 2)

FIRST_ORDER: Values = {p: 1, nu: 1, q: 2, L: 1, L_0: 1, theta: 0, C_A: 1, L_max: 1}


def exact_run(
    first_weight: Term, start: Term, epochs: Term, estimates: Callable[[Expr, Expr], Expr]
) -> Values:
    """Epochs of two iterations and their windows. `estimates` gives L_{s,k}."""
    rest = sympify(first_weight * start, strict=True) / (1 + first_weight)

    def begun(epoch: Expr) -> Expr:
        return Min(epoch, 1)

    def weights(epoch: Expr) -> Expr:
        return first_weight * begun(epoch) * 2 ** (epoch - 1)

    def subproblem(epoch: Expr) -> Lambda:
        first = begun(epoch) * first_weight
        return Lambda(
            _z, (_z**2 + first * (_z - start) ** 2 + (weights(epoch) - first) * (_z - rest) ** 2) / 2
        )

    return {
        **FIRST_ORDER,
        S: epochs,
        sigma_1: first_weight,
        dist: start,
        F: subproblem,
        weight: weights,
        x: lambda epoch: start + begun(epoch) * (rest - start),
        x_star: lambda epoch: begun(epoch) * rest,
        length: lambda epoch: 2,
        estimate: estimates,
        iterate: lambda epoch, step: rest,
        spent: lambda epoch: 4 * epoch,
        pick: 4,
        y: rest,
        v: 0,
        peeled: lambda epoch: (1 - begun(epoch)) * rest,
    }


def short_run(first_weight: Term, start: Term) -> Values:
    """Both termination tests fire in the first epoch. It needs first_weight <= 32."""
    return exact_run(first_weight, start, 1, lambda epoch, step: first_weight * Rational(1, 32))


def endless_run(epochs: Term) -> Values:
    """L_{s,N} = 4^-(s+3) and L_{s,2N} = 1, so the printed test fires in no epoch."""
    return exact_run(1, 1, epochs, lambda epoch, step: 2 ** ((step - 4) * (epoch + 3)))


def loose_window(point: Expr, last_iterate: Expr) -> Values:
    """One epoch whose window has z_1^4 = `point` and x_1^4 = `last_iterate`. Its minimiser is 1/2."""
    return {
        **short_run(1, 1),
        C_A: 8,
        L_max: 8,
        estimate: lambda epoch, step: Integer(8) if step == 4 else Rational(1, 32),
        iterate: lambda epoch, step: last_iterate if step == 4 else Rational(1, 2),
        y: point,
        v: 2 * point - 1,
        peeled: lambda epoch: 2 * point - 1 if epoch == 1 else point,
    }
