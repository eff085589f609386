"""The contracts of Proposition 2.2, Lemma 3.2, Assumptions 1 and 2, and Theorems 3.4 and 3.7."""

from dataclasses import dataclass

from sympy import Expr

from accreg.arithmetic.base import Point
from accreg.arithmetic.scalars import Ball, text
from accreg.contracts.epochs import EpochsWatch
from accreg.contracts.judge import Enclosed
from accreg.contracts.ledger import Miscount
from accreg.events import EpochEnded, EpochStarted, Event, Iteration, Reason, WindowEnded
from accreg.methods.schedules import Schedule
from accreg_spec import symbols
from accreg_spec.formulas import framework


@dataclass(frozen=True)
class _Assumption:
    gap_contract: str
    gap: Expr
    window_contract: str
    window: Expr


_ASSUMPTIONS = {
    "thm-3.4": _Assumption(
        "lemma-3.3/assumption-1-gap",
        framework.tensor_gap,
        "thm-3.4/assumption-1-window",
        framework.tensor_window,
    ),
    "thm-3.7": _Assumption(
        "lemma-3.6/assumption-2-gap",
        framework.optimal_gap,
        "thm-3.7/assumption-2-window",
        framework.optimal_window,
    ),
}


class ScheduleWatch:
    def __init__(self, problem: Enclosed, start: Point, schedule: Schedule) -> None:
        self._judge, self._schedule = problem.judge, schedule
        self._epochs = EpochsWatch(schedule.result, problem, start)
        self._assumption = _ASSUMPTIONS.get(schedule.result)

    @property
    def iterations(self) -> int:
        return self._epochs.iterations

    def observe(self, event: Event) -> None:
        match event:
            case EpochStarted():
                self._epochs.begin(event, self._spec(self._schedule.formulas.sigma, s=self._epochs.count + 1))
            case Iteration():
                self._epochs.iterate(event)
            case EpochEnded():
                is_last = self._epochs.count == self._schedule.S
                self._epochs.end(event, has_window=is_last and self._assumption is not None)
                self._check_epoch(event.reason)
            case WindowEnded():
                self._end_window(event.reason)

    def finish(self, x: Point, reason: Reason) -> None:
        epochs, ledger, formulas = self._epochs, self._judge.ledger, self._schedule.formulas
        eps, name = self._spec(symbols.eps), self._name
        if reason == "reached":  # a round may stop at the eps of the whole run
            eps = eps.max(self._judge.spec(symbols.eps))
        else:
            self._check_full_run()
        ledger.at_most(
            name("gradient"), epochs.answer(x).gradient_norm, eps, "the gradient exceeds eps", epochs.noise
        )
        uncounted = epochs.current.window if epochs.current and not formulas.counts_window else 0
        ledger.counts_at_most(name("count"), epochs.iterations - uncounted, self._schedule.bound)

    def _check_full_run(self) -> None:
        epochs, ledger, formulas = self._epochs, self._judge.ledger, self._schedule.formulas
        ledger.equal(self._name("schedule"), epochs.count, max(0, self._schedule.S), Miscount.EPOCHS)
        if epochs.owes_window:
            self._end_window("rule")
        if epochs.current:
            last = epochs.epoch.least or epochs.epoch.end
            first, second = self._spec(formulas.term_one), self._spec(formulas.term_two)
            meaning = "the last subproblem's gradient exceeds its share of eps"
            ledger.at_most(self._name("first-term"), last.subgradient.norm(), first, meaning, epochs.noise)
            meaning = "the regulariser's gradient exceeds its share of eps"
            ledger.at_most(self._name("second-term"), last.pulled.strength(), second, meaning, epochs.noise)

    def _end_window(self, reason: Reason) -> None:
        self._epochs.end_window(reason)
        if self._assumption and reason == "rule":
            bound = self._claimed(self._assumption.window, N=self._epochs.epoch.length)
            self._epochs.epoch.check_window(self._assumption.window_contract, bound)

    def _name(self, words: str) -> str:
        return f"{self._schedule.result}/{words}"

    def _spec(self, formula: Expr, **values: Ball | int) -> Ball:
        return self._judge.spec(formula, **self._schedule.values, **values)

    def _claimed(self, formula: Expr, **values: int) -> Ball:
        """An assumption's bound with the subroutine's own constant, which the schedule may have raised."""
        R, settings = self._epochs.epoch.R, self._judge.settings
        source = self._schedule.values if settings.subroutine.assumption == 3 else settings.values
        return self._judge.spec(formula, R=R, C_A=source["C_A"], **values)

    def _check_epoch(self, reason: Reason) -> None:
        epoch, s, ledger = self._epochs.epoch, self._epochs.count, self._judge.ledger
        if reason == "reached" or s > self._schedule.S:
            return
        length = self._schedule.N[s - 1]
        if reason == "rule" or epoch.length > length or (reason == "contracted" and s == self._schedule.S):
            ledger.equal(self._name("schedule"), epoch.length, length, Miscount.LENGTH)
        if s == 1:
            self._check_distance(epoch.R)
        if self._assumption:
            bound = self._claimed(self._assumption.gap, k=length)
            epoch.check_gap(self._assumption.gap_contract, bound, binding=reason == "rule")
            if s == self._schedule.S:
                self._check_drift()

    def _check_distance(self, R: Ball) -> None:
        """The first subproblem's minimiser is no further away than f's, so this is all that D must bound."""
        meaning = f"D = {text(self._schedule.values['D'], 6)} is less than the distance to the minimisers"
        self._judge.ledger.at_most(self._name("distance"), R, self._spec(symbols.D), meaning)

    def _check_drift(self) -> None:
        epoch = self._epochs.epoch
        bound = self._spec(framework.drift_last, sigma=epoch.subproblem.sigma, S=self._schedule.S)
        for s, pull in enumerate(epoch.subproblem.regularizer.pulls, 1):
            bound += self._spec(framework.drift_epoch, increment=pull.weight, s=s)
        meaning = "the regulariser's gradient exceeds the bound of Lemma 3.2"
        self._judge.ledger.at_most(
            "lemma-3.2/drift", epoch.end.pulled.strength(), bound, meaning, self._epochs.noise
        )
