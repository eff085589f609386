"""The built-in subroutines, each with its guarantee from the spec."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Literal, TypeAlias

from sympy import Expr

from accreg.arithmetic.base import Point
from accreg.arithmetic.real import mpf
from accreg.events import Iteration
from accreg.limits import MAX_ORDER
from accreg.steps.bregman import bregman_step
from accreg.steps.subproblem import Step, Subproblem
from accreg.subroutines import estimate_sequence, proximal_envelope
from accreg.subroutines.estimate_sequence import Stepper
from accreg_spec import symbols
from accreg_spec.formulas import subroutines as spec

Assumption: TypeAlias = Literal[1, 2, 3]


@dataclass(frozen=True)
class Inner:
    """A subroutine as the methods and the monitor see it."""

    name: str
    run: Callable[[Subproblem, Point, mpf], Iterator[Iteration]]  # from a start, with a first M
    assumption: Assumption
    constant: Expr  # of that assumption
    M: Expr = symbols.L_0
    theta: Expr = symbols.theta  # the inexactness with which its steps obey (S)
    orders: range = range(1, MAX_ORDER + 1)
    corollary: str | None = None  # the result that its contracts are filed under; None for a user's own
    variant: spec.ProximalVariant | None = None
    second_order: bool = False  # whether it takes third-order steps from Hessians alone


def _taylor(subproblem: Subproblem, y: Point, M: mpf) -> Step:
    return subproblem.step(subproblem.expand(y), M, subproblem.spec(symbols.theta))


def _bregman(subproblem: Subproblem, y: Point, M: mpf) -> Step:
    return bregman_step(subproblem, subproblem.expand(y), M)


def _estimating(stepper: Stepper) -> Callable[[Subproblem, Point, mpf], Iterator[Iteration]]:
    return lambda subproblem, start, M: estimate_sequence.fixed(subproblem, start, M, stepper)


def _proximal(
    name: str, search: proximal_envelope.Search, variant: spec.ProximalVariant, orders: range
) -> Inner:
    return Inner(
        name,
        lambda subproblem, start, M: proximal_envelope.proximal(subproblem, start, M, _taylor, search),
        assumption=2,
        constant=variant.constant.subs(symbols.M, spec.proximal_M),
        M=spec.proximal_M,
        orders=orders,
        corollary="cor-3.8",
        variant=variant,
    )


_HIGHER, _THIRD = range(2, MAX_ORDER + 1), range(3, 4)

SUBROUTINES = {
    inner.name: inner
    for inner in (
        Inner("tensor", _estimating(_taylor), 1, spec.tensor_constant, spec.tensor_M, corollary="cor-3.5"),
        Inner("adaptive-tensor", estimate_sequence.adaptive, 3, spec.adaptive_constant, corollary="cor-3.5"),
        _proximal("agd", proximal_envelope.constant, spec.AGD, range(1, 2)),
        _proximal("anpe", proximal_envelope.bisection, spec.BISECTION, _HIGHER),
        _proximal("optimal", proximal_envelope.log_free, spec.LOG_FREE, _HIGHER),
        Inner(
            "superfast",
            _estimating(_bregman),
            assumption=1,
            constant=spec.tensor_constant.subs(symbols.theta, spec.bregman_theta),
            M=spec.bregman_M,
            theta=spec.bregman_theta,
            orders=_THIRD,
            corollary="cor-3.9",
            second_order=True,
        ),
        Inner(
            "hyperfast",
            lambda subproblem, start, M: proximal_envelope.proximal(
                subproblem, start, M, _bregman, proximal_envelope.log_free
            ),
            assumption=2,
            constant=spec.LOG_FREE.constant.subs(symbols.M, spec.bregman_M),
            M=spec.bregman_M,
            theta=spec.bregman_theta,
            orders=_THIRD,
            corollary="cor-3.9",
            variant=spec.LOG_FREE,
            second_order=True,
        ),
    )
}
