"""The oracle: an objective's derivatives in one arithmetic, counted, and computed at most once a point."""

from collections import deque
from collections.abc import Callable
from copy import copy
from typing import Generic

from accreg.arithmetic.base import Arithmetic, Matrix, S, Vector
from accreg.arithmetic.scalars import listing
from accreg.errors import DomainError
from accreg.lazy import cached_property
from accreg.problems.objective import Jet, Objective
from accreg.steps.meter import Meter

_REMEMBERED_POINTS = 8
_REMEMBERED_ENCLOSURES = 3  # the monitor keeps its own, and each holds balls for every row of the data


class Oracle(Generic[S]):
    def __init__(self, objective: Objective, arithmetic: Arithmetic[S], meter: Meter) -> None:
        self.objective, self.meter = objective, meter
        self.arithmetic: Arithmetic[S] = arithmetic
        self.jet_at: Callable[[Vector[S]], Jet[S]] = objective.bind(arithmetic)
        remembered = _REMEMBERED_ENCLOSURES if arithmetic.encloses else _REMEMBERED_POINTS
        self._recent: deque[Local[S]] = deque(maxlen=remembered)

    def at(self, x: Vector[S]) -> "Local[S]":
        for index, local in enumerate(self._recent):
            if local.x is x:
                del self._recent[index]
                break
        else:
            self.meter.visit()
            local = Local(self, x)
        self._recent.appendleft(local)
        return local


class Local(Generic[S]):
    """The objective at one point."""

    def __init__(self, oracle: Oracle[S], x: Vector[S]) -> None:
        self.x: Vector[S] = x
        self._oracle: Oracle[S] = oracle
        self.meter, self._counts = oracle.meter, oracle.meter.counts
        self._jet: Jet[S] = oracle.jet_at(x)

    @cached_property
    def value(self) -> S:
        self._counts["value"] += 1
        value = self._jet.value()
        self._require_finite(value, "value")
        return value

    @cached_property
    def gradient(self) -> Vector[S]:
        self._counts["gradient"] += 1
        gradient = self._jet.gradient()
        self._require_finite(gradient.total(), "value or gradient")
        return gradient

    @cached_property
    def hessian(self) -> Matrix[S]:
        if self._oracle.objective.order < 2:
            return self._differenced_hessian()
        self._counts["hessian"] += 1
        hessian = self._jet.hessian()
        ones = self.x.arithmetic.zeros(len(self.x)).shifted(1)
        self._require_finite((hessian @ ones).total(), "Hessian")
        return hessian

    @cached_property
    def rough_hessian(self) -> Matrix[S] | None:
        """The Hessian to float64's accuracy, if the objective offers that. It counts as a Hessian."""
        hessian = self._jet.rough_hessian()
        if hessian is not None:
            self._counts["hessian"] += 1
        return hessian

    @cached_property
    def noise(self) -> S:
        """An estimate of the gradient's rounding error."""
        return self._jet.noise()

    def with_hessian(self, hessian: Matrix[S]) -> "Local[S]":
        """This point, with a stand-in for its Hessian."""
        other = copy(self)
        other.hessian = hessian
        return other

    def with_curvature_of(self, earlier: "Local[S]") -> "Local[S]":
        """This point, with whichever Hessians have been computed at an earlier one."""
        other, known = copy(self), vars(earlier)
        vars(other).update((name, known[name]) for name in ("hessian", "rough_hessian") if name in known)
        return other

    def tensor(self, order: int, direction: Vector[S]) -> Matrix[S]:
        self._counts["third"] += 1
        return self._jet.tensor(order, direction)

    def directional(self, order: int, direction: Vector[S]) -> Vector[S]:
        self._counts["hessian" if order == 2 else "third"] += 1
        return self._jet.directional(order, direction)

    def _require_finite(self, number: S, what: str) -> None:
        """An enclosure may be too wide to be finite, which only leaves a check undecided."""
        arithmetic = self.x.arithmetic
        if not arithmetic.encloses and not arithmetic.is_finite(number):
            where = listing([arithmetic.nearest(entry) for entry in self.x.entries()])
            raise DomainError(f"the objective's {what} is not finite at x = {where}")

    def _differenced_hessian(self) -> Matrix[S]:
        """Serves the monitor's own solves, when the user gave a gradient alone."""
        arithmetic, size = self.x.arithmetic, len(self.x)
        context, slope = arithmetic.context, arithmetic.nearest(self.gradient.norm())  # the noise rests on it
        gap = context.sqrt(arithmetic.nearest(self.noise) / (slope or 1))
        width = arithmetic.number(
            min(gap or 1, context.ldexp(1, -20)) * (arithmetic.nearest(self.x.norm()) or 1)
        )
        rows = []
        for index in range(size):
            beside = self.x + arithmetic.axis(index, size) * width
            rows.append(((self._oracle.at(beside).gradient - self.gradient) * (1 / (2 * width))).entries())
        half = arithmetic.matrix(rows)
        return half + half.transposed()
