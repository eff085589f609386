"""The repaired Algorithm 5.1: what each restart gains and costs.

T is any number of restarts. Each runs the repaired Algorithm 3.1 of Theorem 3.7 in full, and began with a
subgradient above eps.
"""

from sympy import And, Eq

from accreg_spec.formulas import framework
from accreg_spec.formulas import uniformly_convex as formulas
from accreg_spec.formulas.uniformly_convex import budget_cost
from accreg_spec.language import Hint, Hypothesis, Proof, have, norm
from accreg_spec.results import epoch_counts, optimal_schedule, uniform_growth
from accreg_spec.results import regularized_epochs as epochs
from accreg_spec.results import restart_budgets as budgets
from accreg_spec.results.optimal_schedule import THEOREM
from accreg_spec.results.regularized_epochs import n, peeled, v, y
from accreg_spec.results.repeated_runs import Calls, T, all_spent, t
from accreg_spec.results.uniform_growth import at, first_residual, point, residual, went_on
from accreg_spec.symbols import C_A, D, L, S, eps, grad_0, p

proof = Proof("prop-5.1", ambient=[uniform_growth.high_degree])

_constant = framework.SCHEDULE_CONSTANT["repaired"]
_callee = [each for each in THEOREM.hypotheses if each not in (epochs.near_start, THEOREM.large_constant)]
calls = Calls(proof, _callee, [S, y, v, D, eps], 1046, shared={C_A: _constant})

same_problem = calls.start_at("same-problem", point(t - 1), 1045)
parameters = calls.in_each(
    "parameters",
    And(
        Eq(calls.of(D), at(formulas.distance, residual(t - 1))),
        Eq(calls.of(eps), at(formulas.restart_target, residual(t - 1))),
    ),
    1048,
)
best_point = calls.in_each("best-point", residual(t) <= calls.of(norm(peeled(0))), 1045)
nothing_spent = proof.assume("nothing-spent", Eq(all_spent(0), 0), line=1113)
spending = calls.spend(epoch_counts.iterations, 1113)
HYPOTHESES = [
    *uniform_growth.HYPOTHESES,
    *calls.hypotheses(_callee),
    same_problem,
    parameters,
    best_point,
    nothing_spent,
    spending,
]

within_reach = proof.step(
    "within-reach",
    calls.of(epochs.near_start.claim),
    given=[t <= T],
    by=[same_problem, *uniform_growth.within_reach(calls, THEOREM.epoch_number), parameters],
)
_derived: dict[Hypothesis, list[Hint]] = {
    epochs.near_start: [within_reach],
    THEOREM.large_constant: [],
}
call_accuracy = calls.cite("call-accuracy", optimal_schedule.accuracy, _callee, _derived)
call_count = calls.cite("call-count", optimal_schedule.count, _callee, _derived)

shrinks = proof.step(
    "meets-target",
    residual(t) <= at(formulas.restart_target, residual(t - 1)),
    given=[t <= T],
    by=[call_accuracy, best_point, parameters],
)
_call = {D: calls.of(D), eps: calls.of(eps)}
_sized = budgets.budget_is_size.at({**_call, budgets.earlier: residual(t - 1)})
_size = calls.of(budgets.size)
_budget = at(formulas.restart_budget, residual(t - 1))
restart_cost = proof.step(
    "restart-cost",
    all_spent(t) - all_spent(t - 1) <= budget_cost * _budget,
    given=[t <= T],
    by=[
        have(And(_size <= _budget, calls.of(eps <= L * D**p)), went_on, parameters, _sized),
        budget_cost * _size <= budget_cost * _budget,
        budgets.run_cost.at({**_call, C_A: _constant}),
        calls.assumed(THEOREM.epoch_number),
        call_count,
        spending,
    ],
)

halved = proof.step(
    "halved",
    residual(n) <= grad_0 * formulas.halving**n,
    given=[n <= T],
    induct=(n, 0),
    base=[first_residual],
    by=[shrinks(t=n + 1)],
)
few_restarts = proof.step(
    "few-restarts",
    formulas.restarts >= T,
    cases={T <= 0: [], T >= 1: [went_on(t=T), halved(n=T - 1), uniform_growth.few_halvings(n=T - 1)]},
)
