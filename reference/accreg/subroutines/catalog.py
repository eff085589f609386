"""The built-in subroutines, each with its guarantee from the spec."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Literal, TypeAlias

from sympy import Expr

from accreg.arithmetic.base import Point
from accreg.arithmetic.real import mpf
from accreg.events import Iteration
from accreg.lazy import cached_property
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
    find_constant: Callable[[], Expr]  # sympy is slow to build some, and most runs need just one
    M: Expr = symbols.L_0
    theta: Expr = symbols.theta  # the inexactness with which its steps obey (S)
    orders: range = range(1, MAX_ORDER + 1)
    corollary: str | None = None  # the result that its contracts are filed under; None for a user's own
    variant: spec.ProximalVariant | None = None
    second_order: bool = False  # whether it takes third-order steps from Hessians alone

    @cached_property
    def constant(self) -> Expr:
        """Of its assumption."""
        return self.find_constant()

    @property
    def needs_lipschitz(self) -> bool:
        """Whether its guarantee is for the Hoelder exponent 1 only."""
        return self.assumption == 2 or self.second_order


def _taylor(subproblem: Subproblem, y: Point, M: mpf) -> Step:
    return subproblem.step(subproblem.expand(y), M, subproblem.spec(symbols.theta))


def _bregman(subproblem: Subproblem, y: Point, M: mpf) -> Step:
    return bregman_step(subproblem, subproblem.expand(y), M)


def _estimating(stepper: Stepper) -> Callable[[Subproblem, Point, mpf], Iterator[Iteration]]:
    return lambda subproblem, start, M: estimate_sequence.fixed(subproblem, start, M, stepper)


def _proximal(
    name: str,
    search: proximal_envelope.Search,
    variant: spec.ProximalVariant,
    orders: range,
    stepper: Stepper = _taylor,
    M: Expr = spec.proximal_M,
) -> Inner:
    return Inner(
        name,
        lambda subproblem, start, M: proximal_envelope.proximal(subproblem, start, M, stepper, search),
        assumption=2,
        find_constant=lambda: variant.constant.subs(symbols.M, M),
        M=M,
        orders=orders,
        corollary="cor-3.8",
        variant=variant,
    )


def _from_hessians(inner: Inner) -> Inner:
    """What follows from a subroutine's steps being Bregman steps."""
    return replace(inner, theta=spec.bregman_theta, corollary="cor-3.9", second_order=True)


_HIGHER, _THIRD = range(2, MAX_ORDER + 1), range(3, 4)

SUBROUTINES = {
    inner.name: inner
    for inner in (
        Inner(
            "tensor",
            _estimating(_taylor),
            1,
            lambda: spec.tensor_constant,
            spec.tensor_M,
            corollary="cor-3.5",
        ),
        Inner(
            "adaptive-tensor",
            estimate_sequence.adaptive,
            3,
            lambda: spec.adaptive_constant,
            corollary="cor-3.5",
        ),
        _proximal("agd", proximal_envelope.constant, spec.AGD, range(1, 2)),
        _proximal("anpe", proximal_envelope.bisection, spec.BISECTION, _HIGHER),
        _proximal("optimal", proximal_envelope.log_free, spec.LOG_FREE, _HIGHER),
        _from_hessians(
            Inner(
                "superfast",
                _estimating(_bregman),
                assumption=1,
                find_constant=lambda: spec.tensor_constant.subs(symbols.theta, spec.bregman_theta),
                M=spec.bregman_M,
                orders=_THIRD,
            )
        ),
        _from_hessians(
            _proximal(
                "hyperfast", proximal_envelope.log_free, spec.LOG_FREE, _THIRD, _bregman, spec.bregman_M
            )
        ),
    )
}
