"""Lemma 3.6: under Assumption 2, an epoch of the stated length contracts by 1/4. The paper omits the proof.

C_A stands for the assumption's c_A. As in Lemma 3.3, the last sentence needs more than the assumption says.
"""

from sympy import And, Eq, Expr, Rational

from accreg_spec.formulas import framework
from accreg_spec.language import Proof, Result, Statement, Term, Witness, have, norm, substitute
from accreg_spec.results import regularized_epochs as epochs
from accreg_spec.results.contracting_epochs import some_epochs
from accreg_spec.results.regularized_epochs import (
    error,
    gap_at,
    in_epoch,
    iterate,
    length,
    radius,
    v,
    weight,
    x,
    x_star,
)
from accreg_spec.results.runs_on_a_line import quadratic_run
from accreg_spec.symbols import C_A, L, N, R, S, k, p, q, s

SCHEDULE = framework.OPTIMAL_SCHEDULE["printed"]


def gap_bound(epoch: Term, iterations: Term, start: Expr | None = None) -> Expr:
    return in_epoch(substitute(framework.optimal_gap, {k: iterations}), epoch, start)


proof = Proof("lemma-3.6")
lipschitz = proof.assume("lipschitz", Eq(q, p + 1), line=711, ambient=True)
long_enough = proof.assume(
    "long-enough", length(s) >= in_epoch(SCHEDULE.length, s), over=[s], given=[s <= S], line=738
)
value_bound = proof.assume(
    "value-bound", gap_at(s, x(s)) <= gap_bound(s, length(s)), over=[s], given=[s <= S], line=719
)
window_bound = proof.assume(
    "window-bound",
    norm(v) <= in_epoch(substitute(framework.optimal_window, {N: length(S)}), S),
    line=726,
    note="y is the point of the window at which the subgradient v of f_S is least.",
)
ASSUMPTION = [lipschitz, long_enough, value_bound, epochs.in_window, window_bound]

_window = [length(S) <= k, k <= 2 * length(S)]
window_values = proof.assume(
    "window-values", gap_at(S, iterate(k)) <= gap_bound(S, k), over=[k], given=_window, line=743
)

_unrounded = in_epoch(framework.optimal_length, s)
unrounded = proof.step(
    "unrounded",
    And(length(s) >= _unrounded, weight(s) > 0),
    given=[s <= S],
    by=[epochs.positive_weight, long_enough],
)
enough = proof.step(
    "enough",
    gap_bound(s, k, R) <= in_epoch(framework.scheduled_gap, s, R),
    given=[s <= S, k >= length(s)],
    by=[have(And(k >= _unrounded, weight(s) > 0), unrounded)],
)
scheduled = proof.step(
    "scheduled-gap",
    gap_at(s, x(s)) <= in_epoch(framework.scheduled_gap, s),
    given=[s <= S],
    by=[value_bound, enough(k=length(s), R=radius(s))],
)
contraction = proof.step(
    "contraction",
    error(s) <= framework.contraction * error(s - 1),
    given=[s <= S],
    by=[scheduled, epochs.contracts(z=x(s), R=radius(s)), epochs.closer],
)

_run = {**quadratic_run([16]), p: 1, C_A: 2, L: 1, length: lambda _: 2}
_at_rest = {**_run, iterate: lambda _: Rational(16, 17)}
_stray = Witness(
    {**_run, k: 4, iterate: lambda index: Rational(16, 17) if index < 4 else 0},
    "worst-case",
    "Iterates 2 and 3 are exact, and iterate 4 overshoots to 0.",
)
_window_claim = norm(iterate(k) - x_star(S)) <= framework.contraction * error(S - 1)
printed_window = proof.step(
    "window-as-printed",
    _window_claim,
    given=_window,
    witness=_stray,
    line=743,
    note="Assumption 2 bounds the gap for k = N_S only.",
)
window = proof.step(
    "window",
    _window_claim,
    given=_window,
    by=[
        some_epochs,
        window_values,
        enough(s=S, R=radius(S)),
        epochs.contracts(s=S, z=iterate(k), R=radius(S)),
        epochs.closer(s=S),
    ],
)

_hypotheses = [*epochs.SETTING, some_epochs, *ASSUMPTION]
RESULT = Result(
    "lemma-3.6",
    "Under Assumption 2 each epoch contracts by 1/4",
    735,
    printed=Statement(_hypotheses, [contraction, printed_window], _at_rest),
    links=proof.links,
    repaired=Statement([*_hypotheses, window_values], [contraction, window], _at_rest),
    repair="The first sentence holds. For the second, read Assumption 2's value bound as holding at every "
    "iterate k >= N_S, with k in place of N_S.",
)
