"""The estimates L_{s,k} of Assumption 3, as a run reports them."""

from accreg.arithmetic.real import mpf
from accreg.arithmetic.scalars import Ball
from accreg.contracts.judge import Judge
from accreg.contracts.ledger import UNKNOWN, ZERO
from accreg.events import Iteration
from accreg_spec.formulas import parameter_free


class Estimates:
    """An estimate that is withheld may have been the largest, so `doubt` then excuses any count."""

    def __init__(self, judge: Judge) -> None:
        self._judge, self.latest, self.doubt = judge, UNKNOWN, ZERO
        self._largest: mpf | None = None

    @property
    def largest(self) -> Ball:
        return self._judge.reported(self._largest)

    def see(self, iteration: Iteration) -> None:
        self.latest = self._judge.reported(iteration.estimate)
        if iteration.estimate is not None:
            self._largest = max(self._largest or iteration.estimate, iteration.estimate)
        elif iteration.step is None or iteration.weight is not None:  # the step that stalled has none
            self.doubt = UNKNOWN

    def check_cap(self) -> None:
        """Of the latest one, where L is known."""
        judge, meaning = self._judge, "the subroutine's estimate exceeds its cap"
        if self.latest.is_finite() and judge.knows("L", "L_0"):
            cap = judge.spec(parameter_free.estimate_cap)
            judge.ledger.at_most("thm-4.1/assumption-3-cap", self.latest, cap, meaning)
