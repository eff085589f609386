"""Theorem 3.7: the schedule for a subroutine that meets Assumption 2. The paper omits the proof.

The proof is not "similar" to that of Theorem 3.4: at p = 1 the bound of Lemma 3.2 grows with S. It rests
on `gap_accumulation`, and needs the assumption only as printed.
"""

from sympy import And, Eq, Rational, Symbol, ceiling

from accreg_spec import axioms
from accreg_spec.formulas import framework
from accreg_spec.language import (
    Hint,
    Hypothesis,
    Proof,
    Result,
    Statement,
    Term,
    Values,
    Witness,
    big_o,
    have,
    norm,
    smooth,
    subgradient,
    substitute,
)
from accreg_spec.results import epoch_counts, gap_accumulation, optimal_contraction
from accreg_spec.results import regularized_epochs as epochs
from accreg_spec.results.contracting_epochs import some_epochs
from accreg_spec.results.epoch_counts import iterations
from accreg_spec.results.optimal_contraction import ASSUMPTION, lipschitz, unrounded, window_bound
from accreg_spec.results.regularized_epochs import F, drift, in_epoch, length, peeled, radius, v, weight, y
from accreg_spec.results.runs_on_a_line import quadratic_run
from accreg_spec.symbols import C_A, D, L, S, eps, p, s, sigma_1

PRINTED, REPAIRED = framework.OPTIMAL_SCHEDULE["printed"], framework.OPTIMAL_SCHEDULE["repaired"]
_m = framework.optimal_exponent
_first_weight = substitute(REPAIRED.sigma, {s: 1})

proof = Proof("thm-3.7", ambient=[lipschitz])
large_constant = proof.assume("large-constant", framework.least_constant <= C_A, line=749)
epoch_number = proof.assume("epoch-number", Eq(S, REPAIRED.epochs), line=749)
weights = proof.assume("weights", Eq(weight(s), REPAIRED.sigma), over=[s], given=[s <= S], line=749)
no_longer = proof.assume(
    "no-longer", length(s) <= in_epoch(REPAIRED.length, s), over=[s], given=[s <= S], line=738
)

at_least_one = proof.step("at-least-one", S >= 1, by=[epoch_number], alone=True)
reaches_L = proof.step(
    "reaches-L",
    weight(S) >= L,
    by=[have(framework.optimal_levels <= S - 1, epoch_number), at_least_one, weights(s=S)],
)

# Term I is at most `_window` sigma_S r_S^p.
_window = C_A ** (1 / (3 * p + 1)) / (framework.optimal_epoch_factor**_m * (p + 1)) ** (3 * p / (3 * p + 1))
_last_pull = weight(S) * radius(S) ** p
window_gradient = proof.step(
    "window-gradient",
    norm(v) <= _window * _last_pull,
    by=[at_least_one, reaches_L, unrounded(s=S), window_bound],
)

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
_numbers: list[Hint] = [below_power, numbers(root=2 ** ((1 - p) / 2), few=p * 2 ** (1 - p))]
_replacement = {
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
        have(_window <= 2 ** (1 - p) * (_slack / 4) ** p, large_constant),
        window_gradient,
    ],
}
accumulated, last_radius = gap_accumulation.for_schedule(proof, _replacement, _discharge, [have(_rho >= 4)])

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
_accurate = And(subgradient(F(0), y, peeled(0)), norm(peeled(0)) <= eps)
early_exit = proof.step(
    "accuracy-with-early-exit",
    _accurate,
    by=[at_least_one, epochs.peeled_subgradient(n=S), term_one, term_two],
    note="It is enough that each epoch before the last reaches `epoch_gap`, however early.",
)
accuracy = proof.specialise(
    "accuracy", early_exit, {}, discharge={gap_accumulation.finished: [optimal_contraction.scheduled]}
)

_first = framework.optimal_first_length
shortens = proof.step(
    "shortens",
    length(s) <= _first / 2 ** (s - 1) + 1,
    given=[s <= S],
    by=[no_longer, weights],
)
summed = proof.specialise(
    "summed",
    epoch_counts.count,
    {epoch_counts.first: _first, epoch_counts.ratio: Rational(1, 2), epoch_counts.rounding: 1},
    discharge={some_epochs: [at_least_one], epoch_counts.shortens: [shortens]},
)
count = proof.step("count", iterations <= REPAIRED.count, by=[summed])
few_epochs = proof.step(
    "few-epochs",
    _first >= S - 1,
    by=[at_least_one],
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

# As printed, the schedule has a constant of its own, which nothing ties to the assumption's.
own_constant = Symbol("C_schedule", positive=True)
printed_number = proof.assume(
    "printed-number", Eq(S, substitute(PRINTED.epochs, {C_A: own_constant})), line=749
)
printed_weights = proof.assume(
    "printed-weights",
    Eq(weight(s), substitute(PRINTED.sigma, {C_A: own_constant})),
    over=[s],
    given=[s <= S],
    line=749,
)
is_smooth = proof.assume(
    "smooth", smooth(F(0), p, 1, L), line=711, note="The case h = 0, as in the witnesses."
)


def _run(constant: Term, target: Term, sigmas: list[Term]) -> Values:
    """Exact epochs of the shortest allowed length, on t^2 / 2."""
    numbers = {p: 1, L: 1, C_A: constant, own_constant: constant, eps: target}
    return {**quadratic_run(sigmas), **numbers, length: lambda epoch: in_epoch(PRINTED.length, epoch)}


printed_accuracy = proof.step(
    "accuracy-as-printed",
    norm(peeled(0)) <= eps,
    witness=Witness(
        _run(Rational(1, 2), Rational(1, 4), [Rational(1, 2), 2]),
        "worst-case",
        "Exact epochs meet Assumption 2 with any constant. With C_A = c_A = 1/2 the gradient is 1/3.",
    ),
    line=755,
    note="The schedule's C_A must be the assumption's c_A, and at least 2.",
)
proof.step(
    "some-epochs",
    PRINTED.epochs >= 1,
    witness={p: 1, C_A: 2, D: 1, L: 1, eps: 8},
    line=749,
    note="For a large eps there is no epoch, and no point to return.",
    alone=True,
)
_unbounded = big_o(p, C_A)
printed_order = proof.step(
    "order-as-printed",
    iterations <= _unbounded * framework.optimal_rate,
    witness=Witness(
        {**_run(2, 2, [1]), length: lambda _: ceiling(_unbounded) + 8},
        "worst-case",
        "N_s has only a lower bound, so nothing bounds the count.",
    ),
    line=760,
    note="Take N_s equal to its lower bound, and add a constant for the last epoch.",
)
proof.scale_free("order-scale-free", framework.optimal_rate, [L, eps], line=760)

_common = [*epochs.SETTING, epochs.near_start, *epochs.OUTPUT[1:], *ASSUMPTION]
HYPOTHESES = [*_common, large_constant, epoch_number, weights, no_longer]
_example = _run(framework.least_constant, framework.least_constant, [1])
RESULT = Result(
    "thm-3.7",
    "The gradient at the optimal rate, under Assumption 2",
    747,
    printed=Statement(
        [*_common, is_smooth, printed_number, printed_weights], [printed_accuracy, printed_order], _example
    ),
    links=proof.links,
    repaired=Statement(HYPOTHESES, [accuracy, count, order, scale_free], _example),
    repair="Take C_A = c_A >= 2, S = max(1, .) and N_s equal to its lower bound. The iterations, with the "
    "last window, are at most 12 ((p + 1) C_A^2 L D^p / eps)^(2/(3p+1)) + 2.",
    extras=[early_exit],
)
