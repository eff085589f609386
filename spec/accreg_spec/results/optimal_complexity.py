"""What Corollaries 3.8 and 3.9 share: Theorem 3.7 with a variant of the Monteiro-Svaiter envelope."""

from collections.abc import Sequence

from sympy import Expr, Rational

from accreg_spec.formulas import framework
from accreg_spec.language import Fact, Hint, Hypothesis, Proof, Statement, Values, substitute
from accreg_spec.results import optimal_contraction, optimal_schedule
from accreg_spec.results import regularized_epochs as epochs
from accreg_spec.results.every_epoch import EveryEpoch
from accreg_spec.results.inner import proximal_methods
from accreg_spec.results.regularized_epochs import length
from accreg_spec.results.runs_on_a_line import resting_run
from accreg_spec.symbols import C_A, L, S, eps, p, s


def scaled_accuracy(order: int) -> Expr:
    """The O() of Theorem 3.7, without its constant."""
    return substitute(framework.optimal_rate, {p: order})


def printed_run(order: int, epoch_length: int) -> Values:
    """A run from the minimiser at eps = 1, where log(1/eps) vanishes."""
    half = Rational(1, 2)
    numbers: Values = {p: order, L: half, C_A: 2, optimal_schedule.own_constant: 2, eps: 1}
    return {**resting_run(order + 1, half), **numbers, length: lambda _: epoch_length}


def with_method(
    proof: Proof,
    line: int,
    method: Sequence[Hypothesis],
    guarantee: proximal_methods.Guarantee,
    claims: Sequence[Fact],
    example: Values,
) -> Statement:
    """Algorithm 3.1 with `method` in every epoch is accurate, and meets `claims`."""
    run = EveryEpoch(proof, line, method)
    each_value = run.in_each("each-value", guarantee.value)
    value = proof.step(
        "value-bound",
        optimal_contraction.value_bound.claim,
        given=[s <= S],
        by=[run.ends, each_value(k=length(s))],
    )
    proved: dict[Hypothesis, list[Hint]] = {
        optimal_contraction.value_bound: [value],
        optimal_contraction.window_bound: [
            optimal_schedule.at_least_one,
            run.picks,
            run.in_last("last-window", guarantee.window),
        ],
        epochs.in_window: [optimal_schedule.at_least_one, run.in_window()],
    }
    accuracy = proof.specialise("accuracy", optimal_schedule.accuracy, {}, discharge=proved)
    hypotheses = run.hypotheses(optimal_schedule.HYPOTHESES, list(proved))
    return Statement(hypotheses, [accuracy, *claims], run.example(example, 2))
