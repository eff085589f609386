"""The printed proof of Proposition 5.1, link by link. The paper's q is `degree`, and K is T."""

from sympy import Eq, Expr, Rational, Symbol, log

from accreg_spec.formulas import uniformly_convex as formulas
from accreg_spec.formulas.uniformly_convex import (
    budget_exponent,
    budget_slope,
    condition,
    degree,
    local_order,
    modulus,
)
from accreg_spec.language import (
    Proof,
    Witness,
    big_o,
    have,
    last_term,
    minimises,
    no_terms,
    norm,
    total,
    vector,
)
from accreg_spec.results import restart_runs as runs
from accreg_spec.results import uniform_growth
from accreg_spec.results.regularized_epochs import n
from accreg_spec.results.repeated_runs import T, f, t
from accreg_spec.results.restart_budgets import earlier, later, raw
from accreg_spec.results.uniform_growth import at, point, residual
from accreg_spec.symbols import L, eps, grad_0, p, r

best = vector("best")  # the minimiser

proof = Proof("prop-5.1", ambient=[uniform_growth.high_degree])

_budget = at(formulas.restart_budget, earlier)
_gain = _budget ** -(1 / budget_exponent)
_scaled = degree * earlier / (2 * modulus)
_fast = at(formulas.superlinear, earlier)
_promised = _gain * L * _scaled ** ((p - degree + 1) / (degree - 1)) * _scaled

# Each restart is said to halve the subgradient.
_slow = Witness({**runs.accelerated_gradient_run(), best: 0}, "run", "Ten accelerated gradient steps.")
_constant_one = "It takes the constant of Theorem 3.7's O() to be 1."
proof.step(
    "gain-of-restart",
    residual(1)
    <= at(formulas.restart_budget, residual(0)) ** -(1 / budget_exponent) * L * norm(point(0) - best) ** p,
    given=[minimises(f, best)],
    line=1109,
    note=_constant_one,
    witness=_slow,
)
proof.step(
    "gain-by-distance", _gain * L * r**p <= _promised, given=[r <= at(formulas.distance, earlier)], line=1109
)
proof.step("budget-suffices", _promised <= earlier / 2, by=[_budget >= raw(earlier)], line=1112)
proof.step("halves", residual(1) <= residual(0) / 2, line=1112, note=_constant_one, witness=_slow)
proof.step("halves-again", earlier / 2 <= grad_0 / 2**t, given=[earlier <= grad_0 / 2 ** (t - 1)], line=1112)

# Case I.
proof.step(
    "constant-budget",
    Eq(_budget, condition),
    given=[Eq(degree, p + 1)],
    line=1116,
    note="The maximum with 1 is lost. With a simple part h, L may be far below the modulus.",
    witness={p: 1, degree: 2, L: Rational(1, 8), modulus: 1, earlier: 1},
)

# Case II.
_rise = -budget_slope
_lead = condition * (modulus / (degree * grad_0)) ** _rise
_rising = _lead * total(2 ** (_rise * (t - 1)), t, 1, T)
proof.step(
    "sum-of-rising-budgets",
    Eq(total(at(formulas.restart_budget, grad_0 / 2 ** (t - 1)), t, 1, T), _rising),
    given=[degree > p + 1],
    line=1124,
    note="It loses the 2 of m_k even at exact halving, and faster progress makes m_k larger still.",
    witness={p: 1, degree: 4, L: 1, modulus: 1, grad_0: Rational(1, 4), T: 1},
)
_base, _below = Symbol("base", positive=True), Symbol("below", positive=True)
_powers = total(2 ** (_base * (t - 1)), t, 1, T)
_geometric = proof.step(
    "powers-of-two",
    (2**_base - 1) * _powers <= 2 ** (_base * T),
    induct=(T, 0),
    base=[no_terms(_powers.between(1, 0))],
    by=[last_term(_powers.between(1, T + 1))],
    alone=True,
)
_closed = _lead * 2 ** (_rise * T) / (2**_rise - 1)
_reaches = proof.step(
    "last-power",
    condition * (modulus / (degree * grad_0)) ** _base * 2 ** (_base * T) / _below
    <= condition * (2 * modulus / degree) ** _base / _below * (1 / eps) ** _base,
    given=[eps < grad_0 / 2 ** (T - 1)],
)
proof.step(
    "rising-total",
    _rising <= condition * (2 * modulus / degree) ** _rise / (2**_rise - 1) * (1 / eps) ** _rise,
    given=[degree > p + 1, eps < grad_0 / 2 ** (T - 1)],
    by=[
        _rise > 0,
        2**_rise > 1,
        have(_rising <= _closed, _rise > 0, 2**_rise > 1, _geometric(base=_rise)),
        _reaches(base=_rise, below=2**_rise - 1),
    ],
    line=1125,
)

