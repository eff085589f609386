"""`anpe`: the envelope with a guess found by bisection meets Assumption 2.

This counts iterations. The trials of one bisection are not bounded here.
"""

from sympy import Rational

from accreg_spec.formulas import subroutines
from accreg_spec.language import Proof, Result, Statement
from accreg_spec.results.inner import full_steps, proximal_methods, proximal_rates
from accreg_spec.results.inner.two_steps import two_steps
from accreg_spec.symbols import C_A

VARIANT = subroutines.BISECTION

proof = Proof("anpe")
growth = full_steps.bisection_growth
shortest = proof.specialise(
    "shortest", full_steps.shortest, {proximal_rates.J: VARIANT.J}, discharge={proximal_rates.grows: [growth]}
)
GUARANTEE = proximal_methods.guarantee(proof, VARIANT, growth, shortest).with_taylor_steps(proof)

HYPOTHESES = [*GUARANTEE.hypotheses, full_steps.undamped, full_steps.bracketed]
EXAMPLE = {**two_steps(2, Rational(1, 2), halves=False), C_A: VARIANT.constant}
RESULT = Result(
    "anpe",
    "A-NPE and its higher orders meet Assumption 2",
    0,
    printed=Statement(HYPOTHESES, [GUARANTEE.value, GUARANTEE.window], EXAMPLE),
    links=[],
)
