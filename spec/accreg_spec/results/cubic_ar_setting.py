"""Algorithm 2.2 as hypotheses.

It is Algorithm 3.1 with q = 3 and Algorithm 2.1 as the subroutine, so it shares that setting.
"""

from sympy import Eq, Expr, Lambda, Symbol

from accreg_spec.constants import Edition
from accreg_spec.formulas import cubic_ar
from accreg_spec.language import Hypothesis, Proof, Term, Values, sequence, smooth, substitute
from accreg_spec.results import cubic_newton_setting as acnm_run
from accreg_spec.results import regularized_epochs as epochs
from accreg_spec.results.lifting import lift
from accreg_spec.results.regularized_epochs import F, weight, x, x_star
from accreg_spec.symbols import D, L, S, eps, q, s, sigma

SCHEDULE = cubic_ar.SCHEDULE["printed"]
length = sequence("N", integer=True, positive=True)
iterate, centre, slope = (sequence(name, "vector") for name in ("iterate", "nu", "slope"))
offset = sequence("offset")


def scheduled(epoch: Term) -> Expr:
    return substitute(SCHEDULE.sigma, {s: epoch})


def smoothness(epoch: Term) -> Expr:
    return substitute(cubic_ar.subproblem_L, {sigma: weight(epoch)})


proof = Proof("prop-2.2")
cubic = proof.assume("cubic", Eq(q, cubic_ar.power), line=319)
is_smooth = proof.assume("lipschitz-hessian", smooth(F(0), 2, 1, L), line=249)
weights = proof.assume("weights", Eq(weight(s), scheduled(s)), over=[s], given=[s <= S], line=329)
lengths = proof.assume(
    "lengths",
    Eq(length(s), substitute(SCHEDULE.length, {sigma: weight(s)})),
    over=[s],
    given=[s <= S],
    line=329,
)
EPOCHS: dict[Edition, Hypothesis] = {
    edition: proof.assume(f"{edition}-epochs", Eq(S, schedule.epochs), line=329)
    for edition, schedule in cubic_ar.SCHEDULE.items()
}

# Epoch s is a run of Algorithm 2.1 on all of f_s, from x_{s-1}.
IN_EPOCH = {
    acnm_run.f: F(s),
    acnm_run.x_star: x_star(s),
    L: smoothness(s),
    acnm_run.x: Lambda(_t := Symbol("t", real=True), iterate(s, _t)),
    acnm_run.centre: Lambda(_t, centre(s, _t)),
    acnm_run.slope: Lambda(_t, slope(s, _t)),
    acnm_run.offset: Lambda(_t, offset(s, _t)),
}
EPOCH_RUN = {each: lift(proof, each.name, each, IN_EPOCH, {s: S}, 317) for each in acnm_run.RUN}
starts = proof.assume("epoch-start", Eq(iterate(s, 0), x(s - 1)), over=[s], given=[s <= S], line=314)
ends = proof.assume("epoch-end", Eq(iterate(s, length(s)), x(s)), over=[s], given=[s <= S], line=316)
HYPOTHESES = [
    *epochs.SETTING,
    epochs.near_start,
    cubic,
    is_smooth,
    weights,
    lengths,
    starts,
    ends,
    *EPOCH_RUN.values(),
]


def resting(accuracy: Term, objective: Expr = _t**2, start: Term = 0) -> Values:
    """A run with L = D = 1 whose epochs, if it has any, start at the minimiser 0."""

    def weight_at(epoch: Expr) -> Expr:
        return scheduled(epoch) * (1 if epoch > 0 else 0)

    def still(*_: Expr) -> int:
        return 0

    return {
        q: 3,
        L: 1,
        D: 1,
        eps: accuracy,
        S: SCHEDULE.epochs,
        weight: weight_at,
        length: lambda epoch: substitute(SCHEDULE.length, {sigma: weight_at(epoch)}),
        F: lambda epoch: Lambda(_t, objective + weight_at(epoch) * abs(_t) ** 3 / 3),
        x: lambda _: start,
        **dict.fromkeys((x_star, iterate, centre, slope, offset), still),
    }
