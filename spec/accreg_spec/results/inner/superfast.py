"""`superfast`: the estimate-sequence envelope over steps from one Hessian meets Assumption 1 at p = 3."""

from sympy import Eq, Rational

from accreg_spec.formulas import subroutines
from accreg_spec.language import Proof, Result, Statement
from accreg_spec.results.inner import bregman_step, tensor
from accreg_spec.results.inner.single_run import horizon
from accreg_spec.symbols import C_A, L, N, p, theta

proof = Proof("superfast")
constant = proof.step("constant", Eq(subroutines.tensor_constant, 1024), by=bregman_step.SETTING)

_example = {
    **tensor.EXAMPLE,
    **tensor.resting(4),
    p: 3,
    L: 4,
    theta: Rational(10, 3),
    C_A: 1024,
    N: 2,
    horizon: 4,
}
RESULT = Result(
    "superfast",
    "Third-order rates from one Hessian an iteration, under Assumption 1",
    0,
    printed=Statement(
        [*tensor.ENVELOPE, tensor.close, *bregman_step.SETTING],
        [tensor.value_from_S, tensor.window_from_S, constant, bregman_step.same_weight],
        _example,
    ),
    links=[],
    extras=[bregman_step.relative_smoothness],
)
