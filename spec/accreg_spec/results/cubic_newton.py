"""Lemma 2.1: accelerated cubic Newton bounds the gap and the gradient together.

This is the repaired proof. `cubic_newton_links` has the printed one, whose R^2_k it keeps.
"""

from sympy import Expr, Rational, Symbol, sqrt

from accreg_spec import axioms
from accreg_spec.formulas import acnm
from accreg_spec.language import Result, Statement, Term, have, no_terms, norm, previous, substitute, value
from accreg_spec.results import cubic_newton_setting as run
from accreg_spec.results.cubic_newton_links import (
    at_next,
    conjugate_here,
    d,
    first_estimate,
    floor,
    growth,
    j,
    later_gradients,
    loss,
    more_gradients,
    next_term,
    prox,
    pull,
    upper,
    weight_ratio,
)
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
    three_halves,
    x,
    x_star,
    z,
)
from accreg_spec.symbols import L, R, gap, grad, k, r

u = Symbol("u", nonnegative=True)
weight = acnm.gradient_weight
distance = norm(x_star - x(0))


def gap_at(index: Term) -> Expr:
    return value(f, x(index)) - value(f, x_star)


# R^1_k with a smaller weight on its gradient terms.
_true_ratio = proof.step("least-weight-ratio", weight_ratio >= sqrt(2) / 3)
_covered = proof.step(
    "weighted-gain-covers-loss",
    (sqrt(2) - weight) * next_term >= loss,
    by=[_true_ratio, have((sqrt(2) - weight) * sqrt(C / (L + M)) >= 2 * sqrt(2))],
    note="With the printed weight 1 this is the step of line 1291.",
)
lower = proof.step(
    "lower-estimate",
    floor(k, weight) <= estimate(k, z),
    induct=(k, 1),
    base=[first_estimate, no_terms(later_gradients(1))],
    by=[
        previous({z: centre(k)}),
        growth,
        run.gain,
        conjugate_here,
        _covered.at(at_next),
        more_gradients,
    ],
    line=279,
    note="R^1_k. With the printed weight 1 it is neither proved nor refuted.",
)

# The last iteration is taken again at x*, where f_k has grown by more.
_nonnegative = proof.step("gradients-nonnegative", later_gradients(k) >= 0, termwise=j)
_rough = proof.step(
    "rough-gradient-bound",
    weight * A(k + 1) * gradient_term(k + 1) <= excess(x_star),
    by=[
        have(weight * later_gradients(k) >= 0, _nonnegative),
        have(A(k + 1) * gap_at(k + 1) >= 0, run.above_least(z=x(k + 1))),
        lower(k=k + 1, z=x_star),
        upper(k=k + 1, z=x_star),
        more_gradients,
    ],
)
_scaled_rough = weight * u <= acnm.upper_excess
_small_pull = proof.step(
    "small-pull",
    2 * pull**2 <= (sqrt(2) - 1) * u * C * R,
    given=[_scaled_rough, 2 * pull**3 <= 9 * (L + M) * u**2],
    by=[have(162 * (L + M) ** 2 * acnm.upper_excess <= weight * ((sqrt(2) - 1) * C * R) ** 3)],
)
_absorbed = proof.step(
    "loss-absorbed",
    pull * d - prox * R * d**2 / 8 <= u,
    given=[2 * pull**2 <= u * prox * R],
)
_pull_size = proof.step("pull-size", 2 * (a(k) * grad) ** 3 <= 9 * (L + M) * next_term**2, by=[_true_ratio])
_pulled, _termed = a(k) * norm(g(k + 1)), substitute(next_term, at_next)
_left_over = proof.step(
    "left-over",
    _pulled * norm(x_star - centre(k)) - C * distance * norm(x_star - centre(k)) ** 2 / 8
    <= (sqrt(2) - 1) * _termed,
    by=[
        _rough,
        _pull_size.at(at_next),
        _small_pull.at({pull: _pulled, u: _termed, R: distance}),
        _absorbed.at(
            {pull: _pulled, u: (sqrt(2) - 1) * _termed, R: distance, prox: C, d: norm(x_star - centre(k))}
        ),
    ],
)
_later = proof.step(
    "later-iterations",
    A(k + 1) * (gap_at(k + 1) + gradient_term(k + 1)) <= excess(x_star),
    by=[
        have(weight * later_gradients(k) >= 0, _nonnegative),
        lower(z=centre(k)),
        run.rise(z=x_star),
        run.gain(z=x_star),
        upper(k=k + 1, z=x_star),
        _left_over,
    ],
)
_rate_suffices = proof.step(
    "rate-suffices",
    acnm.measure <= acnm.bound,
    given=[A(k) * (gap + acnm.gradient_term) <= acnm.upper_excess],
    by=[have(6 * acnm.upper_excess <= acnm.rate * L * R**3), have(acnm.measure <= gap + acnm.gradient_term)],
)
_first_rate = proof.step(
    "first-rate",
    acnm.measure <= substitute(acnm.bound, {k: 1}),
    given=[gap + L * d**3 / 12 <= L * R**3 / 3, r <= R + d, grad <= L * r**2],
    by=[
        d <= Rational(16, 10) * R,
        r <= Rational(26, 10) * R,
        grad**three_halves / sqrt(3 * L) <= Rational(51, 5) * L * R**3,
    ],
)


def _at(index: Term) -> dict[Symbol, Term]:
    return {gap: gap_at(index), grad: norm(g(index)), R: distance}


rate = proof.step(
    "rate",
    substitute(acnm.measure <= acnm.bound, _at(k)),
    induct=(k, 1),
    base=[
        run.above_least(z=x(1)),
        run.first_value(z=x_star),
        run.first_gradient,
        axioms.triangle(u=x(1) - x_star, v=x_star - x(0)),
        _first_rate.at({**_at(1), r: norm(x(1) - x(0)), d: norm(x_star - x(1))}),
    ],
    by=[run.above_least(z=x(k + 1)), _later, _rate_suffices.at({**_at(k + 1), k: k + 1})],
)
proof.scale_free("scaling", acnm.measure / acnm.bound, [L, gap, grad], given=[R > 0], line=288)

_statement = Statement(run.HYPOTHESES, [rate], run.AT_REST)

RESULT = Result(
    "lemma-2.1",
    "Accelerated cubic Newton bounds the gap and the gradient",
    283,
    printed=_statement,
    links=proof.links,
    repaired=_statement,
    repair=(
        "The statement stands. In R^1_k, give the gradient terms with j >= 2 the weight 2 sqrt(2) - 2. "
        "That bounds each gradient roughly; then take the last iteration again at x*, where f_k exceeds "
        "its minimum by C |x_0 - x*| |x* - nu_k|^2 / 8. Treat k = 1 apart, by the uniform convexity of "
        "the cubic model. This proof supports 38 + 24 sqrt(2) = 71.94... in place of 80."
    ),
)
