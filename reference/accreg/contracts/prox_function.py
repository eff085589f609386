"""The contracts of Lemma 3.1, between two points of an epoch."""

from fractions import Fraction
from math import factorial

from accreg.arithmetic.base import Vector
from accreg.arithmetic.scalars import Ball
from accreg.contracts.judge import Enclosed, Judge, Seen
from accreg.contracts.ledger import ZERO
from accreg_spec.formulas import framework


def check_prox_function(subproblem: Enclosed, first: Seen, second: Seen) -> None:
    judge, move = subproblem.judge, second.around - first.around
    r = move.norm()
    growth = subproblem.sigma * judge.spec(framework.prox_growth, r=r)
    bregman = second.value - first.value - first.subgradient.dot(move)
    meaning = "the subproblem is less convex than its regulariser, so f is not convex"
    judge.ledger.at_most("lemma-3.1/uniform-convexity", growth, bregman, meaning)

    center, unit = judge.balls.convert(subproblem.centers[0][0]), move * (1 / r)
    change = _derivative(judge, second.around - center, unit) - _derivative(
        judge, first.around - center, unit
    )
    bound = judge.spec(framework.prox_holder) * judge.balls.power(
        r, judge.settings.power - judge.settings.order
    )
    judge.ledger.at_most(
        "lemma-3.1/smoothness", abs(change), bound, "the regulariser is less smooth than claimed"
    )


def _derivative(judge: Judge, offset: Vector[Ball], unit: Vector[Ball]) -> Ball:
    """The p-th derivative at 0 of |offset + t unit|^q / q, which is a power of a quadratic in t."""
    order, half = judge.settings.order, judge.settings.power / 2
    square, middle = offset.dot(offset), 2 * offset.dot(unit)
    older, newer = ZERO, judge.balls.power(square, half)
    for n in range(1, order + 1):  # Miller's recurrence for the coefficients of a power of a series
        first, second = (judge.balls.number(Fraction(j * (half + 1) - n, n)) for j in (1, 2))
        older, newer = newer, (first * middle * newer + second * older) / square
    return newer * factorial(order) / judge.balls.number(judge.settings.power)
