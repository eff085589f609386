"""Following a run: its best point, and whether it is running away or stuck."""

from dataclasses import replace

from accreg.arithmetic.base import Point
from accreg.arithmetic.real import mpf
from accreg.events import Finished, Iteration
from accreg.subroutines.reporting import candidate

_RUNAWAY = 2**200  # growth of the distance travelled, while the gradient does not halve
_COLLAPSE = 2**200  # shrinking of Newton's steps beyond the rounding unit, likewise


class Progress:
    def __init__(self, x: Point, gradient_norm: mpf, *, bounded_below: bool) -> None:
        self.best = Finished(x=x, gradient_norm=gradient_norm)
        self._bounded_below = bounded_below
        self.iterations = 0
        self.runs_away = self.is_stuck = False
        self._stride = gradient_norm * 0  # the longest Newton step since the gradient last halved
        self._origin, self._level, self._reach = x, gradient_norm, gradient_norm * 0

    @property
    def is_hopeless(self) -> bool:
        return self.runs_away or self.is_stuck

    def restart(self, x: Point, gradient_norm: mpf) -> None:
        """The best point at a higher precision, since its old gradient may have been rounding error."""
        self.best = replace(self.best, x=x, gradient_norm=gradient_norm)
        self._origin = x.arithmetic.convert(self._origin)
        self._stride = gradient_norm * 0

    def see(self, iteration: Iteration) -> None:
        self.iterations += 1
        point = candidate(iteration)
        if point.gradient_norm < self.best.gradient_norm:
            self.best = Finished(x=point.x, gradient_norm=point.gradient_norm, sequence=iteration.sequence)
        reach = (point.x - self._origin).norm()
        if not self._reach or 2 * point.gradient_norm < self._level:
            self._level, self._reach = point.gradient_norm, max(reach, self._reach)
            self._stride *= 0
        self.runs_away = not self._bounded_below and reach > _RUNAWAY * self._reach
        if iteration.sequence == "newton" and iteration.step and (length := iteration.step.length):
            # Near 0 the numbers are so dense that steps towards a kink are never lost in rounding.
            self._stride = max(self._stride, length)
            self.is_stuck = _COLLAPSE * length < point.x.arithmetic.roundoff * self._stride
