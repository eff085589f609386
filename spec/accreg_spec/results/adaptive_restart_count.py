"""The repaired Algorithm 5.2 and its iterations.

T is any number of calls of Algorithm 4.1 that have begun, each at a gradient above eps; all but the last have
stopped. Every call obeys Assumption 3 with the same cap, since the floor L_0 is not handed on.
"""

from sympy import And, Eq, Expr, Max, Min, log
from sympy.logic.boolalg import Boolean

from accreg_spec.constants import Edition
from accreg_spec.formulas import parameter_free
from accreg_spec.formulas import uniformly_convex as formulas
from accreg_spec.formulas.parameter_free import L_max
from accreg_spec.formulas.uniformly_convex import degree, guess, guess_0, guess_shrink, halving, modulus
from accreg_spec.language import Hint, Hypothesis, Proof, Term, have, norm, sequence, subgradient, substitute
from accreg_spec.language.proof import scale
from accreg_spec.results import adaptive_accuracy, adaptive_count, uniform_growth
from accreg_spec.results import adaptive_epochs as run
from accreg_spec.results.regularized_epochs import n, peeled
from accreg_spec.results.repeated_runs import Calls, T, all_spent, f, t
from accreg_spec.results.uniform_growth import a, b, point, residual, u, w, went_on
from accreg_spec.symbols import S, dist, eps, grad, grad_0, p, q, r, sigma_1

guessed = sequence("modulus_guess", positive=True)  # sigma_{p+1,t}
returned = sequence("returned", nonnegative=True)  # the gradient's norm at the point that call t returns
failures = sequence("failures", integer=True, nonnegative=True)  # the calls up to t that did not halve it

proof = Proof("thm-5.2")
calls = Calls(proof, run.EITHER_EDITION, [*run.OF_ONE_RUN, dist], 1167)


def with_guess(formula: Expr, call: Term) -> Expr:
    return substitute(formula, {guess: guessed(call)})


orders = proof.assume("orders", And(Eq(q, p + 1), Eq(degree, p + 1)), line=1159, ambient=True)
same_problem = calls.start_at("same-problem", point(t - 1), 1167)
first_weight = calls.in_each(
    "first-weight", Eq(calls.of(sigma_1), with_guess(formulas.call_sigma, t - 1)), 1167
)
first_values = proof.assume(
    "first-values", And(Eq(guessed(0), guess_0), Eq(failures(0), 0), Eq(all_spent(0), 0)), line=1164
)
stopped: dict[Edition, Hypothesis] = {
    edition: proof.assume(
        f"stopped-{edition}",
        calls.of(And(run.stops(edition, S), returned(t) <= norm(peeled(0)))),
        over=[t],
        given=[t <= T - 1],
        line=1167,
    )
    for edition in parameter_free.TERMINATION
}
_halved = returned(t) <= halving * residual(t - 1)
_finished = [t <= T - 1]
lowered = proof.assume(
    "lowered",
    And(Eq(guessed(t), with_guess(formulas.lowered_guess, t - 1)), Eq(failures(t), failures(t - 1) + 1)),
    over=[t],
    given=[*_finished, ~_halved],
    line=1168,
)
kept = proof.assume(
    "kept",
    And(Eq(guessed(t), guessed(t - 1)), Eq(failures(t), failures(t - 1))),
    over=[t],
    given=[*_finished, _halved],
    line=1200,
)
spending = calls.spend(run.spent(S), 1205)
SHARED = [
    *uniform_growth.HYPOTHESES,
    orders,
    same_problem,
    first_weight,
    first_values,
    lowered,
    kept,
    spending,
]

better_point = proof.assume(
    "better-point", residual(t) <= Min(returned(t), residual(t - 1)), over=[t], given=_finished, line=1167
)
_callee = run.HYPOTHESES["repaired"]
HYPOTHESES = [*SHARED, *calls.hypotheses(_callee), stopped["repaired"], better_point]

call_accuracy = calls.cite("call-accuracy", adaptive_accuracy.accuracy, _callee, {})
call_count = calls.cite("call-count", adaptive_count.count, _callee, {})

