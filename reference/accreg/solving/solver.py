"""One call of `minimize` or `iterate`, from its options to its result."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction

from accreg.arithmetic.base import Point
from accreg.arithmetic.choice import Digits
from accreg.arithmetic.precision import interruptible
from accreg.arithmetic.scalars import fraction, is_huge, public, text
from accreg.contracts.ledger import ContractReport, Violation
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
from accreg.solving.certificate import certify, decimals
from accreg.solving.options import Options, cleaned, given_settings
from accreg.solving.plan import LEAST_DIGITS, Opening, Plan, open_at, plan_for, require_convex_at, with_eps
from accreg.solving.progress import Progress
from accreg.solving.result import ContractViolation, Interrupted, Result, Status
from accreg.steps.meter import BudgetExhausted, Meter

DEFAULT_BUDGET = {"repaired": 1_000_000, "printed": 20_000}  # for a method whose length is not known
_MOST_RISES = 4
_NOISE_EXCESS = 16  # about how far the estimate of the rounding error is above the error itself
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
        if isinstance(budget, bool) or not isinstance(budget, int) or budget < 1:
            raise InputError(f"max_calls must be a whole number from 1, not {budget!r}")
        return budget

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
            return self._result(
                self._progress.best, "budget-exhausted", messages.budget(self._settings, self._meter)
            )
        except KeyboardInterrupt:
            if not self._opened:
                raise
            raise Interrupted(
                self._result(self._progress.best, "budget-exhausted", messages.INTERRUPTED)
            ) from None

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
            return self._result(self._progress.best, "precision-exhausted", self._needs_digits())
        for rises in range(_MOST_RISES + 1):
            end = None
            for event in self._attempt(endless=False):
                if on_event:
                    on_event(event)
                if self._progress.is_hopeless:
                    message = messages.UNBOUNDED if self._progress.runs_away else messages.STUCK
                    return self._result(self._progress.best, "budget-exhausted", message)
                end = event if isinstance(event, Finished) else None
            result = self._judged(end or self._progress.best)
            digits = self._opening.digits
            if result.status != "precision-exhausted" or self._digits is not None or digits == "float64":
                break
            if rises == _MOST_RISES or digits >= MAX_DIGITS:
                return replace(result, message=result.message + messages.PERHAPS_A_KINK)
            best = self._progress.best.x
            wanted = min(MAX_DIGITS, max(2 * digits, self._opening.digits_for(self._eps, best)))
            self._open(wanted, keep=self._settings.method in _SUPERLINEAR)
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

    def _open(self, digits: Digits, *, keep: bool = False) -> None:
        """Begin at another precision, from the best point so far if `keep`."""
        x = self._progress.best.x if keep else None
        self._opening = open_at(self._problem, self._settings, digits, self._meter, x)
        start = self._opening.start
        if self._opened:
            self._progress.restart(start.x, start.gradient_norm)
        else:
            self._progress = Progress(start.x, start.gradient_norm, bounded_below=self._problem.has_floor)
            self._opened = True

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
                raise self._violation(violations[0], event)
            yield event

    def _violation(self, violation: Violation, event: Event) -> ContractViolation:
        point = event if isinstance(event, Finished) else self._progress.best
        return ContractViolation(violation, self._result(point, "contract-violated", str(violation)))

    def _judged(self, end: Finished) -> Result:
        """The result of an attempt that came to its own end."""
        point = self._progress.best if end.reason == "stalled" else end
        require_convex_at(self._problem, point.x)
        result = self._result(point, "budget-exhausted", messages.fell_short(self._settings))
        if result.status == "converged":
            return result
        if self._opening.is_kink(point.x):
            return replace(result, message=messages.STUCK)
        if end.reason in ("stalled", "reached") or self._opening.plain.is_noise(
            self._opening.plain.visit(point.x)
        ):
            return replace(result, status="precision-exhausted", message=self._needs_digits())
        return result

    def _needs_digits(self) -> str:
        digits = self._opening.digits
        needed = self._opening.digits_for(self._eps, self._progress.best.x)
        return messages.precision(digits, max(needed, (16 if digits == "float64" else digits) + 5), self._eps)

    def _resolves_eps(self, x: Point) -> bool:
        """Below the rounding error, a computed gradient of 0 shows nothing."""
        plain = self._opening.plain
        return plain.noise(x) <= _NOISE_EXCESS * plain.arithmetic.number(self._eps)

    def _result(self, point: Finished, status: Status, message: str) -> Result:
        """`status` stands unless the point is within eps and no contract was violated."""
        problem, plain, x = self._problem, self._opening.plain, point.x
        budget, self._meter.budget = self._meter.budget, None
        written = decimals(problem, x)
        tried = problem.enclosable and (self._options.get("certify", True) or not self._resolves_eps(x))
        proof = certify(problem, x, written) if tried else None
        norm = proof.gradient_norm if proof else point.gradient_norm
        value = proof.value if proof and plain.arithmetic.is_finite(proof.value) else plain.value(x)
        enclosed, certified = proof is not None, bool(proof and proof.exact)
        within = norm < 1 if is_huge(norm) else fraction(norm) <= self._eps
        if status != "contract-violated" and within and (enclosed or self._resolves_eps(x)):
            status = "converged"
            message = messages.converged(problem, certified=certified, tried=tried, enclosed=enclosed)
            message += messages.LARGE_DEFAULT_EPS * ("eps" not in self._given.values and norm > 1)
        self._meter.budget = budget
        return Result(
            status=status,
            message=message,
            x=tuple(x),
            decimals=written,
            value=public(value),
            gradient_norm=public(norm),
            certified=certified,
            distance=public(proof.distance) if proof and proof.distance is not None else None,
            method=self._settings.method,
            sequence=point.sequence,
            eps=self._eps,
            digits=self._opening.digits,
            iterations=self._progress.iterations,
            calls=self._meter.calls,
            check_calls=self._check_meter.calls,
            contracts=tuple(self._reports.values()),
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
