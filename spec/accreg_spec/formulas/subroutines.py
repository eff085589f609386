"""Constants of the inner methods, which the paper only cites. They are model-derived.

A step from y minimises Taylor_p g(y; x) + (M/q) |x - y|^q + psi(x), where psi is h plus the regulariser.
It returns a point T at distance r from y, and a subgradient v of g + psi at T, of norm `grad`.
"""

from dataclasses import dataclass

from sympy import Expr, Max, Rational, Symbol, exp, gamma, log

from accreg_spec.formulas.framework import optimal_exponent, prox_modulus
from accreg_spec.symbols import C_A, L_0, L, M, R, grad, k, p, q, r, sigma, theta

A = Symbol("A", positive=True)  # an envelope's accumulated weight A_k
W = Symbol("W", positive=True)  # sum of A_i H_i^(-1/(q-1)) over floor(k/2) < i <= k
rho = Symbol("rho", positive=True)  # rho_k, the path length that the proximal envelope has spent

# The step. Pi = (1 + nu)...(p - 1 + nu), and the Taylor model's gradient errs by at most taylor_error.
Pi = gamma(q) / gamma(q - p + 1)
ell = L / Pi
taylor_error = ell * r ** (q - 1)

# (S):  |v + M r^(q-2) (T - y)| <= step_error.   (A):  <v, y - T> >= progress, when M >= tensor_M.
step_error = (ell + theta) * r ** (q - 1)
H = q * M / (q - 1)
progress = H ** (-1 / (q - 1)) * grad ** (q / (q - 1))

# The estimate-sequence envelope. Its weight a solves a^q = weight_scale (A + a)^(q-1).
tensor_M = (q - 1) * (ell + theta)
weight_scale = prox_modulus / H
potential_term = A * (grad**q / H) ** (1 / (q - 1)) / q
estimate_gap = R**q / (q * A)
exit_weight = 2 ** (3 * q - 2) / sigma  # a weight A_k this large may end any epoch but the last
estimate_growth = k**q / (q * C_A * L)
tensor_constant = 2 ** (q - 2) * q**q * (1 + theta / ell) / Pi

# Its adaptive version: the estimate L_{s,k} and the constant of Assumption 3.
largest_M = Max(L_0, 2 * tensor_M)  # no accepted weight is larger
window_term = A * H ** (-1 / (q - 1))
local_estimate = Max(L_0, (k - 1) ** q / (q * A), (k - 1) ** (q - 1 / q) * W ** (-(q - 1) / q))
K = (2 ** (q - 2) * q**q * (q + 1) / (1 - 2 ** (-q - 1))) ** ((q - 1) / q)
error_spread = 1 + 1 / (p * Pi)  # ell + theta is at most this many times max{pL, theta}
adaptive_constant = 2 * q * K * error_spread

# The Monteiro-Svaiter envelope, where q = p + 1.
beta = 1 / Max(2, p)
proximal_M = (ell + theta) / beta
b = 1 - beta**2
m = optimal_exponent


@dataclass(frozen=True)
class ProximalVariant:
    """One way to choose the envelope's step size: J bounds the growth of A_k, E the window's share."""

    J: Expr
    E: Expr

    @property
    def growth(self) -> Expr:
        """A lower bound on A_k."""
        return (k / self.J) ** m / (M * rho ** (p - 1))

    @property
    def value_constant(self) -> Expr:
        return self.J**m * b ** (-(p - 1) / 2) / 2

    @property
    def gradient_constant(self) -> Expr:
        return (1 + beta) * b ** (-p / 2) * (self.E * self.J**m) ** (p / (p + 1))

    @property
    def constant(self) -> Expr:
        """The constant of Assumption 2."""
        return M / L * Max(self.value_constant, self.gradient_constant)


_J0 = 8 ** ((p + 1) / (2 * m)) * (p + 1) / 2
_E = (m + 1) / (2 ** (m + 1) - 1)

# The log-free rule's steps that have no partner: their growth with the logarithm, and their share of J.
unpaired_slope = 2 * m / log(2)
unpaired_J = unpaired_slope * exp(3 / unpaired_slope - 1)

AGD = ProximalVariant(J=Rational(2), E=_E)
BISECTION = ProximalVariant(J=_J0, E=_E)
LOG_FREE = ProximalVariant(J=2 * _J0 + unpaired_J, E=Rational(3))

# Third-order steps from one Hessian: (S) holds with error bregman_beta M r^3, at M = bregman_M.
# That is the guarantee of a step with ell + theta = L, so both envelopes apply with theta = bregman_theta.
bregman_M = 3 * L
bregman_beta = Rational(1, 3)
bregman_theta = bregman_beta * bregman_M - ell
bregman_smoothness = Rational(3, 2)

# The monotone Newton sequence accepts a step that lowers f by this much, or that meets (A).
newton_decrease = M * r**q / (2 * q)
