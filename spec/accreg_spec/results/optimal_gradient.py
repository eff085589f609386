"""Theorem 3.7 as printed, which is false for a small constant. The paper omits the proof."""

from sympy import Eq, Rational, Symbol, ceiling

from accreg_spec.formulas import framework
from accreg_spec.language import (
    Proof,
    Result,
    Statement,
    Term,
    Values,
    Witness,
    big_o,
    norm,
    smooth,
    substitute,
)
from accreg_spec.results import optimal_schedule as repaired
from accreg_spec.results.epoch_counts import iterations
from accreg_spec.results.optimal_contraction import lipschitz
from accreg_spec.results.optimal_schedule import THEOREM
from accreg_spec.results.regularized_epochs import F, in_epoch, length, peeled, weight
from accreg_spec.results.runs_on_a_line import quadratic_run
from accreg_spec.symbols import C_A, D, L, S, eps, p, s

PRINTED = framework.OPTIMAL_SCHEDULE["printed"]

proof = Proof("thm-3.7", ambient=[lipschitz])

# As printed, the schedule has a constant of its own, which nothing ties to the assumption's.
own_constant = Symbol("C_schedule", positive=True)
printed_number = proof.assume(
    "printed-number", Eq(S, substitute(PRINTED.epochs, {C_A: own_constant})), line=749
)
printed_weights = proof.assume(
    "printed-weights",
    Eq(weight(s), substitute(PRINTED.sigma, {C_A: own_constant})),
    over=[s],
    given=[s <= S],
    line=749,
)
is_smooth = proof.assume(
    "smooth", smooth(F(0), p, 1, L), line=711, note="The case h = 0, as in the witnesses."
)


def _run(constant: Term, target: Term, sigmas: list[Term]) -> Values:
    """Exact epochs of the shortest allowed length, on t^2 / 2."""
    numbers = {p: 1, L: 1, C_A: constant, own_constant: constant, eps: target}
    return {**quadratic_run(sigmas), **numbers, length: lambda epoch: in_epoch(PRINTED.length, epoch)}


printed_accuracy = proof.step(
    "accuracy-as-printed",
    norm(peeled(0)) <= eps,
    witness=Witness(
        _run(Rational(1, 2), Rational(1, 4), [Rational(1, 2), 2]),
        "worst-case",
        "Exact epochs meet Assumption 2 with any constant. With C_A = c_A = 1/2 the gradient is 1/3.",
    ),
    line=755,
    note="The schedule's C_A must be the assumption's c_A, and at least 2.",
)
proof.step(
    "some-epochs",
    PRINTED.epochs >= 1,
    witness={p: 1, C_A: 2, D: 1, L: 1, eps: 8},
    line=749,
    note="For a large eps there is no epoch, and no point to return.",
    alone=True,
)
_unbounded = big_o(p, C_A)
printed_order = proof.step(
    "order-as-printed",
    iterations <= _unbounded * framework.optimal_rate,
    witness=Witness(
        {**_run(2, 2, [1]), length: lambda _: ceiling(_unbounded) + 8},
        "worst-case",
        "N_s has only a lower bound, so nothing bounds the count.",
    ),
    line=760,
    note="Take N_s equal to its lower bound, and add a constant for the last epoch.",
)
proof.scale_free("order-scale-free", framework.optimal_rate, [L, eps], line=760)

_example = _run(framework.least_constant, framework.least_constant, [1])
RESULT = Result(
    "thm-3.7",
    "The gradient at the optimal rate, under Assumption 2",
    747,
    printed=Statement(
        [*THEOREM.setting, is_smooth, printed_number, printed_weights],
        [printed_accuracy, printed_order],
        _example,
    ),
    links=proof.links,
    repaired=Statement(
        THEOREM.hypotheses, [repaired.accuracy, repaired.count, repaired.order, repaired.scale_free], _example
    ),
    repair="Take C_A = c_A >= 2, S = max(1, .) and N_s equal to its lower bound. The iterations, with the "
    "last window, are at most 12 ((p + 1) C_A^2 L D^p / eps)^(2/(3p+1)) + 2.",
    extras=[repaired.early_exit],
)
