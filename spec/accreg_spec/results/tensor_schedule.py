"""Theorem 3.4, repaired: the schedule for a subroutine that meets Assumption 1.

The proof rests on `gap_accumulation`, and needs the assumption only as printed. `tensor_gradient` has the
printed proof and the result.
"""

from sympy import And, Eq, Rational, Symbol, sqrt

from accreg_spec import axioms
from accreg_spec.formulas import framework
from accreg_spec.language import Hint, Hypothesis, Proof, have, norm, subgradient, substitute
from accreg_spec.results import epoch_counts, gap_accumulation, tensor_contraction
from accreg_spec.results import regularized_epochs as epochs
from accreg_spec.results.contracting_epochs import some_epochs
from accreg_spec.results.epoch_counts import iterations
from accreg_spec.results.regularized_epochs import F, drift, in_epoch, length, peeled, radius, v, weight, y
from accreg_spec.results.tensor_contraction import ASSUMPTION, unrounded, window_bound
from accreg_spec.symbols import C_A, D, L, S, eps, q, s, sigma_1

REPAIRED = framework.TENSOR_SCHEDULE["repaired"]
_first_weight = substitute(REPAIRED.sigma, {s: 1})

proof = Proof("thm-3.4", ambient=[epochs.power])
large_constant = proof.assume("large-constant", framework.least_constant <= C_A, line=555)
epoch_number = proof.assume("epoch-number", Eq(S, REPAIRED.epochs), line=625)
weights = proof.assume("weights", Eq(weight(s), REPAIRED.sigma), over=[s], given=[s <= S], line=625)
no_longer = proof.assume(
    "no-longer", length(s) <= in_epoch(REPAIRED.length, s), over=[s], given=[s <= S], line=561
)
COMMON = [*epochs.SETTING, epochs.near_start, *epochs.OUTPUT[1:], *ASSUMPTION, weights]
HYPOTHESES = [*COMMON, large_constant, epoch_number, no_longer]

at_least_one = proof.step("at-least-one", S >= 1, by=[epoch_number], alone=True)
reaches_L = proof.step(
    "reaches-L",
    weight(S) >= L,
    by=[have(framework.tensor_levels <= S - 1, epoch_number), at_least_one, weights(s=S)],
)

# Term I is at most `_window` sigma_S r_S^(q-1).
_shrink = (2 ** (q - 2) * q) ** ((q - 1) / q) * framework.tensor_epoch_factor ** (q - 1)
_window = C_A ** (1 / q) / _shrink
_last_pull = weight(S) * radius(S) ** (q - 1)
window_gradient = proof.step(
    "window-gradient",
    norm(v) <= _window * _last_pull,
    by=[at_least_one, reaches_L, unrounded(s=S), window_bound],
)

# The numbers of `gap_accumulation`. In modulus = 2^(2-q), its conditions are polynomial.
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
    "below-power", q * 2 ** (2 - q) <= 2, by=[axioms.bernoulli(a=2, e=q - 1), q <= 2 ** (q - 1)]
)
_numbers: list[Hint] = [below_power, numbers(modulus=2 ** (2 - q), few=(q - 1) * 2 ** (2 - q))]
_values = {
    sigma_1: _first_weight,
    gap_accumulation.rho: _rho,
    gap_accumulation.second: _second,
    gap_accumulation.fall: _fall,
    gap_accumulation.slack: _slack,
}
_discharge: dict[Hypothesis, list[Hint]] = {
    some_epochs: [at_least_one],
    gap_accumulation.geometric: [weights],
    gap_accumulation.ranges: [large_constant, _slack >= 1],
    gap_accumulation.decays: _numbers,
    gap_accumulation.summable: _numbers,
    gap_accumulation.last_gradient: [
        have(_window <= 2 ** (2 - q) * (_slack / 4) ** (q - 1), large_constant),
        window_gradient,
    ],
}
accumulated, last_radius = gap_accumulation.for_schedule(proof, _values, _discharge, [have(_rho >= 2)])

term_one = proof.step(
    "term-one",
    norm(v) <= REPAIRED.term_one,
    by=[
        have(_window <= framework.tensor_first_share * C_A * 4 ** (q - 2), large_constant),
        have(_last_pull <= _first_weight * D ** (q - 1), last_radius),
        window_gradient,
    ],
)
term_two = proof.step(
    "term-two", drift(y) <= REPAIRED.term_two, by=[have(1 / (_rho - 1) <= 1, _rho >= 2), accumulated]
)
early_exit = proof.step(
    "accuracy-with-early-exit",
    And(subgradient(F(0), y, peeled(0)), norm(peeled(0)) <= eps),
    by=[at_least_one, epochs.peeled_subgradient(n=S), term_one, term_two],
    note="It is enough that each epoch before the last reaches `epoch_gap`, however early.",
)
accuracy = proof.specialise(
    "accuracy", early_exit, {}, discharge={gap_accumulation.finished: [tensor_contraction.scheduled]}
)

_first, _decay = framework.tensor_first_length, framework.tensor_ratio
decay_range = proof.step("decay-range", And(_decay >= Rational(1, 2), _decay <= 1 / sqrt(2), _decay < 1))
shortens = proof.step(
    "shortens", length(s) <= _first * _decay ** (s - 1) + 2, given=[s <= S], by=[no_longer, weights]
)
summed = proof.specialise(
    "summed",
    epoch_counts.count,
    {epoch_counts.first: _first, epoch_counts.ratio: _decay, epoch_counts.rounding: 2},
    discharge={
        some_epochs: [at_least_one],
        epoch_counts.ratio_range: [decay_range],
        epoch_counts.shortens: [shortens],
    },
)
count = proof.step("count", iterations <= REPAIRED.count, by=[decay_range, summed])
_range = L / _first_weight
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
