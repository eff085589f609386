"""An exact run of the Monteiro-Svaiter envelope, which shows that its hypotheses are consistent.

It starts at 1, on a steep quadratic plus sigma |t - 1|^q / q whose minimiser is just below 0. The first step
is an exact proximal step to 0. The second ends so near the minimiser that it meets (S). Since sigma is huge,
the two steps are also the only epoch of Algorithm 3.1, and its window.
"""

from sympy import Abs, Expr, Integer, Lambda, Rational, sqrt

from accreg_spec.formulas import subroutines
from accreg_spec.language import Term, Values, substitute
from accreg_spec.results import regularized_epochs as epochs
from accreg_spec.results.inner import single_run, taylor_step
from accreg_spec.results.inner.proximal import damping, guess, natural, stride
from accreg_spec.results.inner.single_run import A, T, V, X, Y, Z, a, horizon
from accreg_spec.results.runs_on_a_line import listed, t
from accreg_spec.symbols import C_A, D, L, M, N, S, eps, grad, nu, p, q, theta

_SIGMA = Integer(10) ** 12
_SOLUTION = -(Integer(10) ** -20)


def _second_step(first_guess: Expr, second_natural: Expr, halves: bool) -> tuple[Expr, Expr]:
    """guess(2) and a(2). Unless it halves or stays, the guess is about 3/2 times its natural value."""
    if halves or second_natural == first_guess:
        second = first_guess / 2 if halves else first_guess
        return second, (1 + sqrt(1 + 4 * second / first_guess)) / (2 * second)
    share = Rational(2, 3) / second_natural
    return (1 / first_guess + share) / share**2, share


def two_steps(order: int, inexactness: Term, halves: bool) -> Values:
    """With `halves`, the run follows the log-free rule."""
    numbers = {p: order, q: order + 1, nu: 1, L: 1, theta: inexactness}
    weight = substitute(subroutines.proximal_M, numbers)
    tilt = weight + _SIGMA
    curvature = (_SIGMA * (1 - _SOLUTION) ** order - tilt) / _SOLUTION
    f = curvature * t**2 / 2 + tilt * t
    regularized = Lambda(t, f + _SIGMA * Abs(t - 1) ** (order + 1) / (order + 1))
    end = _SOLUTION + (-_SOLUTION) ** (order + 1)
    slope = curvature * end + tilt - _SIGMA * (1 - end) ** order
    second_natural = weight * (-end) ** (order - 1)
    second_guess, share = _second_step(weight, second_natural, halves)
    run: Values = {
        M: weight,
        N: 1,
        horizon: 2,
        grad: Abs(slope),
        taylor_step.g: Lambda(t, t**2 / 2),
        single_run.target: regularized,
        single_run.start: 1,
        single_run.solution: _SOLUTION,
        A: listed([0, 1 / weight, 1 / weight + share]),
        a: listed([1, 1 / weight, share]),
        guess: listed([1, weight, second_guess, second_guess / 2]),
        natural: listed([1, weight, second_natural]),
        damping: listed([1]),
        stride: listed([1, 1, -end]),
        X: listed([1, 0, end]),
        Y: listed([1, 1, 0]),
        Z: listed([1, 0, -share * slope]),
        T: listed([1, 0, end]),
        V: listed([0, weight, slope]),
    }
    epoch: Values = {
        S: 1,
        D: 2,
        eps: _SIGMA * C_A * 2**order,
        epochs.F: listed([Lambda(t, f), regularized]),
        epochs.weight: listed([0, _SIGMA]),
        epochs.length: listed([1]),
        epochs.x: listed([1, 0]),
        epochs.x_star: listed([-tilt / curvature, _SOLUTION]),
        epochs.y: end,
        epochs.v: slope,
        epochs.peeled: listed([curvature * end + tilt, slope]),
    }
    return {**numbers, **run, **epoch}
