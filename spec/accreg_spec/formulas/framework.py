"""Algorithm 3.1: the regulariser, Assumptions 1 and 2, and the schedules of Theorems 3.4 and 3.7."""

from dataclasses import replace

from sympy import Expr, Max, Rational, Symbol, ceiling, gamma, log

from accreg_spec.constants import Edition
from accreg_spec.formulas.schedule import ScheduleFormulas
from accreg_spec.symbols import C_A, D, L, N, R, S, eps, grad, k, p, q, r, s, sigma

# Each epoch ends this much closer to its subproblem's minimiser than it began.
contraction = Rational(1, 4)

# Lemma 3.1: the Bregman distance of |x|^q / q between points r apart is at least `prox_growth`, and its
# p-th derivative has Hoelder constant `prox_holder`, which is (2/q) (1 + nu)...(p + nu).
prox_growth = 2 ** (2 - q) * r**q / q
prox_holder = 2 / q * gamma(q + 1) / gamma(q - p + 1)

# A point whose subgradient of f_s has norm `grad` is this close to x_s*.
distance_from_gradient = (2 ** (q - 2) * grad / sigma) ** (1 / (q - 1))

# Early exit: a subgradient this small, at distance r from the epoch's start, certifies the contraction.
exit_gradient = 2 ** (2 - q) * sigma * (r / 5) ** (q - 1)

# Lemma 3.2: Term II <= drift_last + sum over s <= S of drift_epoch, with increment = sigma_s - sigma_{s-1}.
increment = Symbol("increment", positive=True)
drift_last = 2 * sigma * D ** (q - 1) / 4 ** ((q - 1) * (S - 2))
drift_epoch = (18 * D) ** (q - 1) / 2 * increment / 4 ** (s * (q - 1))

# Assumption 1: the gap at iteration k, and the least subgradient of the window N < k <= 2N.
tensor_gap = C_A * L * R**q / (k - 1) ** q
tensor_window = C_A * L * R ** (q - 1) / (N - 1) ** (q - 1)

# Assumption 2, where q = p + 1.
optimal_exponent = (3 * p + 1) / 2
optimal_gap = C_A * L * R ** (p + 1) / k**optimal_exponent
optimal_window = C_A * L * R**p / N ** (3 * p / 2)

# The constant that a schedule is built from: both theorems fail for a constant near 1, and an assumption
# that holds with one constant holds with any larger one.
SCHEDULE_CONSTANT: dict[Edition, Expr] = {"printed": C_A, "repaired": Max(2, C_A)}

_tensor_scale = C_A * 4 ** (q - 2) * D ** (q - 1)
_tensor_epochs = ceiling(log(_tensor_scale * L / eps) / ((q - 1) * log(2))) + 1
_tensor_sigma = 2 ** ((q - 1) * (s - 1)) * eps / _tensor_scale
_tensor_length = 4 * (2 ** (q - 2) * q * C_A * L / sigma) ** (1 / q)
_tensor_ratio = 2 ** (1 / q - 1)

_tensor_printed = ScheduleFormulas(
    epochs=_tensor_epochs,
    sigma=_tensor_sigma,
    length=ceiling(_tensor_length) + 1,
    count=16 * (2 * q * C_A * L * D ** (q - 1) / eps) ** (1 / q) / (1 - _tensor_ratio) + S,
    term_one=eps / 2,
    term_two=eps / 2,
)

TENSOR_SCHEDULE: dict[Edition, ScheduleFormulas] = {
    "printed": _tensor_printed,
    "repaired": replace(
        _tensor_printed,
        epochs=Max(1, _tensor_epochs),
        count=_tensor_length.subs(sigma, _tensor_sigma.subs(s, 1)) / (1 - _tensor_ratio) + 2 * (S + 1),
        term_one=eps,
        term_two=eps,
    ),
}

_optimal_epochs = ceiling(log(C_A * D**p * L / eps) / (optimal_exponent * log(2))) + 1
_optimal_sigma = 2 ** ((s - 1) * optimal_exponent) * eps / (C_A * D**p)
_optimal_length = 4 * ((p + 1) * C_A * L / sigma) ** (1 / optimal_exponent)

# The paper gives this theorem neither a proof nor a constant, so both editions share the bounds.
_optimal_printed = ScheduleFormulas(
    epochs=_optimal_epochs,
    sigma=_optimal_sigma,
    length=ceiling(_optimal_length),
    count=2 * _optimal_length.subs(sigma, _optimal_sigma.subs(s, 1)) + S + 1,
    term_one=eps,
    term_two=eps,
)

OPTIMAL_SCHEDULE: dict[Edition, ScheduleFormulas] = {
    "printed": _optimal_printed,
    "repaired": replace(_optimal_printed, epochs=Max(1, _optimal_epochs)),
}
