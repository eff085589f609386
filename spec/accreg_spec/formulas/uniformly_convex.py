"""Algorithms 5.1 and 5.2, Proposition 5.1 and Theorem 5.2.

The paper's q and sigma_q(f) are `degree` and `modulus` here, since q is the power of the regulariser.
"""

from typing import Literal

from sympy import Expr, Max, Min, Rational, Symbol, ceiling, log

from accreg_spec.constants import constant
from accreg_spec.formulas.framework import SCHEDULE_CONSTANT, rate_exponent
from accreg_spec.formulas.parameter_free import accuracy_factor, accuracy_radius, iterations
from accreg_spec.symbols import C_A, L, eps, grad, grad_0, p, q, r, sigma_1

degree = Symbol("degree", positive=True)
modulus = Symbol("modulus", positive=True)
guess = Symbol("guess", positive=True)  # Algorithm 5.2's current guess of the modulus
guess_0 = Symbol("guess_0", positive=True)  # its first guess

restart_count = constant("restart_count", "the constant in the cost of a restart of Algorithm 5.1", 12)
guess_shrink = constant("guess_shrink", "the factor between Algorithm 5.2's guesses of the modulus", 4)

# A point with a subgradient of norm `grad` is this close to the minimiser.
distance = (degree * grad / (2 * modulus)) ** (1 / (degree - 1))

# Each restart shrinks the subgradient by this factor.
halving = Rational(1, 2)

# Algorithm 5.1 as printed runs Algorithm 3.1 for `restart_budget` iterations, the paper's m_k.
budget_exponent = rate_exponent
budget_slope = budget_exponent * (p + 1 - degree) / (degree - 1)
condition = (degree * L / modulus) ** budget_exponent
raw_budget = condition * (degree * grad / (2 * modulus)) ** budget_slope
restart_budget = Max(raw_budget, 1)

# Repaired, it runs Algorithm 3.1 in full, with D = distance and eps = restart_target.
superlinear = L * distance**p
restart_target = Min(halving * grad, superlinear)
printed_restarts = ceiling(log(grad_0 / eps) / log(2))
restarts = Max(0, printed_restarts)

# Proposition 5.1. A restart takes at most budget_cost * restart_budget iterations, its window included.
# The regimes are degree = p + 1, degree > p + 1 and degree < p + 1, in this order.
Regime = Literal["linear", "sublinear", "superlinear"]

cost_factor = ((p + 1) * C_A**2) ** budget_exponent
budget_cost = restart_count * cost_factor.subs(C_A, SCHEDULE_CONSTANT["repaired"])
local_order = p / (degree - 1)
gained_bits = log(grad / superlinear) / log(2)  # by a restart that meets the superlinear target
superlinear_restarts = 1 + log(Max(1, gained_bits.subs(grad, eps))) / log(local_order)

# The budget is constant, or the raw budgets sum as a geometric series that ends, or starts, at `grad`.
constant_budget = restart_budget.subs(degree, p + 1)
rising_budgets = raw_budget / (1 - 2**budget_slope)
falling_budgets = raw_budget / (1 - 2**-budget_slope)

restart_iterations: dict[Regime, Expr] = {
    "linear": budget_cost * constant_budget * restarts,
    "sublinear": budget_cost * (restarts + rising_budgets.subs(grad, eps)),
    "superlinear": budget_cost * (superlinear_restarts + falling_budgets.subs(grad, grad_0)),
}

# Algorithm 5.2. `secant_guess` is never below the modulus, when `grad` is the norm of the difference of
# the subgradients at two points r apart.
call_sigma = guess / (accuracy_factor * (p + 1) * accuracy_radius**p)
lowered_guess = guess / guess_shrink
secant_guess = (p + 1) * grad / (2 * r**p)

# Theorem 5.2: the calls of Algorithm 4.1, and the iterations in each.
printed_lowerings = ceiling(log(guess_0 / modulus) / log(guess_shrink))
lowerings = Max(0, printed_lowerings)
least_guess = Min(guess_0, modulus / guess_shrink)
calls = lowerings + restarts
least_call_sigma = call_sigma.subs(guess, least_guess)
call_iterations = iterations.subs(q, p + 1).subs(sigma_1, least_call_sigma)
