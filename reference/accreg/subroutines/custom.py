"""A user's own subroutine. The monitor tells them whether it met the assumption that they claim for it."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import count

import sympy

from accreg.arithmetic.base import Point
from accreg.arithmetic.exact import Number, exact
from accreg.arithmetic.precision import FLOAT64_BITS, user_precision
from accreg.arithmetic.real import mpf
from accreg.arithmetic.scalars import public
from accreg.errors import InputError
from accreg.events import Iteration
from accreg.problems.user_code import read_vector
from accreg.steps.subproblem import Subproblem, Visit
from accreg.subroutines.catalog import Assumption, Inner
from accreg.subroutines.reporting import iteration_at
from accreg_spec import symbols


class Task:
    """One epoch's subproblem f_s = g + regulariser + h, as a user's subroutine sees it. Calls are counted."""

    def __init__(self, subproblem: Subproblem, start: Point, M: mpf) -> None:
        self._subproblem = subproblem
        self._last = start
        self.start = list(start)
        self.sigma = public(subproblem.arithmetic.number(subproblem.sigma))
        self.L = public(M)  # under Assumption 3, the value to start a line search from

    def value(self, x: Iterable[Number]) -> mpf:
        """f_s(x), h included."""
        return public(self._subproblem.value(self._point(x)))

    def gradient(self, x: Iterable[Number]) -> list[mpf]:
        """Of g plus the regulariser."""
        point = self._point(x)
        return list(
            self._subproblem.regularizer.at(point).added_to(self._subproblem.oracle.at(point).gradient)
        )

    def hessian(self, x: Iterable[Number]) -> list[list[mpf]]:
        """Of g plus the regulariser."""
        point = self._point(x)
        matrix = self._subproblem.regularizer.at(point).curved(self._subproblem.oracle.at(point).hessian)
        return [[public(entry) for entry in row] for row in matrix.rows()]

    def prox(self, x: Iterable[Number], step: Number) -> list[mpf]:
        """Of h."""
        point, h = self._point(x), self._subproblem.h
        return list(h.prox(point, point.arithmetic.number(exact(step, "step"))) if h else point)

    def step(self, y: Iterable[Number], M: Number) -> tuple[list[mpf], list[mpf]]:
        """The Taylor step from y with the term M |x - y|^q / q, and a subgradient of f_s where it ends."""
        subproblem, weight = self._subproblem, self._subproblem.arithmetic.number(exact(M, "M"))
        if not weight > 0:
            raise InputError("a step's M must be positive")
        step = subproblem.step(subproblem.expand(self._point(y)), weight, subproblem.spec(symbols.theta))
        self._last = step.x
        return list(step.x), list(step.subgradient)

    def _point(self, x: Iterable[Number]) -> Point:
        """The same object for the same point, so that the oracle does not count it twice."""
        point = read_vector(
            self._subproblem.arithmetic, x, "the subroutine's point", len(self.start), FLOAT64_BITS
        )
        if point != self._last:
            self._last = point
        return self._last

    def _visit(self, x: Iterable[Number]) -> Visit:
        point, h = self._point(x), self._subproblem.h
        if (
            h
            and h.enclosable
            and (h.prox(point, point.arithmetic.number(0)) - point).norm()
            > 16 * (point.arithmetic.roundoff * point.norm())
        ):
            raise InputError("the subroutine yielded a point outside the domain of h")
        return self._subproblem.visit(point)


@dataclass(frozen=True)
class Estimated:
    """What a subroutine yields under Assumption 3: an iterate with its estimate L_{s,k}."""

    x: Sequence[Number]
    estimate: Number


@dataclass(frozen=True)
class Subroutine:
    """`run(task)` yields the iterates of one epoch, with mpmath set to the run's precision.

    It claims Assumption 1, 2 or 3 of the paper with `constant`. If it stops yielding, its last point stands.
    """

    run: Callable[[Task], Iterable[Iterable[Number] | Estimated]]
    assumption: Assumption
    constant: Number
    name: str = "custom"


def as_inner(subroutine: Subroutine) -> Inner:
    constant = exact(subroutine.constant, "the subroutine's constant")
    if subroutine.assumption not in (1, 2, 3):
        raise InputError(f"a subroutine claims Assumption 1, 2 or 3, not {subroutine.assumption!r}")
    if constant <= 0:
        raise InputError("the subroutine's constant must be positive")
    return Inner(
        subroutine.name,
        lambda subproblem, start, M: _iterations(subroutine, subproblem, start, M),
        subroutine.assumption,
        lambda: sympy.Rational(constant.numerator, constant.denominator),
        M=symbols.L_0 if subroutine.assumption == 3 else symbols.L,
    )


def _iterations(subroutine: Subroutine, subproblem: Subproblem, start: Point, M: mpf) -> Iterator[Iteration]:
    task, bits = Task(subproblem, start, M), subproblem.arithmetic.bits
    with user_precision(bits):
        if not isinstance(points := subroutine.run(task), Iterable):
            raise InputError(f"the subroutine {subroutine.name} must yield its points")
        proposals = iter(points)
    visit, estimate, meter = None, None, subproblem.oracle.meter
    for k in count(1):
        spent = meter.points
        with user_precision(bits):
            proposal = next(proposals, None)
        if isinstance(proposal, Estimated):
            estimate = subproblem.arithmetic.number(exact(proposal.estimate, "the subroutine's estimate"))
            proposal = proposal.x
        visit = visit if proposal is None else task._visit(proposal)
        if meter.points == spent:  # an iteration is never free, or no budget could end the run
            meter.visit()
        if visit is None:
            raise InputError(f"the subroutine {subroutine.name} yielded no point")
        if subroutine.assumption == 3 and not (estimate and estimate > 0):
            raise InputError(
                "under Assumption 3 a subroutine yields Estimated(x, estimate), with estimate > 0"
            )
        yield replace(iteration_at(k, visit), estimate=estimate)
        if subroutine.assumption != 3 and subproblem.is_noise(visit):
            return
