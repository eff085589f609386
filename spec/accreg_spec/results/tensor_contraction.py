"""Lemma 3.3: under Assumption 1, an epoch of the stated length contracts by 1/4.

Assumption 1 bounds the gap at iterate N_s only, while the lemma's last sentence needs it in the whole
window. Theorem 3.4 turns out not to need that sentence.
"""

from sympy import And, Expr, Rational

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
from accreg_spec.symbols import C_A, L, N, R, S, k, q, r, s

SCHEDULE = framework.TENSOR_SCHEDULE["printed"]


def gap_bound(epoch: Term, iterations: Term, start: Expr | None = None) -> Expr:
    return in_epoch(substitute(framework.tensor_gap, {k: iterations}), epoch, start)


proof = Proof("lemma-3.3", ambient=[epochs.power])
above_one = proof.assume("above-one", C_A > 1, line=555)
long_enough = proof.assume(
    "long-enough", length(s) >= in_epoch(SCHEDULE.length, s), over=[s], given=[s <= S], line=561
)
value_bound = proof.assume(
    "value-bound", gap_at(s, x(s)) <= gap_bound(s, length(s)), over=[s], given=[s <= S], line=543
)
window_bound = proof.assume(
    "window-bound",
    norm(v) <= in_epoch(substitute(framework.tensor_window, {N: length(S)}), S),
    line=553,
    note="y is the point of the window at which the subgradient v of f_S is least.",
)
ASSUMPTION = [long_enough, value_bound, epochs.in_window, window_bound]

_window = [length(S) <= k, k <= 2 * length(S)]
window_values = proof.assume(
    "window-values", gap_at(S, iterate(k)) <= gap_bound(S, k), over=[k], given=_window, line=608
)

_unrounded = in_epoch(framework.tensor_length, s)
unrounded = proof.step(
    "unrounded",
    And(length(s) - 1 >= _unrounded, weight(s) > 0, length(s) > 1),
    given=[s <= S],
    by=[epochs.positive_weight, long_enough],
)
enough = proof.step(
    "enough",
    gap_bound(s, k, R) <= in_epoch(framework.scheduled_gap, s, R),
    given=[s <= S, k >= length(s)],
    by=[have(And(k - 1 >= _unrounded, weight(s) > 0, k > 1), unrounded)],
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


def _growth(epoch: Term, point: Expr) -> Expr:
    return weight(epoch) * substitute(framework.prox_growth, {r: norm(point - x_star(epoch))})


_from_error = gap_bound(s, length(s), error(s - 1))
_solved = _from_error * q * 2 ** (q - 2) / weight(s)
proof.step(
    "uniform-convexity",
    gap_at(s, x(s)) >= _growth(s, x(s)),
    given=[s <= S],
    by=[epochs.growth(n=s, z=x(s))],
    line=578,
    note="The optimality condition quoted for this line should take its subgradient at x_s*, not at x_s.",
)
from_error = proof.step(
    "radius-to-error",
    gap_bound(s, length(s)) <= _from_error,
    given=[s <= S],
    by=[have(length(s) > 1, unrounded), epochs.closer],
)
combined = proof.step(
    "combined",
    _growth(s, x(s)) <= _from_error,
    given=[s <= S],
    by=[epochs.growth(n=s, z=x(s)), value_bound, from_error],
    line=584,
)
proof.step(
    "solved", error(s) ** q <= _solved, given=[s <= S], by=[epochs.positive_weight, combined], line=592
)
proof.step("quarter", _solved <= error(s - 1) ** q / 4**q, given=[s <= S], by=[unrounded], line=597)

_run = {**quadratic_run([64]), C_A: 2, L: 1, length: lambda _: 2}
_at_rest = {**_run, iterate: lambda _: Rational(64, 65)}
_stray = Witness(
    {**_run, k: 4, iterate: lambda index: Rational(64, 65) if index < 4 else 0},
    "worst-case",
    "Iterates 2 and 3 are exact, and iterate 4 overshoots to 0.",
)
_in_window = [S >= 1, *_window]
_long = have(length(S) > 1, unrounded(s=S))
proof.step(
    "window-convexity",
    _growth(S, iterate(k)) <= gap_at(S, iterate(k)),
    given=_in_window,
    by=[epochs.growth(n=S, z=iterate(k))],
    line=608,
)
proof.step(
    "window-value",
    gap_at(S, iterate(k)) <= gap_bound(S, k),
    given=_in_window,
    witness=_stray,
    line=608,
    note="Assumption 1 gives this for k = N_S only.",
)
proof.step(
    "window-later",
    gap_bound(S, k) <= gap_bound(S, length(S)),
    given=_in_window,
    by=[_long, k - 1 >= length(S) - 1],
    line=609,
)
proof.step(
    "window-closer",
    gap_bound(S, length(S)) <= gap_bound(S, length(S), error(S - 1)),
    given=[S >= 1],
    by=[from_error(s=S)],
    line=609,
)

_window_claim = norm(iterate(k) - x_star(S)) <= framework.contraction * error(S - 1)
printed_window = proof.step(
    "window-as-printed",
    _window_claim,
    given=_window,
    witness=_stray,
    line=571,
    note="It needs the value bound at every k of the window.",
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

_hypotheses = [*epochs.SETTING, some_epochs, above_one, *ASSUMPTION]
RESULT = Result(
    "lemma-3.3",
    "Under Assumption 1 each epoch contracts by 1/4",
    559,
    printed=Statement(_hypotheses, [contraction, printed_window], _at_rest),
    links=proof.links,
    repaired=Statement([*_hypotheses, window_values], [contraction, window], _at_rest),
    repair="The first sentence holds. For the second, read Assumption 1's value bound as holding at every "
    "iterate k >= N_S, with k in place of N_S.",
)
