"""Lemma 3.6: under Assumption 2, an epoch of the stated length contracts by 1/4. The paper omits the proof.

C_A stands for the assumption's c_A. As in Lemma 3.3, the last sentence needs more than the assumption says.
"""

from sympy import Eq

from accreg_spec.formulas import framework
from accreg_spec.language import Proof
from accreg_spec.results.assumed_rates import AssumedRate, Lines
from accreg_spec.symbols import k, p, q

proof = Proof("lemma-3.6")
lipschitz = proof.assume("lipschitz", Eq(q, p + 1), line=711, ambient=True)
RATE = AssumedRate(
    proof,
    framework.optimal_gap,
    framework.optimal_window,
    framework.OPTIMAL_SCHEDULE["printed"].length,
    k >= framework.optimal_length,
    Lines(738, 719, 726, 743),
    [lipschitz],
)

RESULT = RATE.result("Under Assumption 2 each epoch contracts by 1/4", 735)
