"""The printed proof of Theorem 4.1, link by link.

In the links that are about numbers alone, R is |x_{S-1}* - x_{S-1}| and `scale` is max{pL, L_0, theta}.
"""

from sympy import Eq, Expr, Ge, Le, Rational, Symbol, log

from accreg_spec.formulas import framework
from accreg_spec.formulas import parameter_free as formulas
from accreg_spec.formulas.parameter_free import L_2N, L_N, L_max
from accreg_spec.language import Proof, Term, Witness, have, last_term, no_terms, norm, substitute, total
from accreg_spec.results import adaptive_epochs as run
from accreg_spec.results import adaptive_runs as runs
from accreg_spec.results import contracting_epochs as lemma
from accreg_spec.results import regularized_epochs as epochs
from accreg_spec.results.adaptive_accuracy import LEMMA_APPLIES
from accreg_spec.results.adaptive_epochs import estimate, in_epoch, partner, pick, spent
from accreg_spec.results.regularized_epochs import (
    drift,
    error,
    gap_at,
    growth_at,
    length,
    n,
    peeled,
    radius,
    v,
    weight,
    x,
    x_star,
    y,
)
from accreg_spec.symbols import C_A, L_0, D, N, R, S, dist, k, q, s, sigma, sigma_1

proof = Proof("thm-4.1", ambient=[epochs.power, run.started])
numbers = Proof("thm-4.1", ambient=[epochs.power])


def _gap_bound(epoch: Term, step: Term, reach: Expr) -> Expr:
    return in_epoch(substitute(formulas.adaptive_gap, {R: reach}), epoch, step)


# The epochs contract.
proof.step(
    "decomposition",
    norm(peeled(0)) <= norm(v) + drift(partner),
    line=882,
    note="Term II is taken at x_S^k, but the gradient at z_S^k.",
    witness=Witness(runs.loose_window(Rational(1, 2), Rational(3, 5)), "worst-case"),
)
proof.step(
    "growth", gap_at(s, x(s)) >= growth_at(s, x(s)), given=[s <= S], by=[epochs.growth(n=s, z=x(s))], line=887
)
proof.step("closer", radius(s) <= error(s - 1), given=[s <= S], by=[epochs.closer], line=891)
from_last_error = proof.step(
    "from-last-error",
    _gap_bound(s, k, radius(s)) <= _gap_bound(s, k, error(s - 1)),
    given=[s <= S, k >= 2],
    by=[epochs.closer],
    line=908,
)
proof.step(
    "growth-below-gap",
    growth_at(s, x(s)) <= _gap_bound(s, length(s), error(s - 1)),
    given=[s <= S],
    by=[
        run.long_enough,
        run.handed_on,
        epochs.growth(n=s, z=x(s)),
        run.value_bound(k=length(s)),
        from_last_error(k=length(s)),
    ],
    line=897,
)

# The window's points are said to contract too.
_far_point = Witness(runs.loose_window(Rational(1, 5), Rational(1, 2)), "worst-case")
proof.step("window-growth", growth_at(S, y) <= gap_at(S, y), by=[epochs.growth(n=S, z=y)], line=906)
proof.step(
    "window-value",
    gap_at(S, y) <= gap_at(S, partner),
    line=907,
    note="Assumption 3 compares values of f, and this link values of f_s.",
    witness=_far_point,
)
proof.step(
    "window-gap",
    gap_at(S, partner) <= _gap_bound(S, pick, radius(S)),
    by=[run.no_worse, run.value_bound(s=S, k=pick)],
    line=907,
)
proof.step(
    "window-contraction",
    norm(y - x_star(S)) <= error(S - 1) / 4,
    line=911,
    note="The epoch rule bounds L_{s,N} only, and L_{s,k} may be larger in the window.",
    witness=_far_point,
)

# Term II.
m = q - 1
_sigma_S = substitute(formulas.epoch_sigma, {s: S})
_last = substitute(framework.drift_last, {sigma: _sigma_S, D: dist})
_summand = substitute(framework.drift_epoch, {framework.increment: formulas.epoch_sigma, D: dist})
lemma_bound = proof.specialise("lemma", lemma.bound, {}, given=[dist <= D], discharge=LEMMA_APPLIES)
proof.step("term-two-lemma", lemma_bound.claim, given=lemma_bound.given, by=[lemma_bound], line=915)
term_two = 2 * sigma_1 * (9 * dist) ** m
_share = substitute(framework.drift_epoch, {framework.increment: epochs.increment(s), D: dist})
_increments = proof.step(
    "increments", total(_share, s, 1, S) <= total(_summand, s, 1, S), termwise=s, by=[run.doubling]
)
proof.step(
    "term-two-weights",
    substitute(lemma.allowed_drift, {D: dist}) <= _last + total(_summand, s, 1, S),
    by=[run.doubling(s=S), _increments],
    line=917,
)
_whole = 2 * substitute(_summand, {s: 1})
_sum = numbers.step(
    "term-two-sum",
    total(_summand, s, 1, n) + 2 * substitute(_summand, {s: n + 1}) <= _whole,
    induct=(n, 0),
    base=[no_terms(total(_summand, s, 1, 0))],
    by=[
        have(2 * substitute(_summand, {s: n + 2}) <= substitute(_summand, {s: n + 1})),
        last_term(total(_summand, s, 1, n + 1)),
    ],
)
proof.step(
    "term-two",
    _last + total(_summand, s, 1, S) <= term_two,
    by=[have(_last <= term_two / 2), have(_whole <= term_two / 2), _sum(n=S)],
    line=918,
)

