"""Lemma 2.1 applied to each epoch of Algorithm 2.2, which therefore contracts by 1/4."""

from sympy import And, Eq, Expr, Rational

from accreg_spec import axioms
from accreg_spec.formulas import acnm, cubic_ar, framework
from accreg_spec.language import (
    Hint,
    Term,
    Total,
    gradient,
    have,
    last_term,
    no_terms,
    norm,
    smooth,
    substitute,
)
from accreg_spec.results import cubic_newton
from accreg_spec.results import cubic_newton_setting as acnm_run
from accreg_spec.results import regularized_epochs as epochs
from accreg_spec.results.cubic_ar_setting import (
    EPOCH_RUN,
    IN_EPOCH,
    SCHEDULE,
    cubic,
    ends,
    is_smooth,
    length,
    lengths,
    proof,
    smoothness,
    starts,
)
from accreg_spec.results.regularized_epochs import F, error, increment, n, radius, weight, x, x_star, z
from accreg_spec.symbols import D, L, N, R, S, gap, grad, k, q, s, sigma


def drift(point: Expr, last: Term = S) -> Total:
    """The bound on the regulariser's gradient."""
    return substitute(epochs.drift(point, 1, last), {q: cubic_ar.power})


def rate_share(epoch: Term) -> Expr:
    """Lemma 2.1 bounds the epoch's last gap by this many times the cube of its radius."""
    return acnm.rate * smoothness(epoch) / length(epoch) ** 3


epoch_smooth = proof.step(
    "subproblem-smooth",
    smooth(F(n), 2, 1, smoothness(n)),
    given=[n <= S],
    induct=(n, 0),
    base=[is_smooth, epochs.no_weight],
    by=[
        cubic,
        epochs.increasing(s=n + 1),
        epochs.subproblem(s=n + 1),
        axioms.power_smooth(p=2, nu=1, q=3, L=smoothness(n), **epochs.regularizer(n + 1)),
        axioms.weaker_smoothness(
            F=F(n + 1), p=2, nu=1, L=smoothness(n) + 4 * increment(n + 1), M=smoothness(n + 1)
        ),
    ],
    line=343,
)
_rate = proof.specialise(
    "rate-in-epoch",
    cubic_newton.rate,
    IN_EPOCH,
    given=[s <= S],
    discharge={
        acnm_run.is_convex: [epochs.stays_convex(n=s)],
        acnm_run.is_smooth: [epoch_smooth(n=s)],
        acnm_run.solution: [epochs.minimiser(n=s)],
        **{general: [here] for general, here in EPOCH_RUN.items()},
    },
)
_at_end = {
    gap: epochs.gap_at(s, x(s)),
    grad: norm(gradient(F(s), x(s))),
    L: smoothness(s),
    R: radius(s),
    k: length(s),
}
epoch_rate = proof.step(
    "epoch-rate",
    substitute(acnm.measure <= acnm.bound, _at_end),
    given=[s <= S],
    by=[_rate(k=length(s)), starts, ends],
)

_pull = increment(n + 1) * axioms.power_gradient(z - x(n), 3)
split = proof.step(
    "gradient-split",
    norm(gradient(F(0), z)) <= norm(gradient(F(n), z)) + drift(z, n),
    given=[n <= S],
    induct=(n, 0),
    base=[no_terms(drift(z, 0))],
    by=[
        epochs.increasing(s=n + 1),
        have(
            Eq(gradient(F(n), z), gradient(F(n + 1), z) - _pull),
            cubic,
            epochs.increasing(s=n + 1),
            epochs.subproblem(s=n + 1),
            *(each(n=epoch) for each in (epochs.stays_convex, epoch_smooth) for epoch in (n, n + 1)),
            axioms.gradient_is_subgradient(F=F(n + 1), x=z, p=2, nu=1, L=smoothness(n + 1)),
            axioms.sum_rule(x=z, v=gradient(F(n + 1), z), q=3, **epochs.regularizer(n + 1)),
            axioms.only_subgradient(F=F(n), x=z, v=gradient(F(n + 1), z) - _pull, p=2, nu=1, L=smoothness(n)),
        ),
        axioms.triangle(u=gradient(F(n + 1), z), v=-_pull),
        axioms.homogeneity(a=increment(n + 1) * norm(z - x(n)), u=z - x(n)),
        last_term(drift(z, n + 1)),
    ],
    line=340,
)

