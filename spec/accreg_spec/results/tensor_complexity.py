"""Corollary 3.5: Algorithm 3.1 with the accelerated tensor method.

The paper cites Assumption 1 for that method. Here it is proved, with its constant, in `inner.tensor`.
"""

from accreg_spec.formulas import framework
from accreg_spec.language import Hint, Proof, Result, Statement, Witness, big_o, have, substitute
from accreg_spec.language.proof import scale
from accreg_spec.results import tensor_gradient, tensor_schedule
from accreg_spec.results.epoch_counts import iterations
from accreg_spec.results.every_epoch import EveryEpoch
from accreg_spec.results.inner import tensor
from accreg_spec.results.regularized_epochs import length
from accreg_spec.results.runs_on_a_line import resting_run
from accreg_spec.results.tensor_contraction import RATE, unrounded
from accreg_spec.results.tensor_schedule import THEOREM
from accreg_spec.symbols import C_A, D, L, S, eps, nu, p, q, s

proof = Proof("cor-3.5")
run = EveryEpoch(proof, 691, tensor.HYPOTHESES)

window = proof.step(
    "window-bound",
    RATE.window_bound.claim,
    given=[S >= 1],
    by=[have(length(S) >= 2, unrounded(s=S)), run.picks, run.in_last("last-window", tensor.window)],
)
_value: list[Hint] = [
    have(length(s) >= 2, unrounded),
    run.ends,
    run.in_each("each-value", tensor.value)(k=length(s)),
]
_hypotheses, accuracy = run.applied(THEOREM, tensor_schedule.accuracy, _value, [window])

_printed = substitute(framework.tensor_rate, {L: 1})
_hidden = big_o(p, nu)
_scale = (20 * _hidden) ** 2
_scaled = {**resting_run(2, _scale), p: 2, nu: 0, C_A: 4, L: _scale, eps: 4 * _scale, length: lambda _: 13}
printed_order = proof.step(
    "order-as-printed",
    iterations <= _hidden * _printed,
    witness=Witness(
        _scaled, "run", "Scaling f and eps together leaves the run as it is, and shrinks the bound."
    ),
    line=692,
    note="The bound leaves out L: it should be (L D^(q-1) / eps)^(1/q).",
)
proof.scale_free(
    "scale-free-as-printed", _printed, [L, eps], witness={q: 2, D: 1, eps: 1, scale: 4}, line=692
)

_steep = 256
_example = {
    **run.example(tensor.EXAMPLE, 4),
    **resting_run(2, _steep),
    C_A: 8,
    eps: 8 * _steep,
    length: lambda _: 2,
}
RESULT = Result(
    "cor-3.5",
    "Algorithm 3.1 with the accelerated tensor method",
    690,
    printed=Statement(
        [*tensor_gradient.RESULT.printed.hypotheses, THEOREM.no_longer], [printed_order], _example
    ),
    links=proof.links,
    repaired=Statement(_hypotheses, [accuracy, tensor_schedule.order], _example),
    repair="Restore L to the bound, and use the repaired Theorem 3.4 with C_A = max(2, 2^(q-2) q^q "
    "(1 + theta Pi / L) / Pi), where Pi = (1 + nu)...(p - 1 + nu). An iteration is one oracle call.",
)
