"""Lemma 3.1: the power |x - c|^q / q is uniformly convex, and its p-th derivative is Hoelder continuous.

The paper cites both facts, so the claims check its constants against the cited ones. The second is stated
for the power added to any smooth function, which is how it is used. The monotonicity of the power's gradient
is sharper than what the first fact gives by symmetry, and is proved here.
"""

from sympy import Eq, Lambda, Rational, Symbol

from accreg_spec import axioms
from accreg_spec.formulas import framework
from accreg_spec.formulas.framework import prox_modulus
from accreg_spec.language import (
    Proof,
    Result,
    Statement,
    adds_power,
    have,
    inner,
    norm,
    objective,
    smooth,
    substitute,
    vector,
)
from accreg_spec.symbols import L, nu, p, q, r

base, summed = objective("f"), objective("d")
x, y, c = (vector(name) for name in "xyc")

proof = Proof("lemma-3.1")
power = proof.assume("power", q >= 2, line=453, ambient=True)  # Algorithm 3.1 shares it
orders = proof.assume("orders", Eq(q, p + nu) & (nu <= 1), line=453)
is_smooth = proof.assume("smooth", smooth(base, p, nu, L), line=449)
with_power = proof.assume("with-power", adds_power(summed, base, 1, c, q), line=449)

uniform_convexity = proof.step(
    "uniform-convexity",
    norm(x - c) ** q / q - norm(y - c) ** q / q - inner(axioms.power_gradient(y - c, q), x - y)
    >= substitute(framework.prox_growth, {r: norm(x - y)}),
    by=[axioms.power_bregman(u=x - c, v=y - c)],
    line=456,
)
holder = proof.step(
    "holder",
    smooth(summed, p, nu, L + framework.prox_holder),
    by=[orders, is_smooth, with_power, axioms.power_smooth(G=summed, F=base, w=1)],
    line=460,
    note="For nu = 0 and odd p the p-th derivative does not exist at the centre.",
)

a, b, alpha, beta, least = (Symbol(name, nonnegative=True) for name in ("a", "b", "alpha", "beta", "least"))
_spread = alpha * a**2 + beta * b**2 - (alpha + beta) * (a**2 + b**2 - r**2) / 2
opposite_is_worst = proof.step(
    "opposite-is-worst",
    _spread >= least * r**2,
    given=[(alpha - beta) * (a - b) >= 0, r <= a + b, least * (a + b) <= alpha * a + beta * b],
    alone=True,
)
similarly_ordered = proof.step(
    "similarly-ordered",
    (a ** (q - 2) - b ** (q - 2)) * (a - b) >= 0,
    cases={a >= b: [a ** (q - 2) >= b ** (q - 2)], a <= b: [a ** (q - 2) <= b ** (q - 2)]},
)
power_mean = proof.step(
    "power-mean",
    (r / 2) ** (q - 2) * (a + b) <= a ** (q - 1) + b ** (q - 1),
    given=[r <= a + b],
    by=[
        (r / 2) ** (q - 2) * (a + b) <= 2 * ((a + b) / 2) ** (q - 1),
        axioms.power_convex(w=Rational(1, 2), e=q - 1),
    ],
)
_sizes = {"a": norm(x), "b": norm(y)}
monotone = proof.step(
    "monotone-gradient",
    inner(axioms.power_gradient(x, q) - axioms.power_gradient(y, q), x - y)
    >= prox_modulus * norm(x - y) ** q,
    by=[
        axioms.triangle(u=x, v=-y),
        similarly_ordered(**_sizes),
        power_mean(r=norm(x - y), **_sizes),
        opposite_is_worst(
            alpha=norm(x) ** (q - 2),
            beta=norm(y) ** (q - 2),
            r=norm(x - y),
            least=(norm(x - y) / 2) ** (q - 2),
            **_sizes,
        ),
        have(Eq(inner(x, x), norm(x) ** 2), axioms.norm_square(u=x)),
        have(Eq(inner(y, y), norm(y) ** 2), axioms.norm_square(u=y)),
        have(
            Eq(inner(x, y), (norm(x) ** 2 + norm(y) ** 2 - norm(x - y) ** 2) / 2),
            *(axioms.norm_square(u=each) for each in (x, y, x - y)),
        ),
    ],
)
scaled_monotone = proof.step(
    "scaled-monotone-gradient",
    a * inner(axioms.power_gradient(x, q) - axioms.power_gradient(y, q), x - y)
    >= a * prox_modulus * norm(x - y) ** q,
    by=[monotone],
)

_t = Symbol("t", real=True)
RESULT = Result(
    "lemma-3.1",
    "The power regulariser is uniformly convex and Hoelder smooth",
    452,
    printed=Statement(
        [power, orders, is_smooth, with_power],
        [uniform_convexity, holder],
        {q: 2, p: 1, nu: 1, L: 1, c: 0, base: Lambda(_t, _t**2 / 2), summed: Lambda(_t, _t**2)},
    ),
    links=proof.links,
    extras=[monotone],
)
