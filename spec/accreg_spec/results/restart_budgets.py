"""How the budget m_k of Algorithm 5.1 changes from one restart to the next. Only numbers enter here.

`earlier` is the subgradient's norm before a restart, and `later` its norm afterwards.
"""

from sympy import And, Eq, Expr, Max, Symbol, log

from accreg_spec import axioms
from accreg_spec.formulas import framework
from accreg_spec.formulas import uniformly_convex as formulas
from accreg_spec.formulas.uniformly_convex import budget_slope, degree, local_order
from accreg_spec.language import Proof, Term, have, substitute
from accreg_spec.results.uniform_growth import at
from accreg_spec.symbols import C_A, D, L, S, eps, p

earlier, later = Symbol("earlier", positive=True), Symbol("later", positive=True)

proof = Proof("prop-5.1")


def raw(norm: Term) -> Expr:
    return at(formulas.raw_budget, norm)


def bits(norm: Term) -> Expr:
    """The binary digits that the superlinear target gains. It is 1 where the raw budget is 1."""
    return at(formulas.gained_bits, norm)


def phase(norm: Term) -> Expr:
    """Grows by 1 at each restart of the superlinear phase."""
    return substitute(formulas.superlinear_restarts, {eps: norm}) - 1


# One restart costs a constant times its budget.
_ratio, _levels = Symbol("ratio", positive=True), Symbol("levels", real=True)
few_levels = proof.step(
    "few-levels",
    _levels <= _ratio,
    given=[_ratio >= 1, _levels * log(2) <= log(_ratio)],
    cases={_levels <= 1: [], _levels >= 1: [2**_levels <= _ratio, axioms.bernoulli(a=2, e=_levels)]},
)
_schedule = framework.OPTIMAL_SCHEDULE["repaired"]
_factor, size = formulas.cost_factor, framework.optimal_rate
run_cost = proof.step(
    "run-cost",
    substitute(_schedule.count, {S: _schedule.epochs}) <= formulas.restart_count * _factor * size,
    given=[C_A >= 1, eps <= L * D**p],
    by=[
        have(_factor * size >= 1),
        have(
            framework.optimal_levels <= _factor * size,
            few_levels(levels=framework.optimal_levels, ratio=_factor * size),
        ),
        have(Eq(framework.optimal_first_length, framework.optimal_epoch_factor * _factor * size)),
    ],
)

_reach = at(formulas.distance, earlier)
_half, _fast = formulas.halving * earlier, at(formulas.superlinear, earlier)
budget_is_size = proof.step(
    "budget-is-size",
    And(size <= at(formulas.restart_budget, earlier), eps <= L * D**p),
    given=[degree >= 2, Eq(D, _reach), Eq(eps, at(formulas.restart_target, earlier))],
    cases={
        _half <= _fast: [Eq(eps, _half), size <= raw(earlier)],
        _half > _fast: [Eq(eps, _fast), size <= 1],
    },
)

_sublinear = [degree > p + 1]
rising = proof.step(
    "budget-rises", raw(earlier) <= raw(later), given=[*_sublinear, later <= earlier], by=[budget_slope < 0]
)
_rise = 2**budget_slope
rise_ratio = proof.step("rise-ratio", _rise < 1, given=_sublinear, by=[budget_slope < 0])
rises_geometrically = proof.step(
    "budget-rises-geometrically",
    raw(earlier) <= _rise * raw(later),
    given=[*_sublinear, later <= _half],
    by=[rising(earlier=_half), have(Eq(raw(earlier), _rise * raw(_half)))],
)
_before, _after, _shrink = (Symbol(name, positive=True) for name in ("before", "after", "shrink"))
_pays = proof.step(
    "geometric-step",
    _before <= (_before - _after) / (1 - _shrink),
    given=[_shrink < 1, _after <= _shrink * _before],
)
_covers = proof.step("geometric-start", Max(_before, 1) <= 1 + _before / (1 - _shrink), given=[_shrink < 1])
first_rise = proof.step(
    "first-rise",
    at(formulas.restart_budget, earlier) <= 1 + at(formulas.rising_budgets, earlier),
    given=_sublinear,
    by=[rise_ratio, _covers(before=raw(earlier), shrink=_rise)],
)
rise_pays = proof.step(
    "rise-pays",
    at(formulas.restart_budget, later) <= 1 + (raw(later) - raw(earlier)) / (1 - _rise),
    given=[*_sublinear, later <= _half],
    by=[rise_ratio, rises_geometrically, _pays(before=raw(later), after=raw(earlier), shrink=_rise)],
)

