"""The accuracy of Algorithm 4.1 when its test fires.

The paper locates the window's point y by its value, which Assumption 3 does not control. Here the small
gradient of f_S at y locates it, and Lemma 3.2 is applied at x_S* instead.
"""

from sympy import And, Eq, Ge, Rational, expand

from accreg_spec.formulas import parameter_free as formulas
from accreg_spec.formulas.parameter_free import L_N, accuracy_factor, accuracy_radius
from accreg_spec.language import Hint, Hypothesis, Proof, have, norm, subgradient
from accreg_spec.results import adaptive_epochs as run
from accreg_spec.results import contracting_epochs as lemma
from accreg_spec.results import regularized_epochs as epochs
from accreg_spec.results.drift_detour import drift_by_way_of
from accreg_spec.results.regularized_epochs import F, drift, peeled, radius, v, weight, x_star, y
from accreg_spec.symbols import N, S, dist, q, sigma, sigma_1

proof = Proof("thm-4.1", ambient=[epochs.power, run.started])

# Why the hypotheses of Lemma 3.2 hold.
LEMMA_APPLIES: dict[Hypothesis, list[Hint]] = {
    lemma.some_epochs: [],
    lemma.contraction: [run.contraction],
    lemma.doubling: [run.doubling],
    epochs.near_start: [run.start_distance],
}
decay = proof.specialise("decay", lemma.decay, {}, discharge=LEMMA_APPLIES)
drift_nearby = proof.specialise("drift-nearby", lemma.doubling_bound, {}, discharge=LEMMA_APPLIES)

_fired = run.stops("repaired", S)
_unit = sigma_1 * dist ** (q - 1)
term_one = proof.step(
    "small-gradient",
    norm(v) <= _unit,
    given=[_fired],
    by=[
        have(radius(S) <= dist / 4 ** (S - 1), epochs.closer(s=S), decay(n=S - 1), run.start_distance),
        run.window_bound,
    ],
)

_away = norm(y - x_star(S))
located = proof.step(
    "located",
    weight(S) * _away ** (q - 1) <= 2 ** (q - 2) * norm(v),
    by=[epochs.in_window, epochs.positive_weight(s=S), epochs.located(s=S, z=y, u=v)],
)
moved = drift_by_way_of(proof, "drift-moved", y, x_star(S))

_own, _centres = 2 ** (q - 2), (1 + 2 ** (1 - q)) * Rational(5, 3) ** (q - 1)
_factor = 1 + 2 ** (q - 2) * (_own + _centres)
sharper = proof.step(
    "sharper-accuracy",
    And(subgradient(F(0), y, peeled(0)), norm(peeled(0)) <= _factor * _unit),
    given=[_fired],
    by=[
        term_one,
        have(2 ** (q - 2) * weight(S) * _away ** (q - 1) <= 2 ** (q - 2) * _own * _unit, term_one, located),
        have(
            2 ** (q - 2) * drift(x_star(S)) <= 2 ** (q - 2) * _centres * _unit,
            run.start_distance,
            drift_nearby(z=x_star(S)),
        ),
        moved(n=S),
        epochs.peeled_subgradient(n=S),
    ],
)
_allowed = accuracy_factor * accuracy_radius ** (q - 1)
constants = proof.step(
    "constants",
    _factor <= _allowed,
    given=[q >= 2],
    by=[
        expand(_factor / accuracy_radius ** (q - 1)) <= accuracy_factor,
        _factor / accuracy_radius ** (q - 1) <= accuracy_factor,
    ],
    alone=True,
)
accuracy = proof.step(
    "accuracy",
    And(subgradient(F(0), y, peeled(0)), norm(peeled(0)) <= formulas.accuracy),
    given=[_fired],
    by=[have(_factor * _unit <= _allowed * _unit, constants), sharper],
)

# The repaired test fires no later than the printed one, so the bound holds under both.
fires_sooner = proof.step(
    "repaired-test-fires-sooner",
    formulas.TERMINATION["printed"] <= formulas.TERMINATION["repaired"],
    given=[q >= 2, Ge(N, run.rule_at_end), Eq(sigma, formulas.epoch_sigma)],
    by=[2 * (run.rule_at_end - 1) <= 2 * N - 1, (L_N / sigma) ** (1 / q) <= 2 * N - 1],
    alone=True,
)
printed_accuracy = proof.step(
    "printed-accuracy",
    accuracy.claim,
    given=[run.stops("printed", S)],
    by=[
        have(
            _fired,
            run.doubling(s=S),
            run.long_enough(s=S),
            epochs.positive_weight(s=S),
            fires_sooner(s=S, N=epochs.length(S), L_N=run.estimate(S, epochs.length(S)), sigma=weight(S)),
        ),
        accuracy,
    ],
)
scale_free = proof.scale_free("accuracy-scale", formulas.accuracy, [sigma_1], degree=1)