# Case III.
_superlinear = degree < p + 1
_excess = p + 1 - degree
_entry = (1 / L) ** ((degree - 1) / _excess) * (modulus / degree) ** (p / _excess) / 2
_one_step = Witness({**runs.cubic_newton_run(), best: 0}, "run", "One cubic Newton step.")
_at_one = [_superlinear, at(formulas.restart_budget, residual(0)) <= 1]
proof.step(
    "one-iteration",
    residual(1) <= L * norm(point(0) - best) ** p,
    given=[*_at_one, minimises(f, best)],
    line=1136,
    note=_constant_one,
    witness=_one_step,
)
proof.step(
    "one-iteration-by-distance", L * r**p <= _fast, given=[r <= at(formulas.distance, earlier)], line=1137
)
proof.step(
    "entry-to-phase-two",
    _fast <= _entry,
    given=[_superlinear, _budget <= 1],
    line=1137,
    note="The factor 1/2 is not there. Line 1148 holds without it.",
    witness={p: 2, degree: 2, L: 1, modulus: 1, earlier: Rational(1, 2)},
)


def _falling(restart: Expr) -> Expr:
    return condition * (degree * grad_0 / (2 ** (restart - 1) * modulus)) ** budget_slope


phase_one = _falling(Rational(1))
proof.step(
    "falling-budget",
    _budget <= _falling(t),
    given=[_superlinear, earlier <= grad_0 / 2 ** (t - 1), raw(earlier) >= 1],
    by=[budget_slope > 0, raw(earlier) <= _falling(t)],
    line=1141,
    note="The link, term by term.",
)
proof.step(
    "falling-total",
    total(_falling(t), t, 1, T - 1) + 1 <= big_o(p, degree) * phase_one,
    given=[_superlinear, T >= 1],
    line=1142,
    note="From a start close to the minimiser K_1 = 1, and the right side is as small as one likes.",
    witness={
        p: 2,
        degree: 2,
        L: Rational(1, 2),
        modulus: 1,
        T: 1,
        grad_0: (2 * big_o(p, degree)) ** -Rational(7, 2) / 2,
    },
)
proof.step(
    "recursion",
    residual(1) <= at(formulas.superlinear, residual(0)),
    given=_at_one,
    line=1146,
    note=_constant_one,
    witness=_one_step,
)
H = L ** (-(degree - 1) / _excess) * (degree / (2 * modulus)) ** (-p / _excess)
proof.step(
    "scaled-recursion",
    later / H <= (earlier / H) ** local_order,
    given=[_superlinear, later <= _fast],
    line=1148,
)
proof.step("half-of-H", later / H <= Rational(1, 2), given=[_superlinear, later <= _entry], line=1148)
_order, _level = Symbol("order", positive=True), Symbol("H", positive=True)
proof.step(
    "doubly-exponential",
    later <= _level * 2 ** -(_order ** (n + 1)),
    given=[earlier <= _level * 2 ** -(_order**n), later / _level <= (earlier / _level) ** _order],
    line=1150,
    note="The step of the induction, whose base is line 1148.",
    alone=True,
)
proof.step(
    "phase-two-restarts",
    _level * 2 ** -(_order**n) <= eps,
    given=[_order > 1, _level > eps, n >= (log(log(_level / eps)) - log(log(2))) / log(_order)],
    by=[log(_level / eps) <= _order**n * log(2)],
    line=1152,
    alone=True,
)

LINKS = [*uniform_growth.proof.links, *proof.links]
