"""Algorithm 3.1: the regulariser, Assumptions 1 and 2, and the schedules of Theorems 3.4 and 3.7."""

from dataclasses import replace

from sympy import Expr, Max, Rational, Symbol, ceiling, gamma, log, together

from accreg_spec.constants import Edition, constant
from accreg_spec.formulas.schedule import ScheduleFormulas
from accreg_spec.symbols import C_A, D, L, N, R, S, eps, grad, k, p, q, r, s, sigma, sigma_1

least_constant = constant("least_constant", "the least C_A that a schedule may be built from", 1, 2)
exit_ratio = constant("exit_ratio", "distance moved over distance left, at an early exit", 5)
drift_radius = constant("drift_radius", "the factor on D in Lemma 3.2's sum", 18)
tensor_epoch_factor = constant("tensor_epoch_factor", "the leading factor of N_s in Lemma 3.3", 4)
optimal_epoch_factor = constant("optimal_epoch_factor", "the leading factor of N_s in Lemma 3.6", 4)
tensor_first_share = constant(
    "tensor_first_share", "Term I over eps in Theorem 3.4", Rational(1, 2), Rational(1, 8)
)
tensor_second_share = constant(
    "tensor_second_share", "Term II over eps in Theorem 3.4", Rational(1, 2), Rational(3, 4)
)
optimal_first_share = constant("optimal_first_share", "Term I over eps in Theorem 3.7", Rational(1, 20))
optimal_second_share = constant("optimal_second_share", "Term II over eps in Theorem 3.7", Rational(9, 10))
tensor_order = constant("tensor_order", "Theorem 3.4's iterations over those of its first epoch", 5)
optimal_order = constant("optimal_order", "Theorem 3.7's iterations over those of its first epoch", 3)

# Each epoch ends this much closer to its subproblem's minimiser than it began.
contraction = Rational(1, 4)

# Lemma 3.1: the Bregman distance of |x|^q / q between points r apart is at least `prox_growth`, and its
# p-th derivative has Hoelder constant `prox_holder`, which is (2/q) (1 + nu)...(p + nu).
prox_modulus = 2 ** (2 - q)
prox_growth = prox_modulus * r**q / q
prox_holder = 2 / q * gamma(q + 1) / gamma(q - p + 1)

# A point whose subgradient of f_s has norm `grad` is this close to x_s*.
distance_from_gradient = (2 ** (q - 2) * grad / sigma) ** (1 / (q - 1))

# The gap that both theorems ask of each epoch before the last. The full N_s gives `scheduled_gap`.
scheduled_gap = 2 ** (2 - 3 * q) * sigma * R**q / q
epoch_gap = (q - 1) * scheduled_gap

# Early exit: a subgradient this small, at distance r from the epoch's start, certifies the contraction and
# `epoch_gap`. It may end any epoch but the last.
exit_gradient = prox_modulus * sigma * (r / exit_ratio) ** (q - 1)

# Lemma 3.2: Term II <= drift_last + sum over s <= S of drift_epoch, with increment = sigma_s - sigma_{s-1}.
increment = Symbol("increment", positive=True)
drift_last = 2 * sigma * D ** (q - 1) / 4 ** ((q - 1) * (S - 2))
drift_epoch = (drift_radius * D) ** (q - 1) / 2 * increment / 4 ** (s * (q - 1))

# The weights of Theorem 3.4 and of Algorithm 4.1.
doubling_sigma = 2 ** ((q - 1) * (s - 1)) * sigma_1

# Assumption 1: the gap at iteration k, and the least subgradient of the window N < k <= 2N.
tensor_gap = C_A * L * R**q / (k - 1) ** q
tensor_window = C_A * L * R ** (q - 1) / (N - 1) ** (q - 1)

# Assumption 2, where q = p + 1.
optimal_exponent = (3 * p + 1) / 2
optimal_gap = C_A * L * R ** (p + 1) / k**optimal_exponent
optimal_window = C_A * L * R**p / N ** (3 * p / 2)

# The constant that a schedule is built from: both theorems fail for a constant near 1, and an assumption
# that holds with one constant holds with any larger one.
SCHEDULE_CONSTANT: dict[Edition, Expr] = {"printed": C_A, "repaired": Max(least_constant, C_A)}

# In both theorems `term_one` and `term_two` hold at the window's point of least subgradient of f_S, and the
# repaired `count` includes that window. `*_length` is N_s before rounding, and `*_ratio` is its decay.
_tensor_scale = C_A * 4 ** (q - 2) * D ** (q - 1)
tensor_levels = log(_tensor_scale * L / eps) / ((q - 1) * log(2))
_tensor_sigma = doubling_sigma.subs(sigma_1, eps / _tensor_scale)
tensor_length = tensor_epoch_factor * (2 ** (q - 2) * q * C_A * L / sigma) ** (1 / q)
tensor_first_length = tensor_length.subs(sigma, _tensor_sigma.subs(s, 1))
tensor_ratio = 2 ** (1 / q - 1)

_tensor_printed = ScheduleFormulas(
    epochs=ceiling(tensor_levels) + 1,
    sigma=_tensor_sigma,
    length=ceiling(tensor_length) + 1,
    count=16 * (2 * q * C_A * L * D ** (q - 1) / eps) ** (1 / q) / (1 - tensor_ratio) + S,
    term_one=tensor_first_share * eps,
    term_two=tensor_second_share * eps,
    counts_window=False,
)

TENSOR_SCHEDULE: dict[Edition, ScheduleFormulas] = {
    "printed": _tensor_printed,
    "repaired": replace(
        _tensor_printed,
        epochs=Max(1, _tensor_printed.epochs),
        count=tensor_first_length / (1 - tensor_ratio) + 2 * (S + 1),
        counts_window=True,
    ),
}

optimal_levels = log(C_A * D**p * L / eps) / (optimal_exponent * log(2))
_optimal_sigma = 2 ** ((s - 1) * optimal_exponent) * eps / (C_A * D**p)
optimal_length = optimal_epoch_factor * ((p + 1) * C_A * L / sigma) ** (1 / optimal_exponent)
optimal_first_length = optimal_length.subs(sigma, _optimal_sigma.subs(s, 1))

# The paper gives this theorem neither a proof nor a constant, so both editions share the bounds.
_optimal_printed = ScheduleFormulas(
    epochs=ceiling(optimal_levels) + 1,
    sigma=_optimal_sigma,
    length=ceiling(optimal_length),
    count=2 * optimal_first_length + S + 1,
    term_one=optimal_first_share * eps,
    term_two=optimal_second_share * eps,
)

OPTIMAL_SCHEDULE: dict[Edition, ScheduleFormulas] = {
    "printed": _optimal_printed,
    "repaired": replace(_optimal_printed, epochs=Max(1, _optimal_printed.epochs)),
}

# What stands inside the O() of the two theorems.
tensor_rate = (L * D ** (q - 1) / eps) ** (1 / q)
rate_exponent = together(1 / optimal_exponent)
optimal_rate = (L * D**p / eps) ** rate_exponent

# The two O() bounds with their constants. Even the easiest problem takes one epoch and its window.
tensor_iterations = tensor_order * tensor_first_length + 4
optimal_iterations = optimal_order * optimal_first_length + 2
