"""`hyperfast`: the log-free envelope over steps from one Hessian meets Assumption 2 at p = 3."""

from sympy import Eq, Rational

from accreg_spec.formulas import subroutines
from accreg_spec.language import Proof, Result, Statement
from accreg_spec.results.inner import bregman_step, optimal
from accreg_spec.results.inner.two_steps import two_steps
from accreg_spec.symbols import M

proof = Proof("hyperfast")
weight = proof.assume("weight", Eq(M, subroutines.bregman_M), line=783)
GUARANTEE = optimal.FROM_S

HYPOTHESES = [*GUARANTEE.hypotheses, *optimal.RULE, *bregman_step.SETTING, weight]
EXAMPLE = {**optimal.EXAMPLE, **two_steps(3, Rational(5, 6), halves=True)}
RESULT = Result(
    "hyperfast",
    "The optimal third-order rate from one Hessian an iteration, under Assumption 2",
    0,
    printed=Statement(HYPOTHESES, [GUARANTEE.value, GUARANTEE.window, bregman_step.same_weight], EXAMPLE),
    links=[],
    extras=[bregman_step.relative_smoothness],
)
