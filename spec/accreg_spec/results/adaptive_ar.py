"""Theorem 4.1: Algorithm 4.1 needs no Hoelder constant. Its accuracy is as printed, but it may never stop."""

from sympy import ceiling

from accreg_spec.formulas.parameter_free import L_2N, L_N, TERMINATION, estimate_scale
from accreg_spec.language import Proof, Result, Statement, Witness, big_o
from accreg_spec.results import adaptive_accuracy, adaptive_count, adaptive_links
from accreg_spec.results.adaptive_epochs import HYPOTHESES, spent
from accreg_spec.results.adaptive_runs import endless_run, short_run
from accreg_spec.symbols import C_A, S, nu, p, q, sigma, sigma_1

proof = Proof("thm-4.1")

_hidden = big_o(p, nu, C_A)
printed_count = proof.step(
    "printed-count",
    spent(S) <= _hidden * (estimate_scale / sigma_1) ** (1 / q),
    line=874,
    note="Assumption 3 puts no floor under L_{s,N}. If it falls fast enough, the test never fires.",
    witness=Witness(endless_run(ceiling(_hidden)), "worst-case"),
)

never_fires = proof.step(
    "regulariser-in-line-search",
    L_2N > TERMINATION["printed"],
    given=[q >= 2, L_N <= L_2N, sigma < L_2N],
    note="A line search that sees the regulariser keeps L_{s,2N} above sigma_s, and then the printed test "
    "cannot fire. Keep the regulariser exact in the step's model.",
)

RESULT = Result(
    "thm-4.1",
    "Accumulative regularisation without the Hoelder constant",
    861,
    printed=Statement(
        HYPOTHESES["printed"], [adaptive_accuracy.printed_accuracy, printed_count], short_run(1, 1)
    ),
    links=adaptive_links.LINKS,
    repaired=Statement(
        HYPOTHESES["repaired"], [adaptive_accuracy.accuracy, adaptive_count.count], short_run(1, 1)
    ),
    repair=(
        "With q = p + nu, let N_s be the first k >= 2 that meets the rule, and stop when L_{s,2N} <= "
        "sigma_1 4^((q-1)(s-1)) (2 N_s - 1)^(q - 1/q). The printed accuracy then holds after at most 50 "
        "max{1, c_A max{pL, L_0, theta} / sigma_1}^(1/q) iterations. Neither sigma_1 <= c_A nor f(z) <= "
        "f(x) is needed."
    ),
    extras=[adaptive_accuracy.scale_free, *adaptive_count.SCALING, adaptive_links.always_more, never_fires],
)
