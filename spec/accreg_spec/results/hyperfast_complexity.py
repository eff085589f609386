"""Corollary 3.9: Algorithm 3.1 at the optimal third-order rate, from one Hessian an iteration.

The paper cites Assumption 2 for Nesterov's method. Here it is proved, with its constant, for the method of
`inner.hyperfast`. The gradient calls of one iteration are not bounded here.
"""

from sympy import Symbol, log

from accreg_spec.constants import constant
from accreg_spec.language import Proof, Result, Statement, Witness, big_o
from accreg_spec.language.proof import scale
from accreg_spec.results import optimal_gradient
from accreg_spec.results.inner import bregman_step, hyperfast, optimal
from accreg_spec.results.optimal_complexity import iteration_bound, printed_run, scaled_accuracy, with_method
from accreg_spec.symbols import C_A, L, eps, p

hyperfast_count = constant("hyperfast_count", "the constant in Corollary 3.9's iterations", 4900)
gradient_calls = Symbol("gradient_calls", integer=True, positive=True)  # in one iteration

proof = Proof("cor-3.9")
tight = proof.assume(
    "tight-constant", optimal.VARIANT.constant >= C_A, line=790, note="C_A is the method's own."
)

_run = {**printed_run(3, 7), gradient_calls: 1}
printed_calls = proof.step(
    "calls-as-printed",
    gradient_calls <= big_o(p) * log(1 / eps),
    witness=Witness(_run, "run", "At eps = 1 the bound is zero, and each iteration needs a gradient."),
    line=787,
    note="log(1/eps) has the units of f. It should be the logarithm of a ratio that is at least 2.",
)
proof.scale_free("scale-free-as-printed", log(1 / eps), [eps], witness={eps: 1, scale: 2}, line=787)
proof.scale_free("iterations-scale-free", scaled_accuracy(3), [L, eps], line=784)

small_constant = proof.step(
    "small-constant", C_A <= 1_630_000, by=[bregman_step.third_order, hyperfast.weight, tight]
)
order = iteration_bound(proof, 3, hyperfast_count, bregman_step.third_order, small_constant)

RESULT = Result(
    "cor-3.9",
    "Algorithm 3.1 at the third-order rate from second derivatives",
    782,
    printed=Statement(
        [*optimal_gradient.RESULT.printed.hypotheses, bregman_step.third_order], [printed_calls], _run
    ),
    links=proof.links,
    repaired=with_method(
        proof, 783, [*hyperfast.HYPOTHESES, tight], hyperfast.GUARANTEE, [order], hyperfast.EXAMPLE
    ),
    repair="With the repaired Theorem 3.7 and the log-free rule, there are at most 4900 (L D^3 / eps)^(1/5) "
    "+ 2 iterations, each with one Hessian. The gradient calls of an iteration are not bounded here.",
)
