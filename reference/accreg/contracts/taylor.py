"""Taylor's bound, which tests the L that the run was given."""

from math import factorial

from accreg.arithmetic.base import Vector
from accreg.arithmetic.scalars import Ball, text
from accreg.contracts.judge import Judge
from accreg.steps.oracle import Local


def taylor_gradient(judge: Judge, at: Local[Ball], move: Vector[Ball], order: int) -> Vector[Ball]:
    """The gradient of the objective's Taylor polynomial of `order`, after `move`."""
    gradient = at.gradient
    for degree in range(2, order + 1):
        gradient = gradient + at.directional(degree, move) * (judge.balls.number(1) / factorial(degree - 1))
    return gradient


def check_taylor(judge: Judge, contract: str, error: Vector[Ball], bound: Ball) -> None:
    """`bound` is proportional to L, so a failure shows how large L must be."""
    size = error.norm()

    def meaning() -> str:
        L = judge.settings.values["L"]
        least = judge.balls.lower(judge.balls.number(L) * size / bound)
        return (
            f"L = {text(L, 6)} is too small, and this run shows that L is at least {text(least, 4, 'down')}"
        )

    judge.ledger.at_most(contract, size, bound, meaning)
