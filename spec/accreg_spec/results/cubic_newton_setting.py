"""Algorithm 2.1, accelerated cubic Newton, as hypotheses; and what one iteration of it achieves.

The estimating function f_k is an affine function, with an `offset` and a `slope`, plus a cubic term.
"""

from sympy import And, Eq, Expr, Lambda, Rational, Symbol, sqrt

from accreg_spec import axioms
from accreg_spec.formulas import acnm
from accreg_spec.language import (
    Proof,
    Term,
    Values,
    convex,
    cubic_step,
    gradient,
    have,
    inner,
    minimises,
    minimises_power,
    norm,
    objective,
    sequence,
    smooth,
    substitute,
    value,
    vector,
)
from accreg_spec.symbols import L, R, grad, k

f = objective("f")
x, centre, slope = (sequence(name, "vector") for name in ("x", "nu", "slope"))
offset = sequence("offset")
x_star, z = vector("x_star"), vector("z")
C, M = acnm.C, acnm.M
three_halves = Rational(3, 2)


def a(index: Term) -> Expr:
    return substitute(acnm.a_k, {k: index})


def A(index: Term) -> Expr:
    return substitute(acnm.A_k, {k: index})


def y(index: Term) -> Expr:
    share = a(index) / A(index + 1)
    return (1 - share) * x(index) + share * centre(index)


def g(index: Term) -> Expr:
    return gradient(f, x(index))


def gradient_term(index: Term) -> Expr:
    return substitute(acnm.gradient_term, {grad: norm(g(index))})


def tangent(index: Term, point: Expr) -> Expr:
    return value(f, x(index)) + inner(g(index), point - x(index))


def estimate(index: Term, point: Expr) -> Expr:
    """The paper's f_k."""
    return offset(index) + inner(slope(index), point) + acnm.prox_weight * norm(point - x(0)) ** 3


def excess(point: Expr) -> Expr:
    return substitute(acnm.upper_excess, {R: norm(point - x(0))})


proof = Proof("lemma-2.1")
is_convex = proof.assume("convex", convex(f), line=247)
is_smooth = proof.assume("lipschitz-hessian", smooth(f, 2, 1, L), line=249)
solution = proof.assume("solution", minimises(f, x_star), line=290)
first_step = proof.assume("first-step", cubic_step(f, acnm.first_M, x(0), x(1)), line=262)
first_estimate = proof.assume(
    "first-estimate", And(Eq(offset(1), value(f, x(1)) + gradient_term(1)), Eq(slope(1), 0)), line=264
)
least_estimate = proof.assume(
    "least-estimate", minimises_power(slope(k), acnm.prox_stiffness, x(0), 3, centre(k)), over=[k], line=267
)
next_step = proof.assume("next-step", cubic_step(f, M, y(k), x(k + 1)), over=[k], line=270)
next_estimate = proof.assume(
    "next-estimate",
    And(
        Eq(offset(k + 1), offset(k) + a(k) * tangent(k + 1, 0 * z)),
        Eq(slope(k + 1), slope(k) + a(k) * g(k + 1)),
    ),
    over=[k],
    line=272,
)
RUN = [first_step, first_estimate, least_estimate, next_step, next_estimate]
HYPOTHESES = [is_convex, is_smooth, solution, *RUN]

_t = Symbol("t", real=True)
AT_REST: Values = {
    f: Lambda(_t, _t**2),
    L: 1,
    x_star: 0,
    **dict.fromkeys((x, centre, slope, offset), lambda _: 0),
}

below = proof.step(
    "tangent-below",
    tangent(k, z) <= value(f, z),
    by=[
        is_convex,
        is_smooth,
        axioms.gradient_is_subgradient(F=f, x=x(k), p=2, nu=1),
        axioms.convexity(F=f, x=x(k), y=z, v=g(k)),
    ],
)
above_least = proof.step(
    "above-least", value(f, x_star) <= value(f, z), by=[solution, axioms.minimum(F=f, x=x_star, y=z)]
)

