"""Why the weight of the Monteiro-Svaiter envelope grows like k^((3p+1)/2).

A full step raises A^(1/(p+1)) by `gain`, which is large when the guess is small. A step whose natural value
is large spends much of the budget. One of each, at guesses within a factor 2, raise `level` by a constant.
"""

from sympy import Eq, Expr, Symbol, sqrt

from accreg_spec.formulas import subroutines
from accreg_spec.language import Proof, have
from accreg_spec.results.inner import powers
from accreg_spec.results.inner.proximal import adds, damping, damps, guess, m, natural, planned, weighs
from accreg_spec.results.inner.single_run import A, a, horizon
from accreg_spec.symbols import M, k, p

J_0 = subroutines.BISECTION.J
root = 1 / (p + 1)


def gain(weight: Expr, value: Expr | int) -> Expr:
    return weight**root / ((p + 1) * sqrt(weight) * sqrt(value))


def level(gained: Expr, budget: Expr) -> Expr:
    """Concave and homogeneous in the two, and so superadditive."""
    return J_0 * M ** (1 / m) * gained ** ((p + 1) / m) * budget ** (1 - (p + 1) / m)


proof = Proof("pairing")
full = [k <= horizon, natural(k) <= guess(k)]
undamped = proof.step(
    "undamped",
    Eq(damping(k), 1) & Eq(A(k), planned(k)),
    given=full,
    by=[damps, guess(k) / natural(k) >= 1, adds],
)
positive = proof.step("positive", (A(k) > 0) & (A(k) >= A(k - 1)), given=[k <= horizon], by=[adds])
step_size = proof.step(
    "step-size",
    Eq(A(k) - A(k - 1), sqrt(A(k) / guess(k))),
    given=full,
    by=[have(Eq(guess(k) * a(k) ** 2, A(k)), undamped, weighs), Eq(a(k), sqrt(A(k) / guess(k))), undamped],
)
gains = proof.step(
    "gains",
    A(k) ** root >= A(k - 1) ** root + gain(A(k), guess(k)),
    given=full,
    by=[
        positive,
        have(Eq(root * (A(k) - A(k - 1)) * A(k) ** (root - 1), gain(A(k), guess(k))), positive, step_size),
        powers.concave(a=A(k - 1), b=A(k), e=root),
    ],
)

weight, value, length = (Symbol(name, positive=True) for name in ("weight_", "value_", "length"))
gained, budget = Symbol("gained", nonnegative=True), Symbol("budget", nonnegative=True)
more_gained, more_budget = Symbol("more_gained", positive=True), Symbol("more_budget", positive=True)
_gain, _cost = gain(weight, 2 * value), weight * value * length**2
one_pair = proof.step(
    "one-pair", level(_gain, _cost) >= 1, given=[value <= M * length ** (p - 1)], by=[p + 1 >= 2]
)
rises = proof.step(
    "rises",
    level(more_gained, more_budget) >= level(gained, budget) + 1,
    given=[value <= M * length ** (p - 1), gained + _gain <= more_gained, budget + _cost <= more_budget],
    by=[
        have(
            level(more_gained, more_budget) >= level(gained, budget) + level(_gain, _cost),
            powers.holder(
                a=gained, b=_gain, c=budget, d=_cost, left=more_gained, right=more_budget, w=(p + 1) / m
            ),
        ),
        one_pair,
    ],
)
