"""Everything that the audit takes on trust: facts of analysis, and results that the paper cites.

Each holds for all values of its variables, in any dimension, and each has a numerical test.
"""

from sympy import And, Eq, Expr, Rational, Symbol, gamma, log, sqrt
from sympy.logic.boolalg import Boolean

from accreg_spec.formulas import acnm, subroutines
from accreg_spec.language import (
    adds_power,
    convex,
    cubic_step,
    gradient,
    hessian,
    inner,
    minimises,
    minimises_power,
    norm,
    objective,
    smooth,
    subgradient,
    uniformly_convex,
    value,
    vector,
)
from accreg_spec.language.analysis import model_gradient
from accreg_spec.language.facts import Axiom
from accreg_spec.symbols import L, M, nu, p, q, r

F, G = objective("F"), objective("G")
x, y, z, c, u, v, T = (vector(name) for name in "xyzcuvT")
a, b, w, m = (Symbol(name, nonnegative=True) for name in "abwm")
t, e = Symbol("t", real=True), Symbol("e", positive=True)


def _axiom(name: str, note: str, claim: Boolean, *given: Boolean) -> Axiom:
    return Axiom(name, claim, given, note=note)


def power_gradient(h: Expr, degree: Expr | int) -> Expr:
    """The gradient of |h|^degree / degree."""
    return norm(h) ** (degree - 2) * h


def quadratic_model(of: Expr, at: Expr, point: Expr) -> Expr:
    h = point - at
    return value(of, at) + inner(gradient(of, at), h) + inner(hessian(of, at, h), h) / 2


# Norms.
triangle = _axiom("triangle", "The triangle inequality.", norm(u + v) <= norm(u) + norm(v))
cauchy_schwarz = _axiom(
    "cauchy-schwarz",
    "The Cauchy-Schwarz inequality.",
    And(inner(u, v) <= norm(u) * norm(v), -inner(u, v) <= norm(u) * norm(v)),
)
norm_square = _axiom("norm-square", "The norm is Euclidean.", Eq(norm(u) ** 2, inner(u, u)))
homogeneity = _axiom("homogeneity", "The norm is homogeneous.", Eq(norm(a * u), a * norm(u)))

# Powers and logarithms of real numbers.
power_subadditive = _axiom(
    "power-subadditive", "A concave power is subadditive.", (a + b) ** e <= a**e + b**e, e <= 1
)
power_convex = _axiom(
    "power-convex",
    "A power of at least 1 is convex.",
    (w * a + (1 - w) * b) ** e <= w * a**e + (1 - w) * b**e,
    e >= 1,
    w <= 1,
)
young = _axiom("young", "The weighted mean inequality.", a**w * b ** (1 - w) <= w * a + (1 - w) * b, w <= 1)
bernoulli = _axiom("bernoulli", "Bernoulli's inequality.", a**e >= 1 + e * (a - 1), e >= 1)
log_tangent = _axiom("log-tangent", "The logarithm lies below its tangent.", log(e) <= e - 1)

# Convex functions.
convexity = _axiom(
    "convexity",
    "The definition of a subgradient.",
    value(F, y) >= value(F, x) + inner(v, y - x),
    subgradient(F, x, v),
)
gradient_is_subgradient = _axiom(
    "gradient-is-subgradient",
    "A differentiable convex function lies above its tangents.",
    subgradient(F, x, gradient(F, x)),
    convex(F),
    smooth(F, p, nu, L),
)
only_subgradient = _axiom(
    "only-subgradient",
    "A differentiable function has no subgradient but its gradient.",
    Eq(gradient(F, x), v),
    subgradient(F, x, v),
    smooth(F, p, nu, L),
)
minimum = _axiom("minimum", "The definition of a minimiser.", value(F, x) <= value(F, y), minimises(F, x))
fermat = _axiom("fermat", "Zero is a subgradient at a minimiser.", subgradient(F, x, 0), minimises(F, x))
uniform_convexity = _axiom(
    "uniform-convexity",
    "The definition of uniform convexity.",
    value(F, y) >= value(F, x) + inner(v, y - x) + m * norm(y - x) ** q / q,
    uniformly_convex(F, q, m),
    subgradient(F, x, v),
)
zero_modulus = _axiom(
    "zero-modulus", "Convexity is uniform convexity with modulus 0.", uniformly_convex(F, q, 0), convex(F)
)
uniform_is_convex = _axiom(
    "uniform-is-convex", "A uniformly convex function is convex.", convex(F), uniformly_convex(F, q, m)
)

