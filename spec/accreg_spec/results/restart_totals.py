"""The iterations of the repaired Algorithm 5.1, summed over its restarts in the three regimes."""

from sympy import Eq, Expr, Symbol
from sympy.logic.boolalg import Boolean

from accreg_spec.formulas import uniformly_convex as formulas
from accreg_spec.formulas.uniformly_convex import Regime, budget_cost, degree, modulus
from accreg_spec.language import Fact, Hint, Proof, Term, have
from accreg_spec.results import restart_budgets as budgets
from accreg_spec.results import uniform_growth
from accreg_spec.results.regularized_epochs import n
from accreg_spec.results.repeated_runs import T, all_spent, t
from accreg_spec.results.restart_budgets import potential
from accreg_spec.results.restart_calls import few_restarts, nothing_spent, restart_cost, shrinks
from accreg_spec.results.uniform_growth import at, first_residual, residual, went_on
from accreg_spec.symbols import L, eps, grad_0, p

proof = Proof("prop-5.1", ambient=[uniform_growth.high_degree])

# Each total is first counted in units of `budget_cost`.
_before, _added, _after = (Symbol(name, real=True) for name in ("units", "added", "units_after"))
_cost = Symbol("cost", positive=True)
_scaled = proof.step(
    "in-units", _cost * (_before + _added) <= _cost * _after, given=[_before + _added <= _after], alone=True
)


def _adds_up(before: Term, added: Term, after: Term, *by: Hint) -> Hint:
    """budget_cost (before + added) <= budget_cost after, where `by` shows it without that factor."""
    return have(
        budget_cost * (before + added) <= budget_cost * after,
        *by,
        _scaled.at({_cost: budget_cost, _before: before, _added: added, _after: after}),
    )


def _total(regime: Regime) -> Expr:
    return formulas.restart_iterations[regime] / budget_cost


def _budget_after(restart: Term) -> Expr:
    return at(formulas.restart_budget, residual(restart))


_flat = formulas.constant_budget
_linear = Eq(degree, p + 1)
linear_so_far = proof.step(
    "linear-so-far",
    all_spent(n) <= budget_cost * _flat * n,
    given=[n <= T, _linear],
    induct=(n, 0),
    base=[nothing_spent],
    by=[restart_cost(t=n + 1)],
)
linear = proof.step(
    "linear-total",
    all_spent(T) <= formulas.restart_iterations["linear"],
    given=[_linear],
    by=[
        have(budget_cost * _flat * T <= formulas.restart_iterations["linear"], few_restarts),
        linear_so_far(n=T),
    ],
)


def _risen(restarts: Term, size: Term) -> Expr:
    """The sublinear units when the last of these restarts began at a subgradient of this norm."""
    return restarts + at(formulas.rising_budgets, size)


_sublinear = degree > p + 1
sublinear_so_far = proof.step(
    "sublinear-so-far",
    all_spent(t) <= budget_cost * _risen(t, residual(t - 1)),
    given=[t <= T, _sublinear],
    induct=(t, 1),
    base=[
        went_on(t=1),
        budgets.rise_ratio,
        _adds_up(
            0,
            _budget_after(0),
            _risen(1, residual(0)),
            went_on(t=1),
            budgets.rise_ratio,
            budgets.first_rise(earlier=residual(0)),
        ),
        nothing_spent,
        restart_cost(t=1),
    ],
    by=[
        went_on(t=t + 1),
        _adds_up(
            _risen(t, residual(t - 1)),
            _budget_after(t),
            _risen(t + 1, residual(t)),
            went_on(t=t + 1),
            shrinks,
            budgets.rise_pays(earlier=residual(t - 1), later=residual(t)),
        ),
        restart_cost(t=t + 1),
    ],
)
sublinear = proof.step(
    "sublinear-total",
    all_spent(T) <= formulas.restart_iterations["sublinear"],
    given=[_sublinear],
    by=[budgets.rise_ratio],
    cases={
        T <= 0: [
            Eq(T, 0),
            _adds_up(0, 0, _total("sublinear"), budgets.first_rise(earlier=eps)),
            nothing_spent,
        ],
        T >= 1: [
            went_on(t=T),
            _adds_up(
                _risen(T, residual(T - 1)),
                0,
                _total("sublinear"),
                went_on(t=T),
                few_restarts,
                budgets.rise_ratio,
                budgets.rising(earlier=residual(T - 1), later=eps),
            ),
            sublinear_so_far(t=T),
        ],
    },
)

_superlinear = degree < p + 1
_reserve = at(formulas.falling_budgets, grad_0)
_defined: list[Hint] = [budgets.fall_ratio, budgets.order]
superlinear_so_far = proof.step(
    "superlinear-so-far",
    all_spent(n) <= budget_cost * (_reserve + potential(residual(n))),
    given=[n <= T - 1, _superlinear],
    induct=(n, 0),
    base=[
        went_on(t=1),
        *_defined,
        _adds_up(
            0,
            0,
            _reserve + potential(residual(0)),
            first_residual,
            budgets.phase_rises(earlier=residual(0), later=residual(0)),
        ),
        nothing_spent,
    ],
    by=[
        went_on(t=n + 2),
        _adds_up(
            _reserve + potential(residual(n)),
            _budget_after(n),
            _reserve + potential(residual(n + 1)),
            went_on(t=n + 2),
            shrinks(t=n + 1),
            budgets.potential_pays(earlier=residual(n), later=residual(n + 1)),
        ),
        restart_cost(t=n + 1),
    ],
)
superlinear = proof.step(
    "superlinear-total",
    all_spent(T) <= formulas.restart_iterations["superlinear"],
    given=[_superlinear],
    by=_defined,
    cases={
        T <= 0: [
            Eq(T, 0),
            _adds_up(
                0,
                0,
                _total("superlinear"),
                budgets.fall_ratio,
                _reserve >= 0,
                budgets.phase_rises(earlier=eps, later=eps),
            ),
            nothing_spent,
        ],
        T >= 1: [
            went_on(t=T),
            _adds_up(
                _reserve + potential(residual(T - 1)),
                _budget_after(T - 1),
                _total("superlinear"),
                went_on(t=T),
                budgets.last_fall(earlier=residual(T - 1)),
                budgets.phase_rises(earlier=residual(T - 1), later=eps),
            ),
            superlinear_so_far(n=T - 1),
            restart_cost(t=T),
        ],
    },
)

CLAIMS: list[Fact] = [shrinks, few_restarts, restart_cost, linear, sublinear, superlinear]
_REGIMES: dict[Regime, tuple[Boolean, list[Hint]]] = {
    "linear": (_linear, []),
    "sublinear": (_sublinear, [budgets.rise_ratio]),
    "superlinear": (_superlinear, _defined),
}
SCALING = [
    proof.scale_free(
        f"{regime}-scale", formulas.restart_iterations[regime], [L, modulus, grad_0, eps], given=[case], by=by
    )
    for regime, (case, by) in _REGIMES.items()
]
