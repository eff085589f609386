"""Writing a run of this library as a trace."""

import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from tempfile import TemporaryFile
from typing import IO

import msgspec

from accreg.arithmetic.base import Point
from accreg.arithmetic.precision import exact_digits
from accreg.arithmetic.real import mpf
from accreg.arithmetic.scalars import text
from accreg.events import EpochStarted, Event, Finished, Iteration, RoundEnded, RoundStarted
from accreg.formats.documents import convert, to_json
from accreg.formats.output import whole_file
from accreg.formats.printing import exact_text
from accreg.formats.problem_writing import describe_problem
from accreg.formats.text import FilePath
from accreg.formats.trace_structs import Header, Parameters
from accreg.methods.catalog import CUBIC
from accreg.methods.settings import Settings
from accreg.problems import Problem
from accreg.solving.plan import Plan

# The parameter that each of the spec's symbols is written as.
_PARAMETERS = {
    **{name: name for name in ("L", "D", "eps", "M", "L_0", "C_A", "theta", "modulus")},
    "degree": "convexity_degree",
    "sigma_1": "sigma",
    "guess_0": "sigma",
}


class TraceWriter:
    """The rows wait in `spool`, since the header says how many there are. Only the last attempt is kept."""

    def __init__(self, problem: Problem, spool: IO[str]) -> None:
        self._spool, self._digits = spool, 0
        self._header = Header(format="accreg-trace/1", problem=describe_problem(problem), rows=0)
        self._round: int | None = None
        self._opening: dict[str, mpf | None] = {}  # what the next row is to say of its epoch and round
        self._held: dict[str, object] = {}  # the last row, which may yet get an answer

    def on_plan(self, plan: Plan) -> None:
        self._spool.seek(0)
        self._spool.truncate()
        self._digits = exact_digits(plan.start.arithmetic.bits)
        self._round, self._opening, self._held = None, {}, {}
        self._header = msgspec.structs.replace(
            self._header,
            method=plan.settings.method,
            precision=plan.digits,
            x0=self._texts(plan.start),
            parameters=_parameters(plan.settings),
            rows=0,
            finished=False,
        )

    def on_event(self, event: Event) -> None:
        match event:
            case RoundStarted():
                self._round, self._opening = (
                    event.round,
                    {"D": event.D, "eps": event.eps, "guess": event.guess},
                )
            case EpochStarted():
                self._opening["sigma"] = event.sigma
            case Iteration():
                self._flush()
                self._held = self._row(event)
            case RoundEnded() if self._held.get("round") == event.round:
                self._held["answer"] = self._texts(event.x)
            case Finished():
                self._header.finished = True
                if "epoch" in self._held and self._round is None:
                    self._held["answer"] = self._texts(event.x)

    def write(self, stream: IO[str]) -> None:
        self._flush()
        stream.write(to_json(self._header) + "\n")
        self._spool.seek(0)
        shutil.copyfileobj(self._spool, stream)

    def _flush(self) -> None:
        if self._held:
            self._spool.write(to_json(self._held) + "\n")
            self._header.rows, self._held = (self._header.rows or 0) + 1, {}

    def _row(self, iteration: Iteration) -> dict[str, object]:
        step, vectors, scalars = iteration.step, {"x": iteration.x}, {"estimate": iteration.estimate}
        counts = {"round": None, "epoch": iteration.epoch, "k": iteration.k}
        if iteration.sequence == "accelerated":
            counts["round"], scalars, self._opening = self._round, self._opening | scalars, {}
        if step and self._header.method not in CUBIC:  # whose steps follow from the iterates
            vectors |= {"y": step.y, "subgradient": step.subgradient}
            vectors |= {} if step.x is iteration.x else {"T": step.x}
            scalars |= {"M": step.M, "weight": iteration.weight, "damping": iteration.damping}
        return {
            **{name: count for name, count in counts.items() if count is not None},
            **{name: self._texts(vector) for name, vector in vectors.items()},
            **{name: text(value, self._digits) for name, value in scalars.items() if value is not None},
        }

    def _texts(self, vector: Point) -> list[str]:
        return [text(entry, self._digits) for entry in vector.entries()]


@contextmanager
def writing_trace(path: FilePath, problem: Problem) -> Iterator[TraceWriter]:
    """An observer of one run. The file is written when the block ends, and not after an exception."""
    with whole_file(path) as stream, TemporaryFile("w+", encoding="ascii") as spool:
        writer = TraceWriter(problem, spool)
        yield writer
        writer.write(stream)


def _parameters(settings: Settings) -> Parameters:
    given: dict[str, object] = {
        name: exact_text(value)
        for symbol, name in _PARAMETERS.items()
        if (value := settings.values.get(symbol))
    }
    if inner := settings.inner:
        given |= {"order": settings.order, "holder": exact_text(settings.power - settings.order)}
        given |= {"subroutine": inner.name} if inner.corollary else {"assumption": inner.assumption}
    given |= {"printed": settings.edition == "printed", "early_exit": settings.early_exit}
    return convert(given, Parameters)
