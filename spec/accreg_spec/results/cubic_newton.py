"""Lemma 2.1: accelerated cubic Newton bounds the gap and the gradient together."""

from sympy import Eq, Expr, Rational, Symbol, sqrt

from accreg_spec import axioms
from accreg_spec.formulas import acnm
from accreg_spec.language import (
    Result,
    Statement,
    Term,
    Total,
    have,
    inner,
    last_term,
    no_terms,
    norm,
    previous,
    substitute,
    total,
    value,
)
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
    x_star,
    z,
)
from accreg_spec.symbols import L, R, gap, grad, k, r

j = Symbol("j", integer=True, positive=True)
u, d = Symbol("u", nonnegative=True), Symbol("d", nonnegative=True)
weight = acnm.gradient_weight
distance = norm(x_star - x(0))


def gap_at(index: Term) -> Expr:
    return value(f, x(index)) - value(f, x_star)


def later_gradients(index: Term) -> Total:
    return total(A(j) * gradient_term(j), j, 2, index)


def floor(index: Term, weighted: Term = weight) -> Expr:
    """The left side of R^1_k."""
    return A(index) * value(f, x(index)) + gradient_term(1) + weighted * later_gradients(index)


def ceiling(index: Term, point: Expr) -> Expr:
    """The right side of R^2_k."""
    return A(index) * value(f, point) + excess(point) + gradient_term(1)


