"""A bound on the monitor's work for one row.

A wild trace can send the search for a minimiser across thousands of orders of magnitude.
"""

from collections.abc import Iterator
from contextlib import contextmanager

from accreg.steps.meter import Meter

_MOST_POINTS = 2_000
_MOST_TRIALS = 4_000


class OutOfRation(ArithmeticError):
    """The search takes this to mean that there is no enclosure, and leaves its checks undecided."""


class Ration(Meter):
    def __init__(self) -> None:
        super().__init__()
        self.ran_out = False
        self._since: int | None = None
        self._trials = 0

    @contextmanager
    def renewed(self) -> Iterator[None]:
        self._since, self._trials = self.points, 0
        try:
            yield
        finally:
            self._since = None

    def visit(self) -> None:
        if self._since is not None and self.points - self._since >= _MOST_POINTS:
            self._since, self.ran_out = self.points, True
            raise OutOfRation
        super().visit()

    def trial(self) -> None:
        """Once one search has been given up, so is each later one, since the trace can no longer conform."""
        self._trials += 1
        if self._since is not None and (self.ran_out or self._trials > _MOST_TRIALS):
            self.ran_out = True
            raise OutOfRation