_dist = calls.of(dist)
within_reach = proof.step(
    "within-reach",
    _dist <= uniform_growth.at(formulas.distance, residual(t - 1)),
    given=[t <= T],
    by=[same_problem, *uniform_growth.within_reach(calls, run.started), calls.assumed(run.start_distance)],
)
gain = proof.step(
    "gain",
    returned(t) <= guessed(t - 1) * residual(t - 1) / (2 * modulus),
    given=_finished,
    by=[
        have(
            returned(t) <= guessed(t - 1) / (p + 1) * _dist**p,
            stopped["repaired"],
            call_accuracy,
            first_weight,
        ),
        within_reach,
    ],
)
too_large = proof.step(
    "failure-means-too-large", guessed(t - 1) > modulus, given=[*_finished, ~_halved], by=[went_on, gain]
)

_halves = substitute(_halved, {t: n + 1})


def _by_outcome(success: list[Hint], failure: list[Hint]) -> dict[Boolean, list[Hint]]:
    """Hints for call n + 1, by whether it halved the gradient."""
    return {_halves: [kept(t=n + 1), *success], ~_halves: [lowered(t=n + 1), *failure]}


guess_so_far = proof.step(
    "guess-so-far",
    guessed(n) <= guess_0 / guess_shrink ** failures(n),
    given=[n <= T - 1],
    induct=(n, 0),
    base=[first_values],
    cases=_by_outcome([], []),
)
few_failures = proof.step(
    "few-failures",
    And(failures(n) <= formulas.lowerings, guessed(n) >= formulas.least_guess),
    given=[n <= T - 1],
    induct=(n, 0),
    base=[first_values],
    cases=_by_outcome(
        [],
        [
            too_large(t=n + 1),
            have(failures(n) < log(guess_0 / modulus) / log(guess_shrink), too_large(t=n + 1), guess_so_far),
        ],
    ),
)
halved = proof.step(
    "halved",
    And(residual(n) <= grad_0 * halving ** (n - failures(n)), failures(n) <= n),
    given=[n <= T - 1],
    induct=(n, 0),
    base=[first_values, uniform_growth.first_residual],
    by=[better_point(t=n + 1)],
    cases=_by_outcome([], []),
)
few_calls = proof.step(
    "few-calls",
    formulas.calls >= T,
    cases={
        T <= 0: [],
        T >= 1: [
            went_on(t=T),
            halved(n=T - 1),
            uniform_growth.few_halvings(n=T - 1 - failures(T - 1)),
            few_failures(n=T - 1),
        ],
    },
)

_least = formulas.least_call_sigma
call_cost = proof.step(
    "call-cost",
    calls.of(run.spent(S)) <= formulas.call_iterations,
    given=[t <= T],
    by=[
        have(
            calls.of(parameter_free.iterations) <= formulas.call_iterations,
            have(L_max / calls.of(sigma_1) <= L_max / _least, first_weight, few_failures(n=t - 1)),
            Max(1, L_max / calls.of(sigma_1)) <= Max(1, L_max / _least),
        ),
        call_count,
    ],
)
partial_count = proof.step(
    "partial-count",
    all_spent(n) <= n * formulas.call_iterations,
    given=[n <= T],
    induct=(n, 0),
    base=[first_values],
    by=[spending(t=n + 1), call_cost(t=n + 1)],
)
_total = formulas.calls * formulas.call_iterations
count = proof.step(
    "count",
    all_spent(T) <= _total,
    by=[have(T * formulas.call_iterations <= _total, few_calls), partial_count(n=T)],
)
SCALING = [
    proof.scale_free("calls-scale", formulas.calls, [modulus, guess_0, grad_0, eps]),
    proof.scale_free(
        "call-cost-scale",
        formulas.call_iterations,
        [L_max, modulus, guess_0],
        by=[have(Eq(Min(scale * guess_0, scale * modulus / guess_shrink), scale * formulas.least_guess))],
    ),
]

secant = proof.step(
    "secant-guess-is-large",
    substitute(formulas.secant_guess, {grad: norm(u - w), r: norm(a - b)}) >= modulus,
    given=[subgradient(f, a, u), subgradient(f, b, w), norm(a - b) > 0],
    by=[uniform_growth.slopes_differ],
)
