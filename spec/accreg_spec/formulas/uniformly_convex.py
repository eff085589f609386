"""Algorithms 5.1 and 5.2, Proposition 5.1 and Theorem 5.2.

The paper's q and sigma_q(f) are `degree` and `modulus` here, since q is the power of the regulariser.
"""

from sympy import Max, Min, Rational, Symbol, ceiling, log

from accreg_spec.formulas.parameter_free import L_max, adaptive_count
from accreg_spec.symbols import L, eps, grad, grad_0, p, r

degree = Symbol("degree", positive=True)
modulus = Symbol("modulus", positive=True)
guess = Symbol("guess", positive=True)  # Algorithm 5.2's current guess of the modulus
guess_0 = Symbol("guess_0", positive=True)  # its first guess

# A point with a subgradient of norm `grad` is this close to the minimiser.
distance = (degree * grad / (2 * modulus)) ** (1 / (degree - 1))

# Each restart shrinks the subgradient by this factor.
halving = Rational(1, 2)

# Algorithm 5.1 as printed runs Algorithm 3.1 for this many iterations.
_a = 2 / (3 * p + 1)
restart_budget = Max(
    (degree * L / modulus) ** _a * (degree * grad / (2 * modulus)) ** (_a * (p + 1 - degree) / (degree - 1)),
    1,
)

# Repaired, it runs Algorithm 3.1 in full, with D = distance and eps = restart_target.
superlinear = L * distance**p
restart_target = Min(halving * grad, superlinear)
restarts = Max(0, ceiling(log(grad_0 / eps) / log(2)))

# Algorithm 5.2. `secant_guess` is never below the modulus, when `grad` is the norm of the difference of
# the subgradients at two points r apart.
call_sigma = guess / (3 * (p + 1) * 9**p)
lowered_guess = guess / 4
secant_guess = (p + 1) * grad / (2 * r**p)

# Theorem 5.2: the calls of Algorithm 4.1, and the iterations in each.
calls = Max(0, ceiling(log(guess_0 / modulus) / log(4))) + restarts
call_iterations = adaptive_count * Max(1, L_max / call_sigma.subs(guess, Min(guess_0, modulus / 4))) ** (
    1 / (p + 1)
)
