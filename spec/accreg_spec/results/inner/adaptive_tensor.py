"""`adaptive-tensor`: the envelope with a line search meets Assumption 3, with `adaptive_constant`.

Iteration k tries at most used(k - 1), and doubles the weight until the step passes (A). The `tried`
sequences belong to its last rejected trial, if it has one. The assumption's f(z) <= f(x) is not claimed:
the repaired Theorem 4.1 does not need it.
"""

from sympy import And, Eq, Expr, Max, Not, Or, Symbol, floor, log

from accreg_spec.formulas import parameter_free, subroutines
from accreg_spec.language import (
    Hint,
    Hypothesis,
    Proof,
    Result,
    Statement,
    Term,
    have,
    last_term,
    no_terms,
    sequence,
    substitute,
    total,
)
from accreg_spec.results.inner import estimate_sequence as envelope
from accreg_spec.results.inner import powers, single_run, taylor_step, tensor
from accreg_spec.results.inner.estimate_sequence import unit_weight, used, window_weight
from accreg_spec.results.inner.single_run import A, X, distance, excess, horizon, n
from accreg_spec.symbols import C_A, L_0, L, M, N, R, grad, k, p, q, theta

tried_from, tried_to, tried_slope = (sequence(name, "vector") for name in ("Y_tried", "T_tried", "V_tried"))
trials = sequence("trials", integer=True, positive=True)
estimate = sequence("L_", positive=True)  # L_{s,k}

_half = Symbol("half", integer=True, nonnegative=True)
_trial = (used(k) / 2, tried_from(k), tried_to(k), tried_slope(k))
_rejected = And(taylor_step.solves_model(*_trial), Not(taylor_step.progresses(*_trial)))
_cap = subroutines.largest_M


def _formula(index: Term) -> Expr:
    weight = window_weight(floor(index / 2), index)
    return substitute(subroutines.local_estimate, {k: index, subroutines.A: A(index), subroutines.W: weight})


proof = Proof("adaptive-tensor", ambient=list(taylor_step.proof.ambient))
handed_on = proof.assume("handed-on", used(0) <= _cap, line=838, note="L_0, or the last epoch's weight.")
searches = proof.assume(
    "searches", Or(used(k) <= used(k - 1), _rejected), over=[k], given=[k <= horizon], line=838
)
doubles = proof.assume(
    "doubles", used(k) >= used(k - 1) * 2 ** (trials(k) - 2), over=[k], given=[k <= horizon], line=838
)
estimates = proof.assume(
    "estimates", Eq(estimate(k), _formula(k)), over=[k], given=[k >= 2, k <= horizon], line=838
)
HYPOTHESES = [
    *taylor_step.SETTING,
    *envelope.ENVELOPE,
    envelope.accepted,
    single_run.least,
    handed_on,
    searches,
    doubles,
    estimates,
]

_arguments = dict(zip(("M", "base", "end", "slope"), _trial, strict=True))
rejected_is_small = proof.step(
    "rejected-is-small",
    used(k) <= 2 * subroutines.tensor_M,
    given=[_rejected],
    cases={
        used(k) <= 2 * subroutines.tensor_M: [],
        used(k) > 2 * subroutines.tensor_M: [
            taylor_step.inexactness(**_arguments),
            taylor_step.progress(**_arguments),
        ],
    },
)
bounded_step = proof.step(
    "bounded-step",
    used(k) <= Max(used(k - 1), 2 * subroutines.tensor_M),
    given=[k <= horizon],
    by=[searches],
    cases={used(k) <= used(k - 1): [], _rejected: [rejected_is_small]},
)
bounded = proof.step(
    "bounded",
    used(n) <= _cap,
    given=[n <= horizon],
    induct=(n, 0),
    base=[handed_on],
    by=[bounded_step(k=n + 1)],
)
_trials = total(trials(k), k, 1, n)
doublings = proof.step(
    "doublings",
    _trials <= 2 * n + log(used(n) / used(0)) / log(2),
    given=[n <= horizon],
    induct=(n, 0),
    base=[no_terms(_trials.between(1, 0))],
    by=[
        have(trials(n + 1) - 2 <= log(used(n + 1) / used(n)) / log(2), doubles(k=n + 1)),
        last_term(_trials.between(1, n + 1)),
    ],
    alone=True,
)
trial_count = proof.step(
    "trial-count",
    _trials <= 2 * n + log(_cap / used(0)) / log(2),
    given=[n <= horizon],
    by=[have(log(used(n)) / log(2) <= log(_cap) / log(2), bounded), doublings],
)

