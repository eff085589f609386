"""`optimal`: the envelope with one trial at each step meets Assumption 2, for p >= 2."""

from sympy import Rational

from accreg_spec.formulas import subroutines
from accreg_spec.language import Proof, Result, Statement
from accreg_spec.results.inner import log_free_growth, log_free_pairs, log_free_window, proximal_methods
from accreg_spec.results.inner.two_steps import two_steps
from accreg_spec.symbols import C_A

VARIANT = subroutines.LOG_FREE
RULE = [*log_free_pairs.RULE, log_free_window.higher_order]

proof = Proof("optimal")
FROM_S = proximal_methods.guarantee(proof, VARIANT, log_free_growth.growth, log_free_window.shortest)
GUARANTEE = FROM_S.with_taylor_steps(proof)

HYPOTHESES = [*GUARANTEE.hypotheses, *RULE]
EXAMPLE = {
    **two_steps(2, Rational(1, 2), halves=True),
    log_free_pairs.depth: lambda index: index,
    C_A: VARIANT.constant,
}
RESULT = Result(
    "optimal",
    "The log-free optimal tensor method meets Assumption 2",
    0,
    printed=Statement(HYPOTHESES, [GUARANTEE.value, GUARANTEE.window], EXAMPLE),
    links=[],
)
