"""`validate`: from a trace, in a file or in memory, to its report."""

import os
from collections.abc import Callable, Iterable
from contextlib import ExitStack
from pathlib import Path
from typing import Literal, TypedDict, Unpack

import msgspec

from accreg.arithmetic.exact import Number, exact, exact_vector
from accreg.errors import InputError
from accreg.formats.documents import convert, reals
from accreg.formats.numerals import DecimalMark
from accreg.formats.printing import exact_text
from accreg.formats.problem_reading import build_problem
from accreg.formats.text import FilePath, naming
from accreg.formats.trace_reading import TraceReader
from accreg.formats.trace_report import Validation
from accreg.formats.trace_rows import RowLike, memory_records
from accreg.formats.trace_structs import Coordinates, Header, Parameters, Record
from accreg.methods.catalog import ENDLESS, METHODS
from accreg.problems import Problem
from accreg.problems.families import sized
from accreg.spelling import choose, unknown
from accreg.validation.facts import settings_of, widths_of
from accreg.validation.recording import Recording
from accreg.validation.replay import REPLAYS
from accreg.validation.report import empty_report, report_of
from accreg.validation.session import Session


class Facts(TypedDict, total=False):
    """The header's facts, and how to read a table. One that is given replaces the header's."""

    problem: Problem | None
    method: str | None
    precision: Literal["float32", "float64"] | int | None
    x0: Iterable[Number] | None
    finished: bool
    L: Number | None
    D: Number | None
    eps: Number | None
    M: Number | None
    L_0: Number | None
    sigma: Number | None
    modulus: Number | None
    convexity_degree: Number | None
    order: int | None
    holder: Number | None
    subroutine: str | None
    assumption: int | None
    C_A: Number | None
    theta: Number | None
    step_tolerance: Number | None
    printed: bool
    early_exit: bool
    columns: list[str | int] | None
    header_line: int | None
    decimal: DecimalMark | None
    encoding: str | None


_OF_THE_HEADER = ("method", "precision", "finished")

Progress = Callable[[int, int], None]  # the rows judged so far, and all of them


def validate(trace: FilePath | Iterable[RowLike], **facts: Unpack[Facts]) -> Validation:
    """Judge another implementation's run, from a trace or table file, or from its rows.

    A row is a mapping with a trace's keys, or just the vector x. A run that deviates is reported, and only
    a trace that cannot be read raises `InputError`.
    """
    return validate_showing(trace, facts, None)


def validate_showing(
    trace: FilePath | Iterable[RowLike], facts: Facts, progress: Progress | None
) -> Validation:
    for name in facts:
        if name not in Facts.__annotations__:
            raise unknown(name, Facts.__annotations__, "option")
    if not isinstance(trace, str | os.PathLike):
        header = _merged(Header(format="accreg-trace/1"), facts)
        problem = _problem(header, facts, Path())
        return _judged(header, problem, memory_records(trace, problem.dimension), None, progress)
    with naming(trace):
        reader = TraceReader(trace, facts.get("encoding"))
        header = _merged(reader.header, facts)
        if header.rows == 0 and header.method is None:
            return empty_report(None)
        problem = _problem(header, facts, Path(trace).parent)
        layout = facts.get("columns"), facts.get("header_line"), facts.get("decimal")
        return _judged(header, problem, reader.records(problem, *layout), reader, progress)


def _merged(header: Header, facts: Facts) -> Header:
    given = {name: value for name, value in facts.items() if value is not None and value is not False}
    parameters = msgspec.to_builtins(header.parameters or Parameters())
    for name in given.keys() & Parameters.__struct_fields__:
        value = given[name]
        plain = isinstance(value, bool | int | str)
        parameters[name] = value if plain else exact_text(exact(value, name))  # type: ignore[arg-type]
    document: dict[str, object] = {name: given[name] for name in _OF_THE_HEADER if name in given}
    if (x0 := facts.get("x0")) is not None:
        document["x0"] = [exact_text(entry) for entry in exact_vector(x0, "x0")]
    changes = convert({"format": header.format, "parameters": parameters, **document}, Header)
    return msgspec.structs.replace(
        header, **{name: getattr(changes, name) for name in (*document, "parameters")}
    )


def _problem(header: Header, facts: Facts, folder: Path) -> Problem:
    if (problem := facts.get("problem")) is not None:
        if not isinstance(problem, Problem):
            raise InputError("the problem must come from accreg.load or a constructor")
        return problem
    if header.problem is None:
        raise InputError("the problem is not declared: give it in a header, or as --problem FILE")
    with naming("problem"):
        return build_problem(header.problem, folder)


def _judged(
    header: Header,
    problem: Problem,
    records: Iterable[Record],
    reader: TraceReader | None,
    progress: Progress | None,
) -> Validation:
    if header.method is None:
        raise InputError(f"the method is not declared: give --method, one of {', '.join(METHODS)}")
    method, widths = choose(header.method, METHODS, "method"), widths_of(header.precision)
    settings = settings_of(problem, method, header.parameters or Parameters())
    with ExitStack() as files:
        recording = Recording(settings, records, files)
        segments = [*recording.segments, *filter(None, [recording.newton])]
        if not segments and not recording.blown:
            return empty_report(method)
        missing = _missing(header, recording, reader)
        final = max((segment.last for segment in segments), key=lambda row: row.line, default=None)
        # In a method with rounds, an answer ends only its round.
        answered = final is not None and "answer" in final.vectors and final.round is None
        counted = method in ENDLESS and header.rows is not None
        session = Session(problem, settings, _start(header, problem, recording), widths)
        if progress:
            session.on_row = lambda: progress(session.rows, recording.rows)
        with session.judge.balls.working:
            if segments:
                _replay(session, recording, (header.finished or answered or counted) and missing is None)
            if recording.blown:
                session.blow_up(recording.blown)
        return report_of(session, recording, missing)


def _replay(session: Session, recording: Recording, closed: bool) -> None:
    try:
        REPLAYS[session.settings.method](session, recording, closed)
    except InputError:  # a run that has gone wrong may leave the problem's domain, or any sensible range
        if not session.findings:
            raise


def _start(header: Header, problem: Problem, recording: Recording) -> Coordinates:
    if header.x0 is None:
        return recording.x0 or problem.x0
    entries = reals(header.x0 if isinstance(header.x0, list) else [header.x0], "x0")
    return sized(entries, "x0", problem.dimension, "variables")


def _missing(header: Header, recording: Recording, reader: TraceReader | None) -> str | None:
    if recording.blown:
        return "a number is not finite"
    if reader and reader.broken_line:
        return f"the trace is cut off in line {reader.broken_line}"
    if header.rows is not None and recording.rows < header.rows:
        return f"the trace is cut off: it has {recording.rows:,} of its {header.rows:,} rows"
    return None
