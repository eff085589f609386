"""Running a subroutine for one epoch."""

from collections.abc import Callable, Generator, Iterator
from dataclasses import replace

from accreg.arithmetic.base import Point
from accreg.arithmetic.real import mpf
from accreg.events import EpochEnded, Event, Iteration, Reason, WindowEnded
from accreg.methods.outcome import Outcome
from accreg.steps.subproblem import Subproblem
from accreg.subroutines.reporting import candidate
from accreg_spec.formulas import framework

_STALL_MARGIN = 4


class Epoch:
    """`enough` is the gradient norm of f that ends the whole run, or None if nothing ends an epoch early."""

    last: Iteration  # the point that the epoch, or its window, has arrived at
    reason: Reason  # and why it ended there

    def __init__(
        self,
        index: int,
        subproblem: Subproblem,
        start: Point,
        iterations: Iterator[Iteration],
        enough: mpf | None,
    ) -> None:
        self._index, self._subproblem, self._start, self._enough = index, subproblem, start, enough
        self._iterations = (replace(iteration, epoch=index) for iteration in iterations)

    def run(
        self, is_over: Callable[[Iteration], bool], *, may_contract: bool = True, may_reach: bool = True
    ) -> Iterator[Event]:
        self.reason = "stalled"
        for iteration in self._iterations:
            self.last = iteration
            yield iteration
            if may_reach and self._is_enough(candidate(self.last)):
                self.reason, self.last = "reached", candidate(self.last)
            elif is_over(self.last):
                self.reason = "rule"
            elif may_contract and self._has_contracted(self.last):
                self.reason = "contracted"
            else:
                continue
            break
        last = self.last
        yield EpochEnded(
            epoch=self._index,
            x=last.x,
            gradient_norm=last.gradient_norm,
            iterations=last.k,
            reason=self.reason,
        )

    def run_window(self) -> Generator[Event, None, Iteration]:
        """As many iterations again. `last` becomes the one of least gradient; the final one is returned."""
        final, length, best = self.last, self.last.k, None
        self.reason = "stalled"
        for final in self._iterations:
            yield final
            if best is None or candidate(final).gradient_norm < best.gradient_norm:
                best = candidate(final)
            if self._is_enough(best) or final.k >= 2 * length:
                self.reason = "reached" if self._is_enough(best) else "rule"
                break
        self.last = best if best and self.reason != "stalled" else final
        return final

    def window_ended(self, *, stops: bool) -> WindowEnded:
        return WindowEnded(
            epoch=self._index,
            x=self.last.x,
            gradient_norm=self.last.gradient_norm,
            stops=stops,
            reason=self.reason,
        )

    def outcome(self, M: mpf | None = None) -> Outcome:
        """A stall is the run's only if f itself has stalled. Otherwise the subproblem is simply solved."""
        last, reason = self.last, self.reason
        if self._is_enough(last):
            reason = "reached"
        elif reason == "stalled" and last.subgradient is not None:
            floor = last.subgradient.norm() + self._subproblem.noise(last.x)
            reason = "stalled" if last.gradient_norm <= _STALL_MARGIN * floor else "rule"
        return Outcome(last.x, last.gradient_norm, reason, M)

    def _is_enough(self, iteration: Iteration) -> bool:
        return self._enough is not None and iteration.gradient_norm <= self._enough

    def _has_contracted(self, iteration: Iteration) -> bool:
        """The early exit: by uniform convexity, so small a subgradient certifies the contraction."""
        if self._enough is None or iteration.subgradient is None:
            return False
        moved, subproblem = (iteration.x - self._start).norm(), self._subproblem
        return iteration.subgradient.norm() <= subproblem.spec(
            framework.exit_gradient, sigma=subproblem.sigma, r=moved
        )


def after(length: int) -> Callable[[Iteration], bool]:
    return lambda iteration: iteration.k >= length
