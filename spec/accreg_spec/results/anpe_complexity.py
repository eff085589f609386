"""Corollary 3.8: Algorithm 3.1 with A-NPE, at p = 2.

The paper cites Assumption 2 for that method. Here it is proved, with its constant, in `inner.anpe`. An
iteration of A-NPE takes several trials, which are not bounded here. One of `inner.optimal` takes one.
"""

from sympy import Eq, log

from accreg_spec.constants import constant
from accreg_spec.language import Proof, Result, Statement, Witness, big_o
from accreg_spec.language.proof import scale
from accreg_spec.results import optimal_gradient
from accreg_spec.results.epoch_counts import iterations
from accreg_spec.results.inner import anpe, optimal
from accreg_spec.results.optimal_complexity import iteration_bound, printed_run, scaled_accuracy, with_method
from accreg_spec.symbols import C_A, D, L, M, eps, p

anpe_count = constant("anpe_count", "the constant in Corollary 3.8's iterations", 240)

proof = Proof("cor-3.8")
second_order = proof.assume("second-order", Eq(p, 2), line=769)
tight = proof.assume(
    "tight-constant",
    (anpe.VARIANT.constant >= C_A) & (M <= 2 * L),
    line=775,
    note="C_A is the method's own constant, and theta is at most L / 2.",
)

_printed = scaled_accuracy(2) * log(1 / eps)
_run = printed_run(2, 7)
printed_order = proof.step(
    "order-as-printed",
    iterations <= big_o(p) * _printed,
    witness=Witness(_run, "run", "At eps = 1 the bound is zero, and each iteration takes an evaluation."),
    line=770,
    note="log(1/eps) has the units of f. It should be the logarithm of a ratio such as 2 + L D^2 / eps.",
)
proof.scale_free(
    "scale-free-as-printed", _printed, [L, eps], witness={L: 1, D: 1, eps: 1, scale: 2}, line=770
)

small_constant = proof.step("small-constant", C_A <= 109, by=[second_order, tight])
order = iteration_bound(proof, 2, anpe_count, second_order, small_constant)
without_logarithm = with_method(
    Proof("cor-3.8/log-free"), 769, optimal.HYPOTHESES, optimal.GUARANTEE, [], optimal.EXAMPLE
)

RESULT = Result(
    "cor-3.8",
    "Algorithm 3.1 with A-NPE",
    768,
    printed=Statement([*optimal_gradient.RESULT.printed.hypotheses, second_order], [printed_order], _run),
    links=proof.links,
    repaired=with_method(
        proof, 769, [*anpe.HYPOTHESES, second_order, tight], anpe.GUARANTEE, [order], anpe.EXAMPLE
    ),
    repair="With the repaired Theorem 3.7, A-NPE takes at most 240 (L D^2 / eps)^(2/7) + 2 iterations. The "
    "trials of its bisection are not bounded here. With the log-free rule an iteration is one evaluation, "
    "and the count has no logarithm.",
    extras=without_logarithm.claims,
)
