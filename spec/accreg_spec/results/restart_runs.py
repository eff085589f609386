"""First restarts of the printed Algorithm 5.1 in one variable, computed exactly, as witnesses."""

from sympy import Expr, Integer, Lambda, Rational, Symbol

from accreg_spec.formulas.uniformly_convex import degree, modulus, restart_budget
from accreg_spec.language import Term, Values, objective, substitute
from accreg_spec.results.repeated_runs import T, all_spent, f
from accreg_spec.results.runs_on_a_line import listed
from accreg_spec.results.uniform_growth import point, slope
from accreg_spec.symbols import L, eps, grad, grad_0, p

g, h = objective("g"), objective("h")  # the smooth part of f, and the simple part
_z = Symbol("z", real=True)


def one_restart(smooth: Term, simple: Term, numbers: dict[Symbol, Term], start: Term, end: Term) -> Values:
    """From `start` to `end` on `smooth` + `simple`. `numbers` gives p, L, degree, modulus and eps."""
    whole = Integer(0) + smooth + simple
    slopes = [whole.diff(_z).subs(_z, each) for each in (start, end)]
    return {
        **numbers,
        T: 1,
        f: Lambda(_z, whole),
        g: Lambda(_z, smooth),
        h: Lambda(_z, simple),
        grad_0: slopes[0],
        point: listed([start, end]),
        slope: listed(slopes),
        all_spent: listed([0, substitute(restart_budget, {**numbers, grad: slopes[0]})]),
    }


def on_square(order: int, constant: Term, target: Term, start: Term = 1, end: Term = 0) -> Values:
    """g = z^2 / 2 and h = 0, with L = `constant`."""
    return one_restart(_z**2 / 2, 0, {p: order, L: constant, degree: 2, modulus: 1, eps: target}, start, end)


def on_simple_square(constant: Expr) -> Values:
    """h = z^2 / 2 and g = 0, for which any L is valid."""
    return one_restart(0, _z**2 / 2, {p: 1, L: constant, degree: 2, modulus: 1, eps: Rational(1, 2)}, 1, 0)


def on_quartic(scale: Expr) -> Values:
    """h = scale z^4 / 4, to be solved to half its first gradient. It is one problem at every scale."""
    return one_restart(
        0, scale * _z**4 / 4, {p: 1, L: scale, degree: 4, modulus: scale / 4, eps: scale / 2}, 1, 0
    )


def accelerated_gradient_run() -> Values:
    """m_1 = 10 steps of Nesterov's method with L = 50, inside the first epoch of Theorem 3.7's schedule.

    That schedule has sigma_1 = 1/10 for D = 1, a target of 1/2 and c_A = 5, and an epoch of 283 steps.
    """
    constant, weight = Integer(50), Rational(1, 10)
    last: Expr = Integer(1)
    current = last
    for step in range(10):
        ahead = current + Rational(max(step - 1, 0), step + 2) * (current - last)
        last, current = current, ((constant - 1) * ahead + weight) / (constant + weight)
    return on_square(1, constant, Rational(1, 2), end=current)


def cubic_newton_run() -> Values:
    """m_1 = 1 cubic Newton step with M = L = 1, on the first subproblem for c_A = 54, where sigma_1 = 1/54.

    A step of length r ends where the gradient is (M + sigma_1) r^2.
    """
    length = Rational(1, 200)
    end = (1 + Rational(1, 54)) * length**2
    return on_square(2, 1, end / 2, start=end + length, end=end)
