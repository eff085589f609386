"""`tensor`: the estimate-sequence envelope with a fixed weight meets Assumption 1, with `tensor_constant`.

The method takes every step with the weight `tensor_M`. The proof also allows a smaller weight at any step
that passes the test (A) with it.
"""

from sympy import Integer, Lambda, Or, Rational

from accreg_spec.formulas import framework, subroutines
from accreg_spec.language import (
    Hint,
    Hypothesis,
    Proof,
    Result,
    Statement,
    Values,
    have,
    last_term,
    no_terms,
    substitute,
)
from accreg_spec.results.inner import estimate_sequence as envelope
from accreg_spec.results.inner import single_run, taylor_step
from accreg_spec.results.inner.estimate_sequence import unit_weight, used, window_weight
from accreg_spec.results.inner.single_run import A, T, V, X, Y, Z, a, distance, excess, horizon, n
from accreg_spec.results.regularized_epochs import power
from accreg_spec.results.runs_on_a_line import t
from accreg_spec.symbols import C_A, L, M, N, R, grad, k, nu, p, q, theta

_step = single_run.step_of(used(k), k)

proof = Proof("tensor", ambient=list(taylor_step.proof.ambient))
solves_model = proof.assume(
    "solves-model", taylor_step.solves_model(*_step), over=[k], given=[k <= horizon], line=688
)
close = proof.assume("close", taylor_step.nearly_proximal(*_step), over=[k], given=[k <= horizon], line=688)
fixed = proof.assume(
    "fixed",
    (used(k) <= subroutines.tensor_M) & Or(used(k) >= subroutines.tensor_M, taylor_step.progresses(*_step)),
    over=[k],
    given=[k <= horizon],
    line=688,
)
large_enough = proof.assume("constant", subroutines.tensor_constant <= C_A, line=555)
ENVELOPE = [power, taylor_step.order_range, *envelope.ENVELOPE, fixed, large_enough, single_run.least]

_arguments = {"M": used(k), "base": Y(k), "end": T(k), "slope": V(k)}
is_close = proof.step(
    "is-close", close.claim, given=[k <= horizon], by=[solves_model, taylor_step.inexactness(**_arguments)]
)
passes = proof.step(
    "passes",
    envelope.accepted.claim,
    given=[k <= horizon],
    cases={
        used(k) >= subroutines.tensor_M: [close, taylor_step.progress(**_arguments)],
        used(k) < subroutines.tensor_M: [fixed],
    },
)

# The bounds for any cap M on the weights, in terms of C_A L.
_covers = q ** (q - 1) / subroutines.weight_scale <= C_A * L
weight_growth = proof.step(
    "weight-growth", A(k) >= subroutines.estimate_growth, given=[k <= horizon, _covers], by=[envelope.growth]
)
capped_value = proof.step(
    "capped-value",
    excess(X(k)) <= substitute(framework.tensor_gap, {R: distance}),
    given=[k <= horizon, k >= 2, _covers],
    by=[
        envelope.positive,
        have(distance**q / (q * A(k)) <= C_A * L * distance**q / k**q, weight_growth),
        envelope.gap,
        have(C_A * L * distance**q / k**q <= C_A * L * distance**q / (k - 1) ** q, (k - 1) ** q <= k**q),
    ],
)
flat_window = proof.step(
    "flat-window",
    window_weight(N, n) >= unit_weight * N**q * (n - N),
    given=[n >= N, n <= horizon],
    induct=(n, N),
    base=[no_terms(window_weight(N, N))],
    by=[
        have(
            envelope.at_step(subroutines.window_term, n + 1) >= unit_weight * N**q,
            envelope.each_weight(k=n + 1),
            n + 1 >= N,
        ),
        last_term(window_weight(N, n + 1)),
    ],
)
capped_window = proof.step(
    "capped-window",
    grad <= substitute(framework.tensor_window, {R: distance}),
    given=[horizon >= 2 * N, N >= 2, _covers],
    by=[
        have(
            grad ** (q / (q - 1)) * unit_weight * N ** (q + 1) <= distance**q,
            flat_window(n=2 * N),
            envelope.window,
        ),
        grad <= C_A * L * distance ** (q - 1) / N ** (q - 1 / q),
        have(N ** (q - 1 / q) >= (N - 1) ** (q - 1), N - 1 <= N),
    ],
)

_discharge: dict[Hypothesis, list[Hint]] = {envelope.accepted: [passes], envelope.capped: [fixed]}
_growth, _value, _window = (
    proof.specialise(f"{fact.name}-at-M", fact, {M: subroutines.tensor_M}, discharge=_discharge)
    for fact in (weight_growth, capped_value, capped_window)
)
covered = proof.step("covered", substitute(_covers, {M: subroutines.tensor_M}), by=[large_enough])

# From (S) alone, however the step is found.
growth = proof.step("growth-from-S", weight_growth.claim, given=[k <= horizon], by=[covered, _growth])
value_from_S = proof.step(
    "value-from-S", capped_value.claim, given=[k <= horizon, k >= 2], by=[covered, _value]
)
window_from_S = proof.step(
    "window-from-S", capped_window.claim, given=[horizon >= 2 * N, N >= 2], by=[covered, _window]
)

value = proof.specialise("value", value_from_S, {}, discharge={close: [is_close]})
window = proof.specialise("window", window_from_S, {}, discharge={close: [is_close]})
HYPOTHESES = list(dict.fromkeys([*ENVELOPE, *taylor_step.SETTING, solves_model]))


def resting(degree: int) -> Values:
    """A run that starts at the minimiser 0, with A(k) = k and the weights that give it."""
    return {
        q: degree,
        L: 1,
        grad: 0,
        single_run.start: 0,
        single_run.solution: 0,
        taylor_step.g: Lambda(t, t**2 / 2),
        A: lambda index: index,
        a: lambda _: 1,
        used: lambda index: Rational(degree - 1, degree) * 2 ** Integer(2 - degree) * index ** (degree - 1),
        **dict.fromkeys((X, Y, Z, T, V, envelope.summed), lambda _: 0),
    }


EXAMPLE = {**resting(2), p: 2, nu: 0, theta: 1, N: 2, horizon: 4, single_run.target: Lambda(t, t**2 / 2)}
RESULT = Result(
    "tensor",
    "The accelerated tensor method meets Assumption 1",
    0,
    printed=Statement(HYPOTHESES, [value, window], {**EXAMPLE, C_A: subroutines.tensor_constant}),
    links=[],
    extras=[growth],
)
