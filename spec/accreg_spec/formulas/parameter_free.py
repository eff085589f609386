"""Algorithms 4.1 and 4.2, Assumption 3, and Theorems 4.1 and 4.2."""

from sympy import Expr, Max, Symbol

from accreg_spec.constants import Edition, constant
from accreg_spec.formulas.framework import doubling_sigma
from accreg_spec.symbols import C_A, L_0, D, L, N, R, dist, eps, grad, k, p, q, s, sigma, sigma_1, theta

L_k = Symbol("L_k", positive=True)  # the estimate L_{s,k}
L_N = Symbol("L_N", positive=True)  # L_{s,N_s}
L_2N = Symbol("L_2N", positive=True)  # L_{s,2N_s}
L_max = Symbol("L_max", positive=True)  # the cap on every estimate

epoch_factor = constant("epoch_factor", "the factor in Algorithm 4.1's rule for an epoch's length", 8)
accuracy_factor = constant("accuracy_factor", "the 3 in Theorem 4.1's bound 3 sigma_1 (9 dist)^(q-1)", 3)
accuracy_radius = constant("accuracy_radius", "the 9 in Theorem 4.1's bound 3 sigma_1 (9 dist)^(q-1)", 9)
guess_growth = constant("guess_growth", "the factor between Algorithm 4.2's guesses of the distance", 4)
adaptive_count = constant("adaptive_count", "the constant in Algorithm 4.1's count", 50)
guess_count = constant("guess_count", "the constant in Algorithm 4.2's count", 267)

# Assumption 3.
estimate_scale = Max(p * L, L_0, theta)
estimate_cap = C_A * estimate_scale
adaptive_gap = L_k * R**q / (k - 1) ** q
adaptive_window = L_2N * R ** (q - 1) / (2 * N - 1) ** (q - 1 / q)

# Algorithm 4.1. N_s is the first k >= shortest_epoch with k >= epoch_rule, and the run stops once
# L_2N <= TERMINATION. Assumption 3 says nothing of the first iterate.
shortest_epoch = 2
epoch_sigma = doubling_sigma
epoch_rule = epoch_factor * (L_k * q / (4 * sigma)) ** (1 / q) + 1

TERMINATION: dict[Edition, Expr] = {
    "printed": (sigma * L_N ** (q**2 - 1)) ** (1 / q**2),
    "repaired": sigma_1 * 4 ** ((q - 1) * (s - 1)) * (2 * N - 1) ** (q - 1 / q),
}

# Theorem 4.1: the gradient at the end, and the iterations until then.
accuracy = accuracy_factor * sigma_1 * (accuracy_radius * dist) ** (q - 1)
iterations = adaptive_count * Max(1, L_max / sigma_1) ** (1 / q)

# Algorithm 4.2. The first guess comes from the gradient and the estimate after `probe_steps` iterations.
probe_steps = 2
first_guess = (grad / L_k) ** (1 / (q - 1))
next_guess = guess_growth * D
guess_sigma = eps / (accuracy_factor * (accuracy_radius * D) ** (q - 1))

# Theorem 4.2.
guess_iterations = probe_steps + guess_count * (L_max * accuracy / (sigma_1 * eps)) ** (1 / q)
