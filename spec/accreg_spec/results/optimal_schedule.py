"""Theorem 3.7, repaired: the schedule for a subroutine that meets Assumption 2.

The proof is not "similar" to that of Theorem 3.4: at p = 1 the bound of Lemma 3.2 grows with S. It rests
on `gap_accumulation`, and needs the assumption only as printed. `optimal_gradient` has the printed
statement and the result.
"""

from sympy import And, Eq, Rational, Symbol

from accreg_spec import axioms
from accreg_spec.formulas import framework
from accreg_spec.language import Proof, have, norm
from accreg_spec.results.epoch_counts import iterations
from accreg_spec.results.geometric_schedule import Numbers, Schedule
from accreg_spec.results.optimal_contraction import RATE, lipschitz
from accreg_spec.results.regularized_epochs import drift, radius, v, weight, y
from accreg_spec.symbols import C_A, L, S, eps, p

REPAIRED = framework.OPTIMAL_SCHEDULE["repaired"]
_m = framework.optimal_exponent

proof = Proof("thm-3.7", ambient=[lipschitz])
THEOREM = Schedule(proof, RATE, REPAIRED, framework.optimal_levels, line=749, constant_line=749)
large_constant, epoch_number = THEOREM.large_constant, THEOREM.epoch_number

# Term I is at most `_window` sigma_S r_S^p.
_window = C_A ** (1 / (3 * p + 1)) / (framework.optimal_epoch_factor**_m * (p + 1)) ** (3 * p / (3 * p + 1))
_last_pull = weight(S) * radius(S) ** p
window_gradient = THEOREM.window_gradient(_window * _last_pull)

# The numbers of `gap_accumulation`. In root = 2^((1-p)/2), its conditions are polynomial.
_fall, _second, _rho = Rational(38, 100), Rational(445, 1000), 2**_m
_slack = (C_A / framework.least_constant) ** (1 / p)
root, few = Symbol("root", positive=True), Symbol("few", positive=True)
_eta, _ratio = few * root**4 / 16, 4 / root**3
numbers = proof.step(
    "numbers",
    And(
        _ratio >= 4,
        _eta * _ratio <= _fall**2 / _ratio * (_ratio - 1 + root**2 * _ratio),
        _eta * (_ratio - 1) <= _second**2 * (1 - _fall**2 / _ratio),
    ),
    given=[root <= 1, few <= 1],
    alone=True,
)
below_power = proof.step(
    "below-power",
    p * 2 ** (1 - p) <= 1,
    cases={Eq(p, 1): [], p >= 2: [axioms.bernoulli(a=2, e=p - 1)]},
    alone=True,
)
accumulated, last_radius = THEOREM.accumulate(
    Numbers(_rho, _second, _fall, _slack),
    least_rho=4,
    fit=[below_power, numbers(root=2 ** ((1 - p) / 2), few=p * 2 ** (1 - p))],
    last_gradient=[have(_window <= 2 ** (1 - p) * (_slack / 4) ** p, large_constant), window_gradient],
)

term_one = proof.step(
    "term-one",
    norm(v) <= REPAIRED.term_one,
    by=[
        have(_window <= framework.optimal_first_share * C_A, large_constant),
        have(_last_pull <= eps / C_A, last_radius),
        window_gradient,
    ],
)
term_two = proof.step(
    "term-two",
    drift(y) <= REPAIRED.term_two,
    by=[have(1 / (_rho - 1) <= Rational(1, 3), _rho >= 4), accumulated],
)
early_exit, accuracy = THEOREM.accuracy(term_one, term_two)

_first = framework.optimal_first_length
count = THEOREM.count(_first, Rational(1, 2), 1)
few_epochs = proof.step(
    "few-epochs",
    _first >= S - 1,
    by=[THEOREM.at_least_one],
    cases={
        S <= 1: [],
        S >= 2: [
            have(
                _first >= 2 ** (S - 1), large_constant, have(framework.optimal_levels >= S - 2, epoch_number)
            ),
            axioms.bernoulli(a=2, e=S - 1),
        ],
    },
)
order = proof.step("order", iterations <= framework.optimal_iterations, by=[count, few_epochs])
scale_free = proof.scale_free("scale-free", framework.optimal_iterations, [L, eps])
