"""Driving one call of `minimize` or `iterate`: its attempts, at rising precision, under the monitor."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction

from accreg.arithmetic.choice import Digits
from accreg.arithmetic.exact import require_whole
from accreg.arithmetic.precision import interruptible
from accreg.arithmetic.scalars import text
from accreg.contracts.ledger import ContractReport
from accreg.contracts.monitor import Monitor
from accreg.errors import InputError
from accreg.events import Event, Finished, Iteration, Reason
from accreg.limits import MAX_DIGITS
from accreg.methods.catalog import ENDLESS, METHODS, SCHEDULED
from accreg.problems.callables import Callables
from accreg.problems.families import sized
from accreg.problems.problem import Problem
from accreg.problems.user_code import RoundedToFloat64
from accreg.solving import messages
from accreg.solving.conclusion import Conclusion
from accreg.solving.options import Options, cleaned, given_settings
from accreg.solving.plan import LEAST_DIGITS, Opening, Plan, open_at, plan_for, require_convex_at, with_eps
from accreg.solving.progress import Progress
from accreg.solving.result import Interrupted, Result
from accreg.steps.meter import BudgetExhausted, Meter

DEFAULT_BUDGET = {"repaired": 1_000_000, "printed": 20_000}  # for a method whose length is not known
_MOST_RISES = 4
_SUPERLINEAR = ("auto", "cubic-newton", "restart", "adaptive-restart")


class Solver:
    """`on_plan` is told of each attempt before it starts. There is another whenever the precision rises."""

    _opening: Opening
    _progress: Progress

    def __init__(
        self, problem: Problem, options: Options, on_plan: Callable[[Plan], None] | None = None
    ) -> None:
        options = cleaned(options)
        self._settings = self._given = given_settings(problem, options)
        x0 = options.get("x0")
        self._problem = (
            problem if x0 is None else replace(problem, x0=sized(x0, "x0", problem.dimension, "variables"))
        )
        self._options, self._on_plan = options, on_plan
        self._digits = options.get("digits")
        if isinstance(problem.objective, Callables) and problem.objective.float64:
            if self._digits not in (None, "float64"):
                raise InputError('the functions compute in float64, so digits can only be "float64"')
            self._digits = "float64"
        self._meter, self._check_meter = Meter(self._budget()), Meter()
        self._reports: dict[str, ContractReport] = {}
        self._opened = False

    def _budget(self) -> int | None:
        budget = self._options.get("max_calls")
        if budget is None:
            return None if self._settings.method in SCHEDULED else DEFAULT_BUDGET[self._settings.edition]
        return require_whole(budget, "max_calls", 1)

    def run(self, on_event: Callable[[Event], None] | None = None) -> Result:
        try:
            with interruptible():
                return self._run(on_event)
        except RoundedToFloat64:
            if self._digits is not None:
                raise
            self._digits, self._opened, self._settings = "float64", False, self._given
            return self.run(on_event)
        except BudgetExhausted:
            return self._conclusion().cut_short(messages.budget(self._settings, self._meter))
        except KeyboardInterrupt:
            if not self._opened:
                raise
            raise Interrupted(self._conclusion().cut_short(messages.INTERRUPTED)) from None

    def events(self) -> Iterator[Event]:
        """One attempt, at one precision. An endless method stops only at an eps that the caller gave."""
        endless = self._settings.method in ENDLESS and "eps" not in self._settings.values
        if endless and self._options.get("max_calls") is None:
            self._meter.budget = None
        try:
            with interruptible():
                self._open_first()
                for event in self._attempt(endless=endless):
                    yield event
                    if not endless and self._progress.is_hopeless:
                        return
        except BudgetExhausted:
            return

    def _run(self, on_event: Callable[[Event], None] | None) -> Result:
        self._open_first()
        if self._is_out_of_reach():
            return self._conclusion().out_of_reach()
        for rises in range(_MOST_RISES + 1):
            end, before = None, self._progress.best.gradient_norm
            for event in self._attempt(endless=False):
                if on_event:
                    on_event(event)
                if self._progress.is_hopeless:
                    message = messages.UNBOUNDED if self._progress.runs_away else messages.STUCK
                    return self._conclusion().cut_short(message)
                end = event if isinstance(event, Finished) else None
            result = self._conclusion().judged(end or self._progress.best)
            digits = self._opening.digits
            if result.status != "precision-exhausted" or self._digits is not None or digits == "float64":
                break
            in_vain = rises > 0 and 2 * self._progress.best.gradient_norm > before
            if (
                rises == _MOST_RISES
                or digits >= MAX_DIGITS
                or (in_vain and not self._problem.objective.convex)
            ):
                return replace(result, message=result.message + messages.PERHAPS_A_KINK)
            best = self._progress.best.x
            wanted = min(MAX_DIGITS, max(2 * digits, self._opening.digits_for(self._eps, best)))
            self._rise(wanted)
        return result

    @property
    def _eps(self) -> Fraction:
        return self._settings.values["eps"]

    def _open_first(self) -> None:
        self._open(LEAST_DIGITS if self._digits is None else self._digits)
        self._settings = with_eps(self._settings, self._opening)
        if self._digits is None and (needed := self._opening.digits_for(self._eps)) > LEAST_DIGITS:
            if needed > MAX_DIGITS:
                raise InputError(
                    f"eps = {text(self._eps)} needs {needed:,} digits, and the limit is {MAX_DIGITS:,}"
                )
            self._open(needed)
        require_convex_at(self._problem, self._opening.start.x)

    def _open(self, digits: Digits) -> None:
        self._opening = open_at(self._problem, self._settings, digits, self._meter)
        start = self._opening.start
        self._progress = Progress(start.x, start.gradient_norm, bounded_below=self._problem.has_floor)
        self._opened = True

    def _rise(self, digits: int) -> None:
        """Measure the best point afresh. A superlinear method goes on from it, and any other starts again."""
        opening = at_best = open_at(self._problem, self._settings, digits, self._meter, self._progress.best.x)
        if self._settings.method not in _SUPERLINEAR:
            opening = open_at(self._problem, self._settings, digits, self._meter)
        self._opening = opening
        best = min(at_best.start, opening.start, key=lambda visit: visit.gradient_norm)
        self._progress.restart(best.x, best.gradient_norm)

    def _is_out_of_reach(self) -> bool:
        """A method with a power-law rate would run for ever before it met the rounding level."""
        plain, start = self._opening.plain, self._opening.start
        slow = self._settings.method not in _SUPERLINEAR and not self._settings.early_exit
        level = max(self._opening.noise(start.x), plain.arithmetic.roundoff * start.gradient_norm)
        return slow and plain.arithmetic.number(self._eps) < min(start.gradient_norm, level)

    def _attempt(self, *, endless: bool) -> Iterator[Event]:
        opening, settings = self._opening, self._settings
        within = opening.start.gradient_norm <= opening.plain.arithmetic.number(self._eps)
        owes_schedule = (
            settings.method in SCHEDULED
            and not settings.early_exit
            and not opening.plain.is_noise(opening.start)
        )
        if within and not owes_schedule and not endless:
            if not self._problem.objective.enclosable:  # a user's start may be a maximum
                opening.plain.expand(opening.start.x)
            yield replace(self._progress.best, reason="reached")
            return
        plan = plan_for(self._problem, opening, settings)
        if self._on_plan:
            self._on_plan(plan)
        monitor = None
        if self._options.get("check", True):
            monitor = Monitor(self._problem, plan.settings, plan.start, self._check_meter)
            monitor.judge.ledger.reports = self._reports
        events = METHODS[settings.method](plan.plain, plan.start, plan.settings)
        for event in _until_done(events, plan) if settings.method in ENDLESS and not endless else events:
            if isinstance(event, Iteration):
                self._progress.see(event)
            if monitor and (violations := monitor.observe(event)):
                raise self._conclusion().violated(violations[0], event)
            yield event

    def _conclusion(self) -> Conclusion:
        return Conclusion(
            problem=self._problem,
            settings=self._settings,
            opening=self._opening,
            progress=self._progress,
            meter=self._meter,
            check_meter=self._check_meter,
            reports=tuple(self._reports.values()),
            certifies=self._options.get("certify", True),
            eps_given="eps" in self._given.values,
        )


def _until_done(events: Iterator[Event], plan: Plan) -> Iterator[Event]:
    """End an endless method at eps, or once two steps in a row are lost in rounding."""
    eps, idle = plan.plain.arithmetic.number(plan.settings.values["eps"]), 0
    for event in events:
        yield event
        if isinstance(event, Iteration) and event.step:
            idle = idle + 1 if plan.plain.has_stalled(event.step) else 0
            if event.gradient_norm <= eps or idle > 1:
                reason: Reason = "reached" if event.gradient_norm <= eps else "stalled"
                yield Finished(
                    x=event.x, gradient_norm=event.gradient_norm, reason=reason, sequence=event.sequence
                )
                return
