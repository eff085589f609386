"""`agd`: accelerated gradient descent, the envelope at p = 1 with the guess M, meets Assumption 2."""

from accreg_spec.formulas import subroutines
from accreg_spec.language import Proof, Result, Statement
from accreg_spec.results.inner import full_steps, proximal, proximal_methods, proximal_rates
from accreg_spec.results.inner.single_run import horizon
from accreg_spec.results.inner.two_steps import two_steps
from accreg_spec.symbols import C_A, k

proof = Proof("agd")
undamped = proof.step(
    "undamped",
    full_steps.undamped.claim,
    given=[k <= horizon],
    by=[full_steps.first_order, full_steps.constant_guess, proximal.naturals],
)
growth = proof.specialise("growth", full_steps.agd_growth, {}, discharge={full_steps.undamped: [undamped]})
shortest = proof.specialise(
    "shortest",
    full_steps.shortest,
    {proximal_rates.J: subroutines.AGD.J},
    discharge={full_steps.undamped: [undamped], proximal_rates.grows: [growth]},
)
GUARANTEE = proximal_methods.guarantee(proof, subroutines.AGD, growth, shortest).with_taylor_steps(proof)

HYPOTHESES = [*GUARANTEE.hypotheses, full_steps.first_order, full_steps.constant_guess]
_example = {**two_steps(1, 2, halves=False), C_A: subroutines.AGD.constant}
RESULT = Result(
    "agd",
    "Accelerated gradient descent meets Assumption 2",
    0,
    printed=Statement(HYPOTHESES, [GUARANTEE.value, GUARANTEE.window], _example),
    links=[],
)
