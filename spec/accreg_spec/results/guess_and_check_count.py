"""The repaired Algorithm 4.2 and its iterations.

T is any number of calls of Algorithm 4.1 that have begun; all but the last have stopped and missed eps.
"""

from sympy import And, Eq, Expr, Max, Symbol

from accreg_spec.constants import Edition
from accreg_spec.formulas import parameter_free as formulas
from accreg_spec.formulas.parameter_free import L_2N, L_k, L_max, adaptive_count, guess_count, guess_growth
from accreg_spec.language import (
    Hypothesis,
    Proof,
    Term,
    adds_power,
    have,
    norm,
    objective,
    sequence,
    subgradient,
    substitute,
    vector,
)
from accreg_spec.results import adaptive_accuracy
from accreg_spec.results import adaptive_count as counted
from accreg_spec.results import adaptive_epochs as run
from accreg_spec.results import regularized_epochs as epochs
from accreg_spec.results.regularized_epochs import n, peeled
from accreg_spec.results.repeated_runs import Calls, T, all_spent, f, t
from accreg_spec.symbols import D, N, R, S, dist, eps, grad, q, sigma_1

start = vector("start")
probed = objective("probed")  # the function on which the probe steps are taken
probe, probe_slope = vector("probe"), vector("probe_slope")
guessed = sequence("guessed", positive=True)  # D_t

proof = Proof("thm-4.2", ambient=[epochs.power])
calls = Calls(proof, run.EITHER_EDITION, run.OF_ONE_RUN, 999)

same_start = calls.start_at("same-start", start, 999)
at_probe = proof.assume("probe", subgradient(probed, probe, probe_slope), line=996)
_first_guess = substitute(formulas.first_guess, {grad: norm(probe_slope)})
first_guess = proof.assume("first-guess", Eq(guessed(0), _first_guess), given=[T >= 1], line=996)
next_guess = calls.in_each(
    "next-guess", Eq(guessed(t), substitute(formulas.next_guess, {D: guessed(t - 1)})), 998
)
first_weight = calls.in_each(
    "first-weight", Eq(calls.of(sigma_1), substitute(formulas.guess_sigma, {D: guessed(t)})), 999
)
missed: dict[Edition, Hypothesis] = {
    edition: proof.assume(
        f"missed-{edition}",
        calls.of(And(run.stops(edition, S), norm(peeled(0)) > eps)),
        over=[t],
        given=[t <= T - 1],
        line=1000,
        note="The output has the window's least gradient of f, so if it misses eps, then y does.",
    )
    for edition in formulas.TERMINATION
}
probe_spent = proof.assume("probe-spent", Eq(all_spent(0), formulas.probe_steps), line=996)
spending = calls.spend(run.spent(S), 1016)
probe_capped = proof.assume("probe-capped", L_k <= L_max, line=842)
SHARED = [same_start, at_probe, first_guess, next_guess, first_weight, probe_spent, spending, probe_capped]

# As printed the probe is on f_1, whose weight is defined by the probe's own result.
on_subproblem = proof.assume(
    "probe-on-subproblem", adds_power(probed, f, calls.of(sigma_1, 1), start, q), line=996
)

# Repaired, it is on f, at the point of Assumption 3's window for N = 1, and it may end the algorithm.
on_objective = proof.assume("probe-on-objective", Eq(probed, f), line=996)
_probe_bound = substitute(formulas.adaptive_window, {L_2N: L_k, N: 1, R: dist})
probe_bound = proof.assume(
    "probe-bound", norm(probe_slope) <= _probe_bound, line=851, note="Assumption 3 with no regulariser."
)
probe_missed = proof.assume("probe-missed", norm(probe_slope) > eps, given=[T >= 1], line=1000)


def _size(guess: Term) -> Expr:
    """The count of Algorithm 4.1 for this guess, without its constant."""
    return (L_max / substitute(formulas.guess_sigma, {D: guess})) ** (1 / q)


_callee = run.HYPOTHESES["repaired"]
HYPOTHESES = [
    *calls.hypotheses(_callee),
    *SHARED,
    missed["repaired"],
    on_objective,
    probe_bound,
    probe_missed,
]

call_accuracy = calls.cite("call-accuracy", adaptive_accuracy.accuracy, _callee, {})
call_count = calls.cite("call-count", counted.count, _callee, {})

underestimate = proof.step(
    "first-guess-is-short", guessed(0) <= dist, given=[T >= 1], by=[first_guess, probe_bound]
)
still_short = proof.step(
    "missed-guess-is-short",
    guessed(n) <= dist,
    given=[n <= T - 1],
    cases={
        n <= 0: [Eq(n, 0), underestimate],
        n >= 1: [
            first_weight(t=n),
            have(eps < calls.of(formulas.accuracy, n), missed["repaired"](t=n), call_accuracy(t=n)),
        ],
    },
)
not_tiny = proof.step(
    "guess-is-not-tiny",
    L_max * guessed(n) ** (q - 1) >= eps,
    given=[n <= T, T >= 1],
    induct=(n, 0),
    base=[first_guess, probe_missed, probe_capped],
    by=[next_guess(t=n + 1)],
)
_spread = L_max / calls.of(sigma_1)
call_cost = proof.step(
    "call-cost",
    calls.of(run.spent(S)) <= adaptive_count * _size(guessed(t)),
    given=[t <= T],
    by=[
        have(Eq(Max(1, _spread), _spread), first_weight, not_tiny(n=t), _spread >= 1),
        calls.of(formulas.iterations) <= adaptive_count * _spread ** (1 / q),
        first_weight,
        call_count,
    ],
)

_ratio, _unit = Symbol("ratio", positive=True), Symbol("unit", positive=True)
_growth = guess_growth ** (1 - 1 / q)
series = proof.step(
    "series",
    guess_count * _unit / _ratio + adaptive_count * _ratio * _unit <= guess_count * _unit,
    given=[_ratio**2 >= guess_growth, _ratio <= guess_growth],
    alone=True,
)
partial_count = proof.step(
    "partial-count",
    all_spent(n) <= formulas.probe_steps + guess_count * _size(guessed(n)) / _growth,
    given=[n <= T],
    induct=(n, 0),
    base=[probe_spent],
    by=[
        series(ratio=_growth, unit=_size(guessed(n))),
        have(Eq(_size(guessed(n + 1)), _growth * _size(guessed(n))), next_guess(t=n + 1)),
        next_guess(t=n + 1),
        call_cost(t=n + 1),
        spending(t=n + 1),
    ],
)
count = proof.step(
    "count",
    all_spent(T) <= formulas.guess_iterations,
    cases={
        T <= 0: [Eq(T, 0), probe_spent],
        T >= 1: [
            have(
                guess_count * _size(guessed(T)) / _growth <= formulas.guess_iterations - formulas.probe_steps,
                next_guess(t=T),
                still_short(n=T - 1),
            ),
            partial_count(n=T),
        ],
    },
)
scale_free = proof.scale_free("count-scale", formulas.guess_iterations, [L_max, eps])
