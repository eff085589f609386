"""The work of `accreg solve`: read the problem, run it while it is watched, and report."""

import os
from collections.abc import Mapping
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path
from typing import Protocol

from accreg.cli.common import ExitStatus
from accreg.cli.examples import EXAMPLES
from accreg.cli.progress import Progress
from accreg.cli.solve_view import EpochLog, describe_source, show_result
from accreg.errors import InputError
from accreg.events import Event
from accreg.formats.documents import to_json
from accreg.formats.loading import read_source, with_settings
from accreg.formats.problem_reading import Source, build_source, problem_file
from accreg.formats.results import result_file
from accreg.formats.trace_writing import writing_trace
from accreg.problems import Problem
from accreg.solving.options import Options
from accreg.solving.plan import Plan
from accreg.solving.result import ContractViolation, Interrupted, Result
from accreg.solving.solver import Solver
from accreg.spelling import choose


class Observer(Protocol):
    def on_plan(self, plan: Plan) -> None:
        """An attempt begins. There is another whenever the precision rises."""

    def on_event(self, event: Event) -> None: ...


@dataclass(frozen=True)
class Outputs:
    as_json: bool
    trace: Path | None
    plot: Path | None

    def protect(self, file: str | None) -> None:
        """Refuse to write over the input, or one output over the other."""
        paths = [os.path.realpath(path) for path in (file, self.trace, self.plot) if path]
        if len(set(paths)) < len(paths):
            raise InputError("the input, --trace and --plot must be different files")


def open_source(
    file: str | None,
    example: str | None,
    loss: str | None,
    settings: Mapping[str, object],
    encoding: str | None,
) -> Source:
    if file is not None and example is None:
        return read_source(file, loss, settings, encoding)
    if file is not None or example is None:
        raise InputError("give a FILE or an --example, such as: accreg solve --example logistic")
    if loss is not None or encoding is not None:
        raise InputError("--loss and --encoding are for a file, not for an --example")
    document = EXAMPLES[choose(example, EXAMPLES, "example")]
    return build_source(with_settings(problem_file(document), settings), Path())


def run(source: Source, options: Options, outputs: Outputs) -> ExitStatus:
    epochs = EpochLog()
    with ExitStack() as files:
        observers: list[Observer] = [epochs]
        if outputs.plot:
            from accreg.cli.plot import plotting

            observers.append(files.enter_context(plotting(outputs.plot)))
        if outputs.trace:  # entered last, so it is complete before any drawing starts
            observers.append(files.enter_context(writing_trace(outputs.trace, source.problem)))
        with Progress(describe_source(source)) as progress:
            result, status = _observed(source.problem, options, [progress, *observers])
        try:
            files.close()
        finally:  # neither a closed pipe nor a full disk may cost both the files and the answer
            if outputs.as_json:
                print(to_json(result_file(result)), flush=True)
            else:
                show_result(result, source, epochs)
    return status


def _observed(problem: Problem, options: Options, observers: list[Observer]) -> tuple[Result, ExitStatus]:
    def on_plan(plan: Plan) -> None:
        for observer in observers:
            observer.on_plan(plan)

    def on_event(event: Event) -> None:
        for observer in observers:
            observer.on_event(event)

    try:
        result = Solver(problem, options, on_plan).run(on_event)
    except ContractViolation as violation:
        result = violation.result
    except Interrupted as interruption:
        return interruption.result, ExitStatus.INTERRUPTED
    return result, ExitStatus.DONE if result.status == "converged" else ExitStatus.FAILED