# R^2_k, which stands as printed.
_cubic = acnm.prox_weight * norm(z - x(0)) ** 3
_first = proof.step(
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
_upper_base = proof.step("upper-base", estimate(1, z) <= ceiling(1, z), by=[_first, _first_below], line=1238)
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
proof.step("lower-base", floor(1, 1) <= estimate(1, z), by=[_first, no_terms(later_gradients(1))], line=1232)
_growth = proof.step(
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
    by=[_growth],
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
_ratio = A(k + 1) / a(k) ** three_halves
proof.step(
    "weight-ratio",
    _ratio >= Rational(2, 3),
    witness={k: 3},
    line=1287,
    note="It fails for every k >= 3. The infimum is sqrt(2)/3.",
)
proof.step("prox-large-enough", 1 / (L + M) >= 4 / (C * (sqrt(2) - 1) ** 2), line=1287)
_loss = 4 * (a(k) * grad) ** three_halves / (3 * sqrt(C))
_term = A(k + 1) * acnm.gradient_term
proof.step(
    "gain-covers-loss",
    (sqrt(2) - 1) * _term >= _loss,
    witness={k: 3, L: 1, grad: 1},
    line=1291,
    note="It rests on the ratio of line 1287, and holds with 2 - sqrt(2) in place of sqrt(2) - 1.",
)
_pull, _prox = Symbol("pull", nonnegative=True), Symbol("prox", positive=True)
_conjugate = proof.step(
    "cubic-conjugate", _pull * d - _prox * d**3 / 12 <= 4 * _pull**three_halves / (3 * sqrt(_prox))
)
_at_next = {grad: norm(g(k + 1))}
_lost = substitute(_loss, _at_next)
_conjugate_here = _conjugate.at({_pull: a(k) * norm(g(k + 1)), _prox: C, d: _apart})
proof.step(
    "loss",
    -_lost <= a(k) * inner(g(k + 1), z - centre(k)) + C / 12 * _apart**3,
    by=[
        have(
            a(k) * inner(g(k + 1), z - centre(k)) >= -a(k) * norm(g(k + 1)) * _apart,
            axioms.cauchy_schwarz(u=g(k + 1), v=z - centre(k)),
        ),
        _conjugate_here,
    ],
    line=1292,
)
_more_gradients = last_term(later_gradients(k + 1))
proof.step(
    "lower-step",
    floor(k + 1, 1) <= estimate(k + 1, z),
    given=[_held, (sqrt(2) - 1) * substitute(_term, _at_next) >= _lost],
    by=[_growth, run.gain, _conjugate_here, _more_gradients],
    line=1298,
)

# R^1_k with a smaller weight on its gradient terms.
_true_ratio = proof.step("least-weight-ratio", _ratio >= sqrt(2) / 3)
_covered = proof.step(
    "weighted-gain-covers-loss",
    (sqrt(2) - weight) * _term >= _loss,
    by=[_true_ratio, have((sqrt(2) - weight) * sqrt(C / (L + M)) >= 2 * sqrt(2))],
    note="With the printed weight 1 this is the step of line 1291.",
)
lower = proof.step(
    "lower-estimate",
    floor(k) <= estimate(k, z),
    induct=(k, 1),
    base=[_first, no_terms(later_gradients(1))],
    by=[
        previous({z: centre(k)}),
        _growth,
        run.gain,
        _conjugate_here,
        _covered.at(_at_next),
        _more_gradients,
    ],
    line=279,
    note="R^1_k. With the printed weight 1 it is neither proved nor refuted.",
)

# The printed conclusion.
_bracket = (1 / (2 * sqrt(2)) + Rational(1, 6)) * (L + M) + C / 6
proof.step("sandwich", floor(k, 1) <= estimate(k, z), given=[_held], by=[_growth], line=1302)
proof.step("wider-excess", acnm.upper_excess <= _bracket * R**3, line=1304)
_now, _others = acnm.gradient_term, Symbol("others", nonnegative=True)
proof.step(
    "conclusion",
    acnm.measure <= acnm.bound,
    given=[k >= 2, A(k) * (gap + _now) + _others <= _bracket * R**3],
    by=[have(6 * _bracket <= acnm.rate * L), have(acnm.measure <= gap + _now)],
    line=1306,
    note="For k >= 2, where the first gradient term cancels.",
)
proof.step(
    "conclusion-at-one",
    acnm.measure <= substitute(acnm.bound, {k: 1}),
    given=[gap + _now <= _bracket * R**3 + _now],
    witness={gap: 0, grad: 12, L: 1, R: 1},
    line=1306,
    note="At k = 1 the gradient term stands on both sides, so nothing bounds the gradient.",
)

# The repair: the last iteration is taken again at x*, where f_k has grown by more.
_nonnegative = proof.step("gradients-nonnegative", later_gradients(k) >= 0, termwise=j)
_rough = proof.step(
    "rough-gradient-bound",
    weight * A(k + 1) * gradient_term(k + 1) <= excess(x_star),
    by=[
        have(weight * later_gradients(k) >= 0, _nonnegative),
        have(A(k + 1) * gap_at(k + 1) >= 0, run.above_least(z=x(k + 1))),
        lower(k=k + 1, z=x_star),
        upper(k=k + 1, z=x_star),
        _more_gradients,
    ],
)
_scaled_rough = weight * u <= acnm.upper_excess
_small_pull = proof.step(
    "small-pull",
    2 * _pull**2 <= (sqrt(2) - 1) * u * C * R,
    given=[_scaled_rough, 2 * _pull**3 <= 9 * (L + M) * u**2],
    by=[have(162 * (L + M) ** 2 * acnm.upper_excess <= weight * ((sqrt(2) - 1) * C * R) ** 3)],
)
_absorbed = proof.step(
    "loss-absorbed",
    _pull * d - _prox * R * d**2 / 8 <= u,
    given=[2 * _pull**2 <= u * _prox * R],
)
_pull_size = proof.step("pull-size", 2 * (a(k) * grad) ** 3 <= 9 * (L + M) * _term**2, by=[_true_ratio])
_pulled, _termed = a(k) * norm(g(k + 1)), substitute(_term, _at_next)
_left_over = proof.step(
    "left-over",
    _pulled * norm(x_star - centre(k)) - C * distance * norm(x_star - centre(k)) ** 2 / 8
    <= (sqrt(2) - 1) * _termed,
    by=[
        _rough,
        _pull_size.at(_at_next),
        _small_pull.at({_pull: _pulled, u: _termed, R: distance}),
        _absorbed.at(
            {_pull: _pulled, u: (sqrt(2) - 1) * _termed, R: distance, _prox: C, d: norm(x_star - centre(k))}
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
    given=[A(k) * (gap + _now) <= acnm.upper_excess],
    by=[have(6 * acnm.upper_excess <= acnm.rate * L * R**3), have(acnm.measure <= gap + _now)],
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