# The first step.
first_value = proof.step(
    "first-value",
    value(f, x(1)) + L * norm(z - x(1)) ** 3 / 12 <= value(f, z) + L * norm(z - x(0)) ** 3 / 3,
    by=[
        is_convex,
        is_smooth,
        first_step,
        axioms.taylor_value(F=f, x=x(1), y=x(0)),
        axioms.taylor_value(F=f, x=z, y=x(0)),
        axioms.cubic_growth(F=f, M=L, x=z, y=x(0), T=x(1)),
    ],
)
_move = x(1) - x(0)
_pull = L / 2 * axioms.power_gradient(_move, 3)
first_gradient = proof.step(
    "first-gradient",
    norm(g(1)) <= L * norm(_move) ** 2,
    by=[
        have(
            norm(g(1) + _pull) <= L * norm(_move) ** 2 / 2,
            is_smooth,
            first_step,
            axioms.taylor_gradient(F=f, x=x(1), y=x(0)),
            axioms.cubic_stationary(F=f, M=L, y=x(0), T=x(1)),
        ),
        axioms.triangle(u=g(1) + _pull, v=-_pull),
        axioms.homogeneity(a=L / 2 * norm(_move), u=_move),
    ],
)

# How f_k grows away from its minimiser. The three lengths are those of the triangle z, nu_k, x_0.
far, near, apart = (Symbol(name, nonnegative=True) for name in ("far", "near", "apart"))
_bregman = (far - near) ** 2 * (2 * far + near) / 6 + near * apart**2 / 2
_sides = {far: norm(z - x(0)), near: norm(centre(k) - x(0)), apart: norm(z - centre(k))}
_bounds = proof.step(
    "bregman-bounds",
    And(_bregman >= apart**3 / 6, _bregman >= far * apart**2 / 4),
    given=[apart <= far + near],
)
_angle = proof.step(
    "cosine-rule",
    Eq(inner(centre(k) - x(0), z - centre(k)), substitute((far**2 - near**2 - apart**2) / 2, _sides)),
    by=[axioms.norm_square(u=side.args[0]) for side in _sides.values()],
)
_rise = estimate(k, z) - estimate(k, centre(k))
_exact_rise = proof.step(
    "estimate-rise",
    Eq(_rise, C / 2 * substitute(_bregman, _sides)),
    by=[
        have(
            Eq(inner(slope(k), z - centre(k)), -C / 2 * _sides[near] * _angle.claim.args[0]),
            least_estimate,
            axioms.power_stationary(v=slope(k), w=C / 2, c=x(0), q=3, z=centre(k)),
        ),
        have(Eq(C * _sides[near] * _angle.claim.args[0], C * _sides[near] * _angle.claim.args[1]), _angle),
    ],
)
rise = proof.step(
    "estimate-growth",
    And(_rise >= C / 12 * _sides[apart] ** 3, _rise >= C / 8 * _sides[far] * _sides[apart] ** 2),
    by=[
        *(
            have(C * low <= C * high, axioms.triangle(u=z - x(0), v=x(0) - centre(k)), _bounds.at(_sides))
            for low, high in (substitute(each, _sides).args[::-1] for each in _bounds.claim.args)
        ),
        _exact_rise,
    ],
)

# One iteration.
update = proof.step(
    "update", Eq(estimate(k + 1, z), estimate(k, z) + a(k) * tangent(k + 1, z)), by=[next_estimate], line=1243
)
progress = proof.step(
    "progress",
    inner(g(k + 1), y(k) - x(k + 1)) >= sqrt(2) * gradient_term(k + 1),
    by=[is_convex, is_smooth, next_step, axioms.cubic_progress(F=f, M=M, y=y(k), T=x(k + 1))],
    line=1280,
)
advance = proof.step(
    "advance",
    A(k) * value(f, x(k)) + a(k) * tangent(k + 1, z)
    >= A(k + 1) * tangent(k + 1, y(k)) + a(k) * inner(g(k + 1), z - centre(k)),
    by=[
        have(A(k) * tangent(k + 1, x(k)) <= A(k) * value(f, x(k)), below(k=k + 1, z=x(k))),
        have(Eq(A(k + 1) * inner(g(k + 1), y(k)), inner(g(k + 1), A(k) * x(k) + a(k) * centre(k)))),
    ],
    line=1273,
)
gain = proof.step(
    "gain",
    estimate(k + 1, z) - estimate(k, z) + A(k) * value(f, x(k))
    >= A(k + 1) * (value(f, x(k + 1)) + sqrt(2) * gradient_term(k + 1))
    - a(k) * norm(g(k + 1)) * _sides[apart],
    by=[
        have(A(k + 1) * progress.claim.args[0] >= A(k + 1) * progress.claim.args[1], progress),
        have(
            a(k) * inner(g(k + 1), z - centre(k)) >= -a(k) * norm(g(k + 1)) * _sides[apart],
            axioms.cauchy_schwarz(u=g(k + 1), v=z - centre(k)),
        ),
        advance,
        update,
    ],
)
