"""What Corollaries 3.8 and 3.9 share: Theorem 3.7 with a variant of the Monteiro-Svaiter envelope."""

from collections.abc import Sequence

from sympy import Expr, Rational

from accreg_spec.formulas import framework
from accreg_spec.language import Fact, Hint, Hypothesis, Proof, Statement, Values, have, substitute
from accreg_spec.results import optimal_schedule
from accreg_spec.results.epoch_counts import iterations
from accreg_spec.results.every_epoch import EveryEpoch
from accreg_spec.results.inner import proximal_methods
from accreg_spec.results.optimal_gradient import own_constant
from accreg_spec.results.regularized_epochs import length
from accreg_spec.results.runs_on_a_line import resting_run
from accreg_spec.symbols import C_A, L, eps, p, s


def scaled_accuracy(order: int) -> Expr:
    """The O() of Theorem 3.7, without its constant."""
    return substitute(framework.optimal_rate, {p: order})


def printed_run(order: int, epoch_length: int) -> Values:
    """A run from the minimiser at eps = 1, where log(1/eps) vanishes."""
    half = Rational(1, 2)
    numbers: Values = {p: order, L: half, C_A: 2, own_constant: 2, eps: 1}
    return {**resting_run(order + 1, half), **numbers, length: lambda _: epoch_length}


def iteration_bound(proof: Proof, order: int, count: Expr, *by: Hint) -> Fact:
    """Theorem 3.7's iterations with the constant `count`. `by` gives p and bounds C_A."""
    leading = count * scaled_accuracy(order)
    covers = have(framework.optimal_iterations - 2 <= leading, *by)
    return proof.step("order", iterations <= leading + 2, by=[covers, optimal_schedule.order])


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
    value: list[Hint] = [run.ends, run.in_each("each-value", guarantee.value)(k=length(s))]
    window = [run.picks, run.in_last("last-window", guarantee.window)]
    hypotheses, accuracy = run.applied(optimal_schedule.THEOREM, optimal_schedule.accuracy, value, window)
    return Statement(hypotheses, [accuracy, *claims], run.example(example, 2))