_superlinear = [degree >= 2, degree < p + 1]
_fall = 2**-budget_slope
fall_ratio = proof.step("fall-ratio", _fall < 1, given=_superlinear, by=[budget_slope > 0])
falls_geometrically = proof.step(
    "budget-falls-geometrically",
    raw(later) <= _fall * raw(earlier),
    given=[*_superlinear, later <= _half],
    by=[budget_slope > 0],
)
order = proof.step(
    "local-order", And(local_order > 1, log(local_order) > 0), given=_superlinear, by=[local_order > 1]
)
_bits_gained = (local_order - 1) * log(earlier / later) / log(2)
bits_gained = proof.step("bits-gained", Eq(bits(later), bits(earlier) + _bits_gained), given=[degree >= 2])
_rate, _gain, _least = (Symbol(name, real=True) for name in ("rate", "gain", "least"))
_amplified = proof.step(
    "gain-amplified", _rate * _least <= _rate * _gain / log(2), given=[_rate >= 0, _least * log(2) <= _gain]
)
_halvings = {_rate: local_order - 1, _gain: log(earlier / later)}
more_bits = proof.step(
    "more-bits",
    bits(earlier) <= bits(later),
    given=[*_superlinear, later <= earlier],
    by=[order, _amplified.at({**_halvings, _least: 0}), bits_gained],
)
bits_multiply = proof.step(
    "bits-multiply",
    local_order * bits(earlier) <= bits(later),
    given=[*_superlinear, later <= _fast],
    by=[order, _amplified.at({**_halvings, _least: bits(earlier)}), bits_gained],
)
one_bit = proof.step(
    "one-bit",
    bits(earlier) >= 1,
    given=[*_superlinear, raw(earlier) <= 1],
)

_low, _high, _order = (Symbol(name, real=True) for name in ("low", "high", "order"))
_phases = [log(Max(1, each)) / log(_order) for each in (_low, _high)]
_keeps = proof.step(
    "phase-keeps-order",
    And(_phases[0] <= _phases[1], _phases[0] >= 0),
    given=[_order > 1, _low <= _high],
    by=[Max(1, _low) <= Max(1, _high)],
)
_gains = proof.step(
    "phase-gains-one",
    _phases[0] + 1 <= _phases[1],
    given=[_order > 1, _low >= 1, _order * _low <= _high],
    by=[_order * Max(1, _low) <= Max(1, _high)],
)
_bits = {_low: bits(earlier), _high: bits(later), _order: local_order}
phase_rises = proof.step(
    "phase-rises",
    And(phase(earlier) <= phase(later), phase(earlier) >= 0),
    given=[*_superlinear, later <= earlier],
    by=[order, more_bits, _keeps.at(_bits)],
)
phase_gains = proof.step(
    "phase-gains",
    phase(earlier) + 1 <= phase(later),
    given=[*_superlinear, later <= _fast, raw(earlier) <= 1],
    by=[order, one_bit, bits_multiply, _gains.at(_bits)],
)


# So a potential pays for each restart: its first part in the paper's Phase I, its second in Phase II.
def potential(norm: Term) -> Expr:
    return phase(norm) - at(formulas.falling_budgets, norm)


potential_pays = proof.step(
    "potential-pays",
    at(formulas.restart_budget, earlier) <= potential(later) - potential(earlier),
    given=[*_superlinear, later <= _half, later <= _fast],
    by=[
        fall_ratio,
        falls_geometrically,
        _pays(before=raw(earlier), after=raw(later), shrink=_fall),
        phase_rises,
    ],
    cases={raw(earlier) <= 1: [phase_gains], raw(earlier) > 1: []},
)
last_fall = proof.step(
    "last-fall",
    at(formulas.restart_budget, earlier) <= 1 + at(formulas.falling_budgets, earlier),
    given=_superlinear,
    by=[fall_ratio, _covers(before=raw(earlier), shrink=_fall)],
)
