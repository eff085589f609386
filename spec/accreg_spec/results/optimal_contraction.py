"""Lemma 3.6: under Assumption 2, an epoch of the stated length contracts by 1/4. The paper omits the proof.

C_A stands for the assumption's c_A. As in Lemma 3.3, the last sentence needs more than the assumption says.
"""

from sympy import And, Eq

from accreg_spec.formulas import framework
from accreg_spec.language import Proof, have
from accreg_spec.results import regularized_epochs as epochs
from accreg_spec.results.assumed_rates import AssumedRate, Lines
from accreg_spec.results.regularized_epochs import (
    in_epoch,
    length,
    weight,
)
from accreg_spec.symbols import R, S, k, p, q, s

proof = Proof("lemma-3.6")
lipschitz = proof.assume("lipschitz", Eq(q, p + 1), line=711, ambient=True)
_rate = AssumedRate(
    proof,
    framework.optimal_gap,
    framework.optimal_window,
    framework.OPTIMAL_SCHEDULE["printed"].length,
    Lines(738, 719, 726, 743),
)
long_enough, value_bound, window_bound = _rate.long_enough, _rate.value_bound, _rate.window_bound
ASSUMPTION = [lipschitz, *_rate.hypotheses]

_unrounded = in_epoch(framework.optimal_length, s)
unrounded = proof.step(
    "unrounded",
    And(length(s) >= _unrounded, weight(s) > 0),
    given=[s <= S],
    by=[epochs.positive_weight, long_enough],
)
enough = proof.step(
    "enough",
    _rate.gap(s, k, R) <= in_epoch(framework.scheduled_gap, s, R),
    given=[s <= S, k >= length(s)],
    by=[have(And(k >= _unrounded, weight(s) > 0), unrounded)],
)
scheduled, contraction = _rate.contracts(enough)

RESULT = _rate.result("Under Assumption 2 each epoch contracts by 1/4", 735, [lipschitz], enough, contraction)