rising_window = proof.step(
    "rising-window",
    window_weight(_half, n) >= unit_weight * (n ** (q + 1) - _half ** (q + 1)) / (q + 1),
    given=[n >= _half, n <= horizon],
    induct=(n, _half),
    base=[no_terms(window_weight(_half, _half))],
    by=[
        have(
            unit_weight * ((n + 1) ** (q + 1) - n ** (q + 1)) / (q + 1) <= unit_weight * (n + 1) ** q,
            powers.convex(a=n, b=n + 1, e=q),
        ),
        envelope.each_weight(k=n + 1),
        last_term(window_weight(_half, n + 1)),
    ],
)
_weight = window_weight(floor(k / 2), k)
_least_weight = unit_weight * k ** (q + 1) * (1 - 2 ** (-q - 1)) / (q + 1)
half_window = proof.step(
    "half-window",
    And(_weight >= _least_weight, _weight > 0, 1 - 2 ** (-q - 1) > 0),
    given=[k <= horizon],
    by=[
        have(2 ** (-q - 1) < 1),
        have(_least_weight > 0, 2 ** (-q - 1) < 1),
        have(
            unit_weight * floor(k / 2) ** (q + 1) / (q + 1) <= unit_weight * (k / 2) ** (q + 1) / (q + 1),
            floor(k / 2) <= k / 2,
        ),
        rising_window(half=floor(k / 2), n=k),
    ],
)
_KH = subroutines.K * subroutines.H
_signs: list[Hint] = [have(2 ** (-q - 1) < 1), 1 - 2 ** (-q - 1) <= 1]
above_growth = proof.step(
    "K-above-growth", q ** (q - 1) * 2 ** (q - 2) <= subroutines.K, by=[*_signs, q + 1 >= 2]
)
_known = [k >= 2, k <= horizon]
below_KH = proof.step(
    "below-KH",
    estimate(k) <= Max(L_0, _KH),
    given=_known,
    by=[
        *_signs,
        have(
            (k - 1) ** q / (q * A(k)) <= _KH,
            *_signs,
            envelope.positive,
            above_growth,
            envelope.growth,
            k - 1 <= k,
        ),
        have(
            (k - 1) ** (q - 1 / q) * _weight ** (-(q - 1) / q) <= _KH,
            half_window,
            (k - 1) ** (q - 1 / q) <= k ** (q - 1 / q),
        ),
        estimates,
    ],
)
_capped: dict[Hypothesis, list[Hint]] = {envelope.capped: [bounded(n=k)]}
below_largest = proof.specialise("below-largest", below_KH, {M: _cap}, discharge=_capped)
_limit = substitute(parameter_free.estimate_cap, {C_A: subroutines.adaptive_constant})
_largest, _spread = parameter_free.estimate_scale, subroutines.error_spread
largest_H = proof.step(
    "largest-H",
    substitute(subroutines.H, {M: _cap}) <= 2 * q * _spread * _largest,
    by=[
        have(subroutines.ell <= _largest / (p * subroutines.Pi), p * L <= _largest),
        have(
            subroutines.ell + theta <= _spread * _largest,
            p * L <= _largest,
            subroutines.ell <= _largest / (p * subroutines.Pi),
        ),
        have(2 * (q - 1) * _spread * _largest >= L_0, _largest >= L_0, _spread >= 1),
        _cap <= 2 * (q - 1) * _spread * _largest,
    ],
)
factor, spread, largest, H = (Symbol(name, positive=True) for name in ("factor", "spread", "largest", "H"))
both_below = proof.step(
    "both-below",
    Max(L_0, factor * H) <= 2 * q * factor * spread * largest,
    given=[q >= 2, factor >= 1, spread >= 1, largest >= L_0, 2 * q * spread * largest >= H],
    by=[
        have(2 * q * factor * spread * largest >= L_0),
        have(factor * H <= 2 * q * factor * spread * largest),
    ],
    alone=True,
)
at_least_one = proof.step(
    "K-at-least-one", subroutines.K >= 1, by=[*_signs, have(q ** (q - 1) * 2 ** (q - 2) >= 1), above_growth]
)
cap = proof.step(
    "cap",
    estimate(k) <= _limit,
    given=_known,
    by=[
        _signs[0],
        at_least_one,
        largest_H,
        both_below(
            factor=subroutines.K, spread=_spread, largest=_largest, H=substitute(subroutines.H, {M: _cap})
        ),
        below_largest,
    ],
)
floor_kept = proof.step("floor", estimate(k) >= L_0, given=_known, by=[estimates])

value = proof.step(
    "value",
    excess(X(k)) <= substitute(parameter_free.adaptive_gap, {parameter_free.L_k: estimate(k), R: distance}),
    given=_known,
    by=[
        envelope.positive,
        have(estimate(k) >= (k - 1) ** q / (q * A(k)), envelope.positive, estimates),
        envelope.gap,
    ],
)
_last = window_weight(N, 2 * N)
window = proof.step(
    "window",
    grad <= substitute(parameter_free.adaptive_window, {parameter_free.L_2N: estimate(2 * N), R: distance}),
    given=[horizon >= 2 * N],
    by=[
        have(
            And(_last > 0, estimate(2 * N) >= (2 * N - 1) ** (q - 1 / q) * _last ** (-(q - 1) / q)),
            estimates(k=2 * N),
        ),
        envelope.window,
    ],
)

_example = {
    **tensor.EXAMPLE,
    L_0: 1,
    A: lambda index: index * (index + 1) / 2,
    single_run.a: lambda index: index,
    used: lambda index: (index + 1) / (4 * index) if index else 1,
    N: 1,
    horizon: 2,
    trials: lambda _: 1,
    estimate: _formula,
    tried_from: lambda _: 0,
    tried_to: lambda _: 0,
    tried_slope: lambda _: 0,
}
RESULT = Result(
    "adaptive-tensor",
    "The tensor method with a line search meets Assumption 3",
    0,
    printed=Statement(HYPOTHESES, [value, window, cap, floor_kept, trial_count], _example),
    links=[],
    extras=[taylor_step.relative_inexactness],
)