# Each epoch contracts. A minimiser of f_s is no farther from x_{s-1} than that of f_{s-1}.
proof.step(
    "old-minimiser-least",
    epochs.gap_at(s - 1, x_star(s)) >= 0,
    given=[s <= S],
    by=[epochs.least(n=s - 1, z=x_star(s))],
    line=354,
)
proof.step(
    "new-minimiser-least",
    epochs.gap_at(s, x_star(s - 1)) >= 0,
    given=[s <= S],
    by=[epochs.least(n=s, z=x_star(s - 1))],
    line=355,
)
closer = proof.step("closer", radius(s) <= error(s - 1), given=[s <= S], by=[epochs.closer], line=357)

_gap, _gradient = _at_end[gap], _at_end[grad]
_positive = epochs.positive_weight
_share = rate_share(s)
_rate_cubed = acnm.rate * L * R**3 / k**3
_cubed = proof.step(
    "cubed-rate",
    And(
        gap <= _rate_cubed,
        grad <= (3 * L) ** Rational(1, 3) * _rate_cubed ** Rational(2, 3),
    ),
    given=[acnm.measure <= acnm.bound],
    by=[have(acnm.bound <= _rate_cubed), acnm.measure - gap <= _rate_cubed],
)
_bounds: list[Hint] = [epochs.least(n=s, z=x(s)), epoch_rate, _cubed.at(_at_end)]
gradient_bound = proof.step(
    "gradient-bound",
    _gradient <= (3 * smoothness(s)) ** Rational(1, 3) * (_share * radius(s) ** 3) ** Rational(2, 3),
    given=[s <= S],
    by=_bounds,
    line=348,
)
_a = proof.step(
    "distance-from-gap",
    error(s) ** 3 <= 6 * _gap / weight(s),
    given=[s <= S],
    by=[_positive, have(weight(s) * error(s) ** 3 <= 6 * _gap, cubic, epochs.growth(n=s, z=x(s)))],
    line=360,
)
_b = proof.step(
    "gap-bound",
    6 * _gap / weight(s) <= 6 / weight(s) * _share * radius(s) ** 3,
    given=[s <= S],
    by=[_positive, have(_gap <= _share * radius(s) ** 3, *_bounds)],
    line=360,
)
_c = proof.step(
    "radius-bound",
    6 / weight(s) * _share * radius(s) ** 3 <= 6 / weight(s) * _share * error(s - 1) ** 3,
    given=[s <= S],
    by=[_positive, closer],
    line=361,
)
_length_suffices = proof.step(
    "length-suffices",
    6 / sigma * acnm.rate * cubic_ar.subproblem_L / N**3 <= Rational(1, 64),
    given=[N >= SCHEDULE.length],
    line=361,
)
long_enough = proof.step(
    "long-enough",
    384 * _share <= weight(s),
    given=[s <= S],
    by=[
        _positive,
        have(
            6 / weight(s) * _share <= Rational(1, 64),
            _positive,
            lengths,
            _length_suffices(sigma=weight(s), N=length(s)),
        ),
    ],
)
contraction = proof.step(
    "contraction",
    error(s) <= framework.contraction * error(s - 1),
    given=[s <= S],
    by=[
        _positive,
        have(error(s) ** 3 <= 6 / weight(s) * _share * error(s - 1) ** 3, _a, _b, _c),
        long_enough,
    ],
    line=358,
)
decay = proof.step(
    "decay",
    error(n) <= D / 4**n,
    given=[n <= S],
    induct=(n, 0),
    base=[epochs.near_start],
    by=[contraction(s=n + 1)],
)
