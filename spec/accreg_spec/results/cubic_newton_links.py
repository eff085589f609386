"""The printed proof of Lemma 2.1, link by link."""

from sympy import Eq, Expr, Rational, Symbol, sqrt

from accreg_spec import axioms
from accreg_spec.formulas import acnm
from accreg_spec.language import Term, Total, have, inner, last_term, no_terms, norm, substitute, total, value
from accreg_spec.results import cubic_newton_setting as run
from accreg_spec.results.cubic_newton_setting import (
    A,
    C,
    M,
    a,
    centre,
    estimate,
    excess,
    f,
    g,
    gradient_term,
    proof,
    tangent,
    three_halves,
    x,
    z,
)
from accreg_spec.symbols import L, R, gap, grad, k

j = Symbol("j", integer=True, positive=True)
d = Symbol("d", nonnegative=True)


def later_gradients(index: Term) -> Total:
    return total(A(j) * gradient_term(j), j, 2, index)


def floor(index: Term, weighted: Term) -> Expr:
    """The left side of R^1_k, with this weight on the gradient terms after the first."""
    return A(index) * value(f, x(index)) + gradient_term(1) + weighted * later_gradients(index)


def ceiling(index: Term, point: Expr) -> Expr:
    """The right side of R^2_k."""
    return A(index) * value(f, point) + excess(point) + gradient_term(1)


# R^2_k, which stands as printed.
_cubic = acnm.prox_weight * norm(z - x(0)) ** 3
first_estimate = proof.step(
    "first-estimate-value",
    Eq(estimate(1, z), value(f, x(1)) + gradient_term(1) + _cubic),
    by=[run.first_estimate],
    line=1235,
)
_first_below = proof.step(
    "first-step-value",
    value(f, x(1)) <= value(f, z) + 2 * L * norm(z - x(0)) ** 3 / 6,
    by=[run.first_value],
    line=1237,
)
_upper_base = proof.step(
    "upper-base", estimate(1, z) <= ceiling(1, z), by=[first_estimate, _first_below], line=1238
)
_upper_carried = proof.step(
    "upper-carried",
    estimate(k + 1, z) <= ceiling(k, z) + a(k) * tangent(k + 1, z),
    given=[estimate(k, z) <= ceiling(k, z)],
    by=[run.update],
    line=1244,
)
_upper_step = proof.step(
    "upper-step",
    ceiling(k, z) + a(k) * tangent(k + 1, z) <= ceiling(k + 1, z),
    by=[have(a(k) * tangent(k + 1, z) <= a(k) * value(f, z), run.below(k=k + 1))],
    line=1246,
)
upper = proof.step(
    "upper-estimate",
    estimate(k, z) <= ceiling(k, z),
    induct=(k, 1),
    base=[_upper_base],
    by=[_upper_carried, _upper_step],
    line=280,
    note="R^2_k",
)

# The printed proof of R^1_k. A minimum over x is written as a bound for all z.
_apart = norm(z - centre(k))
proof.step(
    "lower-base", floor(1, 1) <= estimate(1, z), by=[first_estimate, no_terms(later_gradients(1))], line=1232
)
growth = proof.step(
    "uniformly-convex-estimate",
    estimate(k, z) >= estimate(k, centre(k)) + C / 12 * _apart**3,
    by=[run.rise],
    line=1258,
)
_held = floor(k, 1) <= estimate(k, centre(k))
_floored = proof.step(
    "lower-carried",
    estimate(k, z) >= floor(k, 1) + C / 12 * _apart**3,
    given=[_held],
    by=[growth],
    line=1259,
)
proof.step(
    "lower-updated",
    estimate(k + 1, z) >= floor(k, 1) + C / 12 * _apart**3 + a(k) * tangent(k + 1, z),
    given=[_held],
    by=[_floored, run.update],
    line=1267,
)
proof.step(
    "weight-recurrence",
    Eq(A(k + 1), A(k) + a(k + 1)),
    witness={k: 1},
    line=1284,
    note="A misprint, written here at k + 1. The algorithm has A_(k+1) = A_k + a_k.",
)
proof.step(
    "weight-sum",
    Eq(total(a(j - 1), j, 1, k), A(k)),
    induct=(k, 1),
    base=[last_term(total(a(j - 1), j, 1, 1)), no_terms(total(a(j - 1), j, 1, 0))],
    by=[last_term(total(a(j - 1), j, 1, k + 1))],
    line=1286,
)
weight_ratio = A(k + 1) / a(k) ** three_halves
proof.step(
    "weight-ratio",
    weight_ratio >= Rational(2, 3),
    witness={k: 3},
    line=1287,
    note="It fails for every k >= 3. The infimum is sqrt(2)/3.",
)
proof.step("prox-large-enough", 1 / (L + M) >= 4 / (C * (sqrt(2) - 1) ** 2), line=1287)
loss = 4 * (a(k) * grad) ** three_halves / (3 * sqrt(C))
next_term = A(k + 1) * acnm.gradient_term
proof.step(
    "gain-covers-loss",
    (sqrt(2) - 1) * next_term >= loss,
    witness={k: 3, L: 1, grad: 1},
    line=1291,
    note="It rests on the ratio of line 1287, and holds with 2 - sqrt(2) in place of sqrt(2) - 1.",
)
pull, prox = Symbol("pull", nonnegative=True), Symbol("prox", positive=True)
_conjugate = proof.step(
    "cubic-conjugate", pull * d - prox * d**3 / 12 <= 4 * pull**three_halves / (3 * sqrt(prox))
)
at_next = {grad: norm(g(k + 1))}
_lost = substitute(loss, at_next)
conjugate_here = _conjugate.at({pull: a(k) * norm(g(k + 1)), prox: C, d: _apart})
proof.step(
    "loss",
    -_lost <= a(k) * inner(g(k + 1), z - centre(k)) + C / 12 * _apart**3,
    by=[
        have(
            a(k) * inner(g(k + 1), z - centre(k)) >= -a(k) * norm(g(k + 1)) * _apart,
            axioms.cauchy_schwarz(u=g(k + 1), v=z - centre(k)),
        ),
        conjugate_here,
    ],
    line=1292,
)
more_gradients = last_term(later_gradients(k + 1))
proof.step(
    "lower-step",
    floor(k + 1, 1) <= estimate(k + 1, z),
    given=[_held, (sqrt(2) - 1) * substitute(next_term, at_next) >= _lost],
    by=[growth, run.gain, conjugate_here, more_gradients],
    line=1298,
)

# The printed conclusion.
_bracket = (1 / (2 * sqrt(2)) + Rational(1, 6)) * (L + M) + C / 6
proof.step("sandwich", floor(k, 1) <= estimate(k, z), given=[_held], by=[growth], line=1302)
proof.step("wider-excess", acnm.upper_excess <= _bracket * R**3, line=1304)
_others = Symbol("others", nonnegative=True)
proof.step(
    "conclusion",
    acnm.measure <= acnm.bound,
    given=[k >= 2, A(k) * (gap + acnm.gradient_term) + _others <= _bracket * R**3],
    by=[have(6 * _bracket <= acnm.rate * L), have(acnm.measure <= gap + acnm.gradient_term)],
    line=1306,
    note="For k >= 2, where the first gradient term cancels.",
)
proof.step(
    "conclusion-at-one",
    acnm.measure <= substitute(acnm.bound, {k: 1}),
    given=[gap + acnm.gradient_term <= _bracket * R**3 + acnm.gradient_term],
    witness={gap: 0, grad: 12, L: 1, R: 1},
    line=1306,
    note="At k = 1 the gradient term stands on both sides, so nothing bounds the gradient.",
)
