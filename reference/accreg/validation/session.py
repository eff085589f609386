"""The monitor of one trace, with the arithmetic that turns its rows into events."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from fractions import Fraction

from accreg.arithmetic.base import Point
from accreg.arithmetic.multiprecision import Multiprecision
from accreg.arithmetic.real import mp, mpf
from accreg.arithmetic.scalars import Ball
from accreg.contracts.judge import Enclosed, Seen
from accreg.contracts.ledger import SLACK, Violation
from accreg.contracts.monitor import Monitor
from accreg.events import Event, Finished, Iteration, Reason, SequenceName
from accreg.formats.trace_structs import Coordinates, Record
from accreg.methods.catalog import CUBIC
from accreg.methods.settings import Settings
from accreg.problems import Problem
from accreg.steps.curvature import require_convex_hessian
from accreg.steps.meter import Meter
from accreg.steps.oracle import Oracle
from accreg.steps.subproblem import Step
from accreg.validation.causes import step_cause
from accreg.validation.facts import Widths
from accreg.validation.ration import Ration
from accreg.validation.recording import Segment
from accreg.validation.rivals import EpochRivals, Rivals, StepRivals

UNREPORTED = mp.nan  # for an event's gradient norm, which the monitor computes for itself
_UNDEFINED = "the answer, at which the gradient is not defined"
_PROMISES = ("gradient", "accuracy", "termination", "early-exit")


@dataclass(frozen=True)
class Finding:
    violation: Violation
    row: Record
    at_finish: bool = False


class Session:
    """Keeps the first violation of each kind, so that its memory does not grow with the trace."""

    def __init__(self, problem: Problem, settings: Settings, x0: Coordinates, widths: Widths) -> None:
        self._points, self._scalars = Multiprecision(widths.bits), Multiprecision(widths.scalar_bits)
        self.settings, self._h, self.rows = settings, problem.h, 0
        self.on_row: Callable[[], None] = lambda: None
        self.start = self.point(x0)
        if problem.h and problem.h.enclosable:
            self.start = problem.h.prox(self.start, self._points.number(0))
        self.ration = Ration()
        self.monitor = Monitor(problem, settings, self.start, self.ration)
        self.judge = self.monitor.judge
        self.problem, self.spec, self.ledger = Enclosed(self.judge), self.judge.spec, self.judge.ledger
        self.rivals: Rivals = (StepRivals if settings.method in CUBIC else EpochRivals)(
            self.problem, self.start
        )
        self.findings: dict[tuple[str, str | None], Finding] = {}
        self.untested: dict[str, None] = {}  # an ordered set
        self.unjudged: str | None = None  # why a whole part of the run could not be judged
        self.complete = self.kept_promise = False
        objective = problem.objective
        in_doubt = settings.method in CUBIC and objective.enclosable and not objective.convex
        self._oracle = Oracle[mpf](objective, self._points, Meter()) if in_doubt else None
        self._require_convex(self.start)

    def point(self, x: Coordinates) -> Point:
        return self._points.vector(self._points.number(entry) for entry in x)

    def given(self, row: Record, name: str) -> mpf | None:
        value = row.scalars.get(name)
        return None if value is None else self._scalars.number(value)

    def nearest(self, value: Ball) -> mpf:
        return self.judge.balls.nearest(value)

    def candidate(self, row: Record) -> Point:
        """The point of a row that the gradient bounds speak of."""
        return self.point(row.vectors.get("T") or row.vectors["x"])

    def least(self, points: Iterable[Point]) -> Point:
        """The point with the least subgradient of f."""
        return min(points, key=lambda x: self.problem.at(x).gradient_norm.mid())

    def is_within(self, x: Point, enough: Ball, *, leniently: bool) -> bool:
        """Whether the least subgradient at x meets `enough`; `leniently` if rounding may decide it."""
        norm = self.problem.at(x).gradient_norm
        return norm.mid() <= enough.upper() or (leniently and norm.is_finite() and not norm > enough)

    def has_stalled(self, seen: Seen, row: Record) -> bool:
        """Whether a subgradient is lost in rounding, or too small for a step to move the point.

        A large enough M stops any step, so a stall that rests on the row's own M is left unjudged.
        """
        balls, L = self.judge.balls, self.settings.values.get("L", Fraction(0))
        least_move = balls.power(balls.roundoff * seen.around.norm(), self.settings.power - 1)

        def floor(M: Fraction) -> Ball:
            return SLACK * (seen.noise + seen.local.noise + balls.number(M) * least_move).upper()

        size = seen.subgradient.norm().mid()
        stalled = size <= floor(row.scalars.get("M", L))
        if stalled and not size <= SLACK * floor(L):
            self.unjudged = f"the end in line {row.line}, where only the row's own large M stops the steps"
        return stalled

    def answer(self, row: Record, due: Point, enough: Ball | None = None) -> Point:
        """The point that is due, or the one that the row names, which must then be as good.

        Where the due point is within `enough`, so that the run is over, any other such point will do.
        """
        if "answer" not in row.vectors or (named := self.point(row.vectors["answer"])) == due:
            return due
        self.check_feasible(named, row)
        found, limit = (self.problem.at(x).gradient_norm for x in (named, due))
        if enough is not None and not limit > enough:
            limit = limit.max(enough)
        if not found.is_finite():
            self.unjudged = _UNDEFINED
        with self.checking(row):
            meaning = "the answer has a larger gradient than the point that is due"
            self.ledger.at_most("trace/answer", found, limit, meaning)
        return named

    def emit(self, event: Event, row: Record) -> None:
        """Show the monitor an event. What it violates is put down to `row`."""
        with self.ration.renewed():
            violations = self.monitor.observe(event)
        self._keep(violations, row, at_finish=isinstance(event, Finished))
        self.rivals.observe(event, row.line)

    def iterate(self, row: Record, subproblem: Enclosed, sequence: SequenceName = "accelerated") -> None:
        x, step = self.point(row.vectors["x"]), None
        self.check_feasible(x, row)
        if "y" in row.vectors and self.settings.method not in CUBIC:
            end = self.candidate(row) if "T" in row.vectors else x
            v, y = self.point(row.vectors["subgradient"]), self.point(row.vectors["y"])
            step = Step(end, v, UNREPORTED, y, self._scalars.number(row.scalars["M"]))
            if "T" in row.vectors and "weight" not in row.scalars:  # so no potential ties x to the step
                with self.checking(row):
                    values = subproblem.at(x).value, subproblem.at(end).value
                    self.ledger.at_most("trace/point", *values, "x is worse than the step's end T")
        elif self.settings.inner and sequence == "accelerated":
            self.untested["the single steps inside an epoch, since the paper leaves the subroutine free"] = (
                None
            )
        iteration = Iteration(
            k=row.k or 0,
            x=x,
            gradient_norm=UNREPORTED,
            epoch=row.epoch,
            sequence=sequence,
            step=step,
            weight=self.given(row, "weight"),
            damping=self.given(row, "damping"),
            estimate=self.given(row, "estimate"),
        )
        self.emit(iteration, row)
        self._require_convex(x)
        self.rows += 1
        self.on_row()

    def blow_up(self, row: Record) -> None:
        with self.checking(row):
            self.ledger.equal("trace/finite", 1, 0, "the row holds NaN or an infinity")

    def finish(self, x: Point, reason: Reason, row: Record) -> None:
        before, norm = self._promises_held(), self.problem.at(x).gradient_norm
        if not norm.is_finite():
            self.unjudged = _UNDEFINED
        self.emit(Finished(x=x, gradient_norm=UNREPORTED, reason=reason), row)
        self.complete, self.kept_promise = True, self._promises_held() > before

    @contextmanager
    def checking(self, row: Record) -> Iterator[None]:
        """For a check of the trace's own shape, made directly in the monitor's ledger."""
        yield
        violations, self.ledger.fresh = self.ledger.fresh, []
        self._keep(violations, row)

    @contextmanager
    def uncounted(self, contract: str, *, unless: bool) -> Iterator[None]:
        """A value that was recomputed for the trace agrees with the due one, but that tests nothing."""
        reports = self.ledger.reports
        before = reports.get(contract)
        yield
        if not unless:
            reports.pop(contract, None)
            reports.update({contract: before} if before else {})

    def check_start(self, segment: Segment, start: Point) -> None:
        if row := segment.start:
            meaning = "the row with k = 0 is not the point that this loop starts from"
            self._check_same("trace/start", self.point(row.vectors["x"]), start, row, meaning)

    def check_feasible(self, x: Point, row: Record) -> None:
        if self._h and self._h.enclosable:
            inside = self._h.prox(x, self._points.number(0))
            self._check_same("trace/feasible", x, inside, row, "the point is outside the domain of h")

    def _check_same(self, contract: str, x: Point, due: Point, row: Record, meaning: str) -> None:
        """Two points that may differ by rounding only. Their agreement is no news, and is not counted."""
        size, tolerance = self.ledger.measure(self.judge.balls.blurred(x) - self.judge.balls.blurred(due))
        if size > tolerance:
            with self.checking(row):
                self.ledger.at_most(contract, size, tolerance, meaning)

    def _require_convex(self, x: Point) -> None:
        """A step's equation makes it the model's minimiser only where the Hessian is semidefinite."""
        if self._oracle:
            require_convex_hessian(self._oracle, self._oracle.at(x))

    def _promises_held(self) -> int:
        return sum(report.held for report in self.monitor.reports if report.id.split("/")[1] in _PROMISES)

    def _keep(self, violations: list[Violation], row: Record, *, at_finish: bool = False) -> None:
        for violation in violations:
            flag = step_cause(violation.fit).flag if violation.fit else "end" if at_finish else None
            known = self.findings.get((violation.contract, flag))
            if known is None or row.line < known.row.line:
                self.findings[violation.contract, flag] = Finding(violation, row, at_finish)
