"""Theorem 3.4, repaired: the schedule for a subroutine that meets Assumption 1.

The proof rests on `gap_accumulation`, and needs the assumption only as printed. `tensor_gradient` has the
printed proof and the result.
"""

from sympy import And, Rational, Symbol, sqrt

from accreg_spec import axioms
from accreg_spec.formulas import framework
from accreg_spec.language import Proof, have, norm
from accreg_spec.results import regularized_epochs as epochs
from accreg_spec.results.epoch_counts import iterations
from accreg_spec.results.geometric_schedule import Numbers, Schedule
from accreg_spec.results.regularized_epochs import drift, radius, v, weight, y
from accreg_spec.results.tensor_contraction import RATE
from accreg_spec.symbols import C_A, D, L, S, eps, q

REPAIRED = framework.TENSOR_SCHEDULE["repaired"]

proof = Proof("thm-3.4", ambient=[epochs.power])
THEOREM = Schedule(proof, RATE, REPAIRED, framework.tensor_levels, line=625, constant_line=555)
large_constant, epoch_number = THEOREM.large_constant, THEOREM.epoch_number

# Term I is at most `_window` sigma_S r_S^(q-1).
_shrink = (2 ** (q - 2) * q) ** ((q - 1) / q) * framework.tensor_epoch_factor ** (q - 1)
_window = C_A ** (1 / q) / _shrink
_last_pull = weight(S) * radius(S) ** (q - 1)
window_gradient = THEOREM.window_gradient(_window * _last_pull)

# The numbers of `gap_accumulation`. In modulus = 2^(2-q), its conditions are polynomial.
_modulus = framework.prox_modulus
_fall, _second, _rho = Rational(3, 10), Rational(28, 100), 2 ** (q - 1)
_slack = (C_A * 4 ** (q - 2) / framework.least_constant) ** (1 / (q - 1))
modulus, few = Symbol("modulus", positive=True), Symbol("few", positive=True)
_eta, _ratio = few * modulus**2 / 16, 2 / modulus
numbers = proof.step(
    "numbers",
    And(
        _eta * _ratio <= _fall**2 / _ratio * (_ratio + 1),
        _eta * (_ratio - 1) <= _second**2 * (1 - _fall**2 / _ratio),
    ),
    given=[modulus <= 1, few <= 2 - modulus],
    alone=True,
)
below_power = proof.step(
    "below-power", q * _modulus <= 2, by=[axioms.bernoulli(a=2, e=q - 1), q <= 2 ** (q - 1)]
)
accumulated, last_radius = THEOREM.accumulate(
    Numbers(_rho, _second, _fall, _slack),
    least_rho=2,
    fit=[below_power, numbers(modulus=_modulus, few=(q - 1) * _modulus)],
    last_gradient=[have(_window <= _modulus * (_slack / 4) ** (q - 1), large_constant), window_gradient],
)

term_one = proof.step(
    "term-one",
    norm(v) <= REPAIRED.term_one,
    by=[
        have(_window <= framework.tensor_first_share * C_A * 4 ** (q - 2), large_constant),
        have(_last_pull <= THEOREM.first_weight * D ** (q - 1), last_radius),
        window_gradient,
    ],
)
term_two = proof.step(
    "term-two", drift(y) <= REPAIRED.term_two, by=[have(1 / (_rho - 1) <= 1, _rho >= 2), accumulated]
)
early_exit, accuracy = THEOREM.accuracy(term_one, term_two)

_first, _decay = framework.tensor_first_length, framework.tensor_ratio
decay_range = proof.step("decay-range", And(_decay >= Rational(1, 2), _decay <= 1 / sqrt(2), _decay < 1))
count = THEOREM.count(_first, _decay, 2, decay_range)
_range = L / THEOREM.first_weight
long_first = proof.step(
    "long-first",
    4 * sqrt(2) ** S <= _first,
    given=[S >= 2, 2 ** ((q - 1) * (S - 2)) <= _range],
    by=[
        have((2 ** (q - 2) * q * C_A) ** (1 / q) >= 2, large_constant),
        have(sqrt(2) ** (S - 2) <= 2 ** ((q - 1) * (S - 2) / q)),
        have(2 ** ((q - 1) * (S - 2) / q) <= _range ** (1 / q)),
    ],
)
few_epochs = proof.step(
    "few-epochs",
    3 * _first / 4 >= S - 1,
    cases={
        S <= 1: [],
        S >= 2: [
            have(2 ** ((q - 1) * (S - 2)) <= _range, have(framework.tensor_levels >= S - 2, epoch_number)),
            long_first,
            axioms.bernoulli(a=sqrt(2), e=S),
        ],
    },
)
order = proof.step(
    "order",
    iterations <= framework.tensor_iterations,
    by=[
        decay_range,
        have(_first / (1 - _decay) <= 7 * _first / 2, have(1 - _decay >= Rational(2, 7), decay_range)),
        count,
        few_epochs,
    ],
)
scale_free = proof.scale_free("scale-free", framework.tensor_iterations, [L, eps])
