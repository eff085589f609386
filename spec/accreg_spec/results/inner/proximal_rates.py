"""The two parts of Assumption 2 for the Monteiro-Svaiter envelope, from any constants J and E.

A variant supplies them, by proving that its weight `grows` and that its window has a `shortest` step.
"""

from sympy import Symbol, sqrt

from accreg_spec.formulas import framework, subroutines
from accreg_spec.language import Hint, have, substitute
from accreg_spec.results.inner import single_run, taylor_step
from accreg_spec.results.inner.proximal import (
    STEP,
    b,
    beta,
    budget,
    close,
    each_step,
    m,
    natural,
    naturals,
    proof,
    shares,
    spends,
    spent,
    spent_sign,
    stride,
    strides,
    within_budget,
)
from accreg_spec.results.inner.single_run import A, X, distance, excess, horizon
from accreg_spec.symbols import C_A, L, M, N, R, grad, k, p

J, E = Symbol("J", positive=True), Symbol("E", positive=True)
ANY = subroutines.ProximalVariant(J, E)
grows = each_step("grows", A(k) >= substitute(ANY.growth, {subroutines.rho: sqrt(spent(k))}))

reach = distance / sqrt(b)
_positive: list[Hint] = [have(b > 0, shares), have(spent(k) > 0, spends)]
has_reach = proof.step(
    "has-reach", distance > 0, by=[have(b > 0, shares), have(spent(1) > 0, spends(k=1)), within_budget(n=1)]
)
SIGNS: list[Hint] = [have(b > 0, shares), has_reach]
window_budget = have(spent(2 * N) <= reach**2, *SIGNS, spent_sign(n=2 * N), within_budget(n=2 * N))
least_weight = substitute(ANY.growth, {subroutines.rho: reach})
growth = proof.step(
    "growth",
    A(k) >= least_weight,
    given=[k <= horizon],
    by=[*_positive, has_reach, within_budget(n=k), grows],
)
value_bound = proof.step(
    "value-bound",
    excess(X(k)) <= substitute(framework.optimal_gap, {R: distance}),
    given=[k <= horizon, b > 0, M * ANY.value_constant <= C_A * L],
    by=[
        has_reach,
        have(A(k) * excess(X(k)) <= distance**2 / 2, have(b * spent(k) >= 0, spent_sign(n=k)), budget(n=k)),
        growth,
        excess(X(k)) <= distance**2 / (2 * least_weight),
    ],
)

# No step of the window is shorter than `short`, so a bound on `short` bounds the least slope.
short = (grad / ((1 + beta) * M)) ** (1 / p)
not_shorter = proof.step(
    "not-shorter",
    short <= stride(k),
    given=[k > N, k <= 2 * N, k <= horizon],
    by=[
        have(
            grad <= (1 + beta) * natural(k) * stride(k),
            strides,
            close,
            taylor_step.slope_size(**STEP),
            single_run.least,
        ),
        naturals,
    ],
)
shortest = short ** (p + 1) <= E * J**m * reach ** (p + 1) / N ** (m + 1)
window_bound = proof.step(
    "window-bound",
    grad <= substitute(framework.optimal_window, {R: distance}),
    given=[b > 0, shortest, M * ANY.gradient_constant <= C_A * L],
    by=[have(grad <= M * ANY.gradient_constant * distance**p / N ** (3 * p / 2))],
)
