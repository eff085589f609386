"""Algorithm 2.1 and Lemma 2.1: accelerated cubic Newton. A step minimises the model plus M r^3 / 6."""

from sympy import Rational, sqrt

from accreg_spec.constants import constant
from accreg_spec.symbols import L, R, gap, grad, k, r
from accreg_spec.symbols import M as any_M

rate = constant("rate", "the constant in Lemma 2.1's bound", 80)
step_factor = constant("step_factor", "M / L in Algorithm 2.1", 2)
prox_factor = constant("prox_factor", "C (sqrt(2) - 1)^2 / L in Algorithm 2.1", 12)
gradient_weight = constant("gradient_weight", "the weight in R^1_k of the terms j >= 2", 1, 2 * sqrt(2) - 2)

first_M = L
M = step_factor * L
C = prox_factor * L / (sqrt(2) - 1) ** 2
a_k = (k + 1) * (k + 2) / 2
A_k = k * (k + 1) * (k + 2) / 6

# The weight of |h|^3 in the model of a step T_M, for any M.
model_weight = any_M / 6

# The estimating function is an affine function plus this weight times |x - x_0|^3.
prox_weight = C / 6

# The same two terms as a stiffness times |.|^3 / 3, the form in which steps of any order take them.
model_stiffness = 3 * model_weight
prox_stiffness = 3 * prox_weight

# R^1_k:  A_k f(x_k) + gradient_term(1) + gradient_weight sum_{2 <= j <= k} A_j gradient_term(j) <= min f_k.
gradient_term = grad ** Rational(3, 2) / sqrt(L + M)

# R^2_k:  f_k(x) <= A_k f(x) + upper_excess + gradient_term(1), with R = |x - x_0|.
upper_excess = (2 * L + C) / 6 * R**3

# Lemma 2.1:  measure <= bound, with R = |x_0 - x*|.
measure = gap + grad ** Rational(3, 2) / sqrt(3 * L)
bound = rate * L * R**3 / (k * (k + 1) * (k + 2))

# Taylor's bounds on the errors of the quadratic model at distance r.
taylor_gradient_error = L * r**2 / 2
taylor_value_error = L * r**3 / 6