# Term I.
_window = formulas.adaptive_window
_ruled = (
    L_2N
    * (4 * sigma) ** (m * (q + 1) / q**2)
    * R**m
    / (16 ** (m * (q + 1) / q) * (L_N * q) ** (m * (q + 1) / q**2))
)
_tested = sigma * (16 * sigma * R**q / (16**q * q)) ** m
_shrunk = (16 * dist**q / (q * 4 ** (q * (S + 1)))) ** m
term_one = Symbol("term_one", nonnegative=True)
proof.step(
    "term-one-window",
    norm(v) ** q <= in_epoch(substitute(_window, {R: error(S - 1)}), S) ** q,
    by=[run.window_bound, epochs.closer(s=S)],
    line=926,
)
numbers.step(
    "term-one-rule",
    _window**q <= _ruled**q,
    given=[Ge(N, run.rule_at_end)],
    by=[2 * (run.rule_at_end - 1) <= 2 * N - 1],
    line=928,
)
numbers.step(
    "term-one-test", _ruled**q <= _tested, given=[Le(L_2N, formulas.TERMINATION["printed"])], line=930
)
numbers.step("term-one-decay", _tested <= sigma**q * _shrunk, given=[dist / 4 ** (S - 1) >= R], line=931)
numbers.step(
    "term-one-root",
    term_one <= _sigma_S * _shrunk ** (1 / q),
    given=[term_one**q <= _sigma_S**q * _shrunk],
    line=937,
)
proof.step("term-one", _sigma_S * _shrunk ** (1 / q) <= sigma_1 * dist**m, line=937)
numbers.step(
    "both-terms",
    term_two + sigma_1 * dist**m <= formulas.accuracy,
    by=[have(2 * sigma_1 * dist**m <= term_two), have(3 * term_two / 2 <= formulas.accuracy)],
    line=942,
)

# The number of epochs.
scale = Symbol("scale", positive=True)
_threshold = L_2N ** (q**2) / L_N ** (m * (q + 1))
_ceiling = 2**m * C_A * scale ** (q**2) / L_0 ** (m * (q + 1))
_epochs = (
    2
    + q**2 / m * log(C_A ** (1 / q**2) * scale / sigma_1 ** (1 / q**2)) / log(2)
    - (q + 1) * log(L_0) / log(2)
)
numbers.step("test-fired", _threshold <= sigma, given=[Le(L_2N, formulas.TERMINATION["printed"])], line=947)
proof.step("last-weight", Eq(weight(S), _sigma_S), by=[run.doubling(s=S)], line=947)
proof.step(
    "previous-weight",
    Eq(weight(S), 2**m * weight(S - 1)),
    line=948,
    note="It fails when the first epoch is the last, since sigma_0 = 0.",
    witness=Witness(runs.short_run(1, 1), "run"),
)
numbers.step(
    "test-failed", 2**m * sigma <= 2**m * _threshold, given=[formulas.TERMINATION["printed"] < L_2N], line=948
)
_capped = [C_A * scale >= L_N, C_A * scale >= L_2N, scale >= L_0]
_units = {q: 2, scale: 1, L_0: 1}
numbers.step(
    "threshold-floor",
    2**m * _threshold <= _ceiling,
    given=_capped,
    line=949,
    note="Assumption 3 does not say that L_{s,N} >= L_0.",
    witness={**_units, C_A: 1, L_N: Rational(1, 2), L_2N: 1},
)
numbers.step(
    "threshold-constant",
    2**m * _threshold <= _ceiling,
    given=[*_capped, L_N >= L_0],
    line=949,
    note="Even with that floor, c_A needs the power (p + nu)^2.",
    witness={**_units, C_A: 2, L_N: 1, L_2N: 2},
)
numbers.step("epochs", Le(S, _epochs), given=[_sigma_S <= _ceiling], line=953)
numbers.step(
    "epochs-positive",
    _epochs > 0,
    given=[sigma_1 <= C_A, scale >= L_0],
    line=955,
    note="The right side depends on the scale of f, which sigma_1 <= c_A does not control.",
    witness={q: 2, C_A: 1, sigma_1: 1, scale: Rational(1, 8), L_0: Rational(1, 8)},
)

# The count.
_roots = total((estimate(s, length(s)) * q / (4 * formulas.epoch_sigma)) ** (1 / q), s, 1, S)
_first_root = (L_max * q / (4 * sigma_1)) ** (1 / q)
_series = total((1 / 2 ** (m * (s - 1))) ** (1 / q), s, 1, S)
proof.step(
    "count-from-rule",
    spent(S) <= 16 * _roots + S,
    line=959,
    note="The rule bounds N_s from below, so this fails in every run.",
    witness=Witness(runs.short_run(1, 1), "run"),
)
always_more = proof.step(
    "count-exceeds-rule",
    spent(n) >= 16 * _roots.between(1, n) + 2 * n,
    given=[n <= S],
    induct=(n, 0),
    base=[run.nothing_spent, no_terms(_roots.between(1, 0))],
    by=[
        run.doubling(s=n + 1),
        run.long_enough(s=n + 1),
        run.spending(s=n + 1),
        last_term(_roots.between(1, n + 1)),
    ],
)
proof.step(
    "count-from-cap",
    16 * _roots + S <= 16 * _first_root * _series + S,
    termwise=s,
    by=[run.long_enough, run.capped(k=length(s))],
    line=963,
)
numbers.step(
    "count-series",
    16 * _first_root * _series + S <= 32 * _first_root + S,
    line=965,
    note="The series has ratio 2^(1/q - 1) > 1/2, so its sum exceeds 2.",
    witness={q: 2, S: 3, L_max: 2, sigma_1: 1},
)

LINKS = sorted([*run.proof.links, *proof.links, *numbers.links], key=lambda link: link.line or 0)