# The power regulariser. Its two constants are cited by the paper in Lemma 3.1.
_added = (adds_power(G, F, w, c, q), q >= 2)
power_value = _axiom(
    "power-value", "The value of a sum.", Eq(value(G, x), value(F, x) + w * norm(x - c) ** q / q), *_added
)
sum_rule = _axiom(
    "sum-rule",
    "The subgradients of a sum with a differentiable convex term.",
    subgradient(F, x, v - w * power_gradient(x - c, q)),
    subgradient(G, x, v),
    convex(F),
    *_added,
)
power_uniformly_convex = _axiom(
    "power-uniformly-convex",
    "The power |.|^q / q is uniformly convex with modulus 2^(2-q) (Nesterov 2008), and moduli add.",
    uniformly_convex(G, q, m + 2 ** (2 - q) * w),
    uniformly_convex(F, q, m),
    *_added,
)
power_smooth = _axiom(
    "power-smooth",
    "The Hoelder constant of the power's p-th derivative (Rodomanov and Nesterov 2020); constants add.",
    smooth(G, p, nu, L + w * 2 / q * gamma(q + 1) / gamma(nu + 1)),
    smooth(F, p, nu, L),
    Eq(q, p + nu),
    nu <= 1,
    *_added,
)

# Taylor's remainders under a Lipschitz Hessian, and the cubic step T from y.
_lipschitz, _stepped = smooth(F, 2, 1, L), cubic_step(F, M, y, T)
taylor_value = _axiom(
    "taylor-value",
    "Taylor's bound on the error of the quadratic model.",
    abs(value(F, x) - quadratic_model(F, y, x)) <= acnm.taylor_value_error.subs(r, norm(x - y)),
    _lipschitz,
)
taylor_gradient = _axiom(
    "taylor-gradient",
    "Taylor's bound on the error of that model's gradient.",
    norm(gradient(F, x) - gradient(F, y) - hessian(F, y, x - y))
    <= acnm.taylor_gradient_error.subs(r, norm(x - y)),
    _lipschitz,
)
cubic_stationary = _axiom(
    "cubic-stationary",
    "The cubic model's gradient vanishes at its minimiser.",
    Eq(hessian(F, y, T - y), -gradient(F, y) - M / 2 * power_gradient(T - y, 3)),
    _lipschitz,
    _stepped,
)
cubic_growth = _axiom(
    "cubic-growth",
    "The cubic model of a convex function is as uniformly convex as its cubic term (Nesterov 2008).",
    quadratic_model(F, y, x) + M * norm(x - y) ** 3 / 6
    >= quadratic_model(F, y, T) + M * norm(T - y) ** 3 / 6 + M * norm(x - T) ** 3 / 12,
    convex(F),
    _lipschitz,
    _stepped,
)
cubic_progress = _axiom(
    "cubic-progress",
    "The progress of a cubic step (Nesterov 2008, Lemma 6).",
    inner(gradient(F, T), y - T) >= sqrt(2 / (L + M)) * norm(gradient(F, T)) ** Rational(3, 2),
    convex(F),
    _lipschitz,
    _stepped,
    M >= 2 * L,
)
power_stationary = _axiom(
    "power-stationary",
    "The gradient of a linear function plus a power vanishes at its minimiser.",
    Eq(v, -w * power_gradient(z - c, q)),
    minimises_power(v, w, c, q, z),
    q >= 2,
)
weaker_smoothness = _axiom(
    "weaker-smoothness", "A Hoelder constant may be raised.", smooth(F, p, nu, M), smooth(F, p, nu, L), L <= M
)

# Any order: Taylor's remainder, and Lemma 3.1's first inequality for the bare power.
taylor_remainder = _axiom(
    "taylor-remainder",
    "Taylor's bound on the error of the gradient of the model of order p.",
    norm(gradient(F, x) - model_gradient(F, p, y, x)) <= subroutines.taylor_error.subs(r, norm(x - y)),
    smooth(F, p, nu, L),
    Eq(q, p + nu),
    nu <= 1,
)
power_bregman = _axiom(
    "power-bregman",
    "The Bregman distance of the power |.|^q / q (Nesterov 2008).",
    (norm(u) ** q - norm(v) ** q) / q - inner(power_gradient(v, q), u - v)
    >= 2 ** (2 - q) * norm(u - v) ** q / q,
    q >= 2,
)
