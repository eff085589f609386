"""A step on a Taylor model: its subgradient, and Taylor's bound, which tests the L that the run was given."""

from math import factorial

from accreg.arithmetic.base import Vector
from accreg.arithmetic.scalars import Ball, text
from accreg.contracts.judge import Enclosed, Judge
from accreg.steps.oracle import Local
from accreg.steps.subproblem import Step
from accreg_spec.formulas import subroutines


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


class SeenStep:
    def __init__(self, subproblem: Enclosed, step: Step) -> None:
        self._judge = subproblem.judge
        self._y = self._judge.balls.blurred(step.y)
        self.end = subproblem.at(step.x, step.subgradient, self._y.norm())
        self.move = self.end.around - self._y
        self.r = self.move.norm()

    def check_subgradient(self, contract: str) -> None:
        end, balls, h = self.end, self._judge.balls, self._judge.problem.h
        if end.reported is None:
            return
        reported, meaning = balls.convert(end.reported), "the reported vector is not a subgradient"
        if h is None or h.enclosable:
            self._judge.ledger.vanishes(contract, end.subgradient - reported, reported.norm(), meaning)
            return
        # xi is a subgradient of h at x exactly when the prox takes x + t xi back to x.
        rounding, xi = end.x.arithmetic, reported - end.gradient
        middle = rounding.vector(map(balls.nearest, xi.entries()))
        t = (end.x.norm() or rounding.number(1)) / (middle.norm() + balls.nearest(end.gradient.norm()) or 1)
        back = balls.convert(h.prox(end.x + middle * t, t))
        residual = balls.widened((back - end.around) * (1 / balls.number(t)), end.noise)
        self._judge.ledger.vanishes(contract, residual, reported.norm(), meaning)

    def check_taylor(self, contract: str) -> Vector[Ball]:
        """Returns the error of the Taylor model's gradient."""
        judge = self._judge
        model = taylor_gradient(judge, judge.oracle.at(self._y), self.move, judge.settings.order)
        error = self.end.local.gradient - model
        check_taylor(judge, contract, error, judge.spec(subroutines.taylor_error, r=self.r))
        return error

    def progress(self, M: Ball) -> tuple[Ball, Ball]:
        """The two sides of (A), the smaller first."""
        v = self.end.subgradient
        return self._judge.spec(subroutines.progress, M=M, grad=v.norm()), -v.dot(self.move)
