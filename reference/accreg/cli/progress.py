"""What a run says on stderr: its parameters and length before it starts, and a bar while it lasts."""

import math
from fractions import Fraction
from time import monotonic
from typing import Self

from rich import progress

from accreg.arithmetic.scalars import text
from accreg.cli.common import console, note
from accreg.cli.schedule_view import parameters_text
from accreg.events import Event, Iteration
from accreg.solving.plan import Plan

LONG_SCHEDULE = 100_000  # iterations; a small problem takes a few milliseconds for each
_QUIET_SECONDS = 0.5  # a shorter run shows no bar
_TIMING_SECONDS = 3.0
_ADVICE = "--early-exit or --method auto is far quicker, and Ctrl-C gives the best point so far"
_UNITS = (("years", 31_557_600), ("days", 86_400), ("hours", 3_600), ("minutes", 60))


class Progress:
    """`heading` is shown with the first plan, so that a refused run prints its error and nothing else."""

    def __init__(self, heading: str) -> None:
        self._heading = heading
        self._bar = progress.Progress(
            progress.BarColumn(30),
            progress.TextColumn("{task.description}", markup=False),
            progress.TimeElapsedColumn(),
            console=console(stderr=True),
            transient=True,
            redirect_stdout=False,
        )
        self._task = self._bar.add_task("", total=None)
        self._total: int | None = None
        self._done, self._started, self._shown, self._timed = 0, 0.0, 0.0, False

    def __enter__(self) -> Self:
        return self

    def __exit__(self, error: object, *details: object) -> None:
        if self._heading and error is None:  # the start was good enough, so there was no plan
            note(self._heading)
        if self._bar.live.is_started:
            self._bar.stop()

    def on_plan(self, plan: Plan) -> None:
        settings, schedule = plan.settings, plan.schedule
        if self._heading:
            note(self._heading)
        inner = f" with {settings.inner.name}" if settings.inner else ""
        precision = "float64" if plan.digits == "float64" else f"{plan.digits} digits"
        edition = ", as printed" if settings.edition == "printed" else ""
        note(f"{settings.method}{inner}{edition}, {precision}: {parameters_text(settings.values)}")
        self._total = schedule.total if schedule and not settings.early_exit else None
        if schedule:
            most = "at most " if settings.early_exit else ""
            note(f"schedule of {schedule.result}: S = {schedule.S}, {most}{schedule.total:,} iterations")
        if self._total and self._total >= LONG_SCHEDULE:
            least = _duration(Fraction(self._total, 1000))
            note(f"a long schedule: {least} even at 1 ms an iteration; {_ADVICE}")
        self._heading, self._done, self._timed = "", 0, False
        self._started = self._shown = monotonic()

    def on_event(self, event: Event) -> None:
        if not isinstance(event, Iteration):
            return
        self._done += 1
        now = monotonic()
        if now - self._started >= _QUIET_SECONDS and now - self._shown >= 0.1:
            self._shown = now
            self._show(event, Fraction(now - self._started))

    def _show(self, iteration: Iteration, elapsed: Fraction) -> None:
        words = [f"epoch {iteration.epoch}"] if iteration.epoch else []
        words += [f"iteration {self._done:,}", f"gradient {text(iteration.gradient_norm, 2)}"]
        if self._total:
            left = elapsed * (self._total - self._done) / self._done
            words.append(f"{_duration(left)} left")
            if not self._timed and elapsed >= _TIMING_SECONDS:
                self._timed = True
                if left >= 600:
                    note(f"at this rate the schedule takes {_duration(left)}; {_ADVICE}")
            self._bar.update(self._task, total=1, completed=self._done / self._total)
        self._bar.update(self._task, description=", ".join(words))
        if self._bar.console.is_terminal:
            self._bar.start()


def _duration(seconds: Fraction) -> str:
    for unit, length in _UNITS:
        if seconds >= 2 * length:
            return f"{text(seconds / length, 2)} {unit}"
    return f"{math.ceil(seconds)} s"
