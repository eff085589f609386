"""`validate`: from a trace, in a file or in memory, to its report."""

import os
from collections.abc import Callable, Iterable
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Unpack

from accreg.errors import InputError
from accreg.formats.text import FilePath, naming
from accreg.formats.trace_reading import TraceReader
from accreg.formats.trace_report import Validation
from accreg.formats.trace_rows import RowLike, memory_records
from accreg.formats.trace_structs import Header, Parameters, Record
from accreg.methods.catalog import ENDLESS, METHODS
from accreg.problems import Problem
from accreg.spelling import choose
from accreg.validation.declarations import Facts, merged, problem_of, start_of
from accreg.validation.facts import settings_of, widths_of
from accreg.validation.ration import OutOfRation
from accreg.validation.recording import Recording
from accreg.validation.replay import REPLAYS
from accreg.validation.report import empty_report, report_of
from accreg.validation.session import Session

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
    if not isinstance(trace, str | os.PathLike):
        header = merged(Header(format="accreg-trace/1"), facts)
        problem = problem_of(header, facts, Path())
        return _judged(header, problem, memory_records(trace, problem.dimension), None, progress)
    with naming(trace):
        reader = TraceReader(trace, facts.get("encoding"))
        header = merged(reader.header, facts)
        if header.rows == 0 and header.method is None:
            return empty_report(None)
        problem = problem_of(header, facts, Path(trace).parent)
        layout = facts.get("columns"), facts.get("header_line"), facts.get("decimal")
        return _judged(header, problem, reader.records(problem, *layout), reader, progress)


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
        segments = recording.loops
        if not segments and not recording.blown:
            return empty_report(method)
        missing = _missing(header, recording, reader)
        final = max((segment.last for segment in segments), key=lambda row: row.line, default=None)
        # In a method with rounds, an answer ends only its round.
        answered = final is not None and "answer" in final.vectors and final.round is None
        counted = method in ENDLESS and header.rows is not None
        session = Session(problem, settings, start_of(header, problem, recording.x0), widths)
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
        with suppress(OutOfRation):
            REPLAYS[session.settings.method](session, recording, closed)
    except InputError:  # a run that has gone wrong may leave the problem's domain, or any sensible range
        if not session.findings:
            raise
    if session.ration.ran_out:
        session.unjudged = "what needs a minimiser, since the search for one was given up"


def _missing(header: Header, recording: Recording, reader: TraceReader | None) -> str | None:
    if recording.blown:
        return "a number is not finite"
    if reader and reader.broken_line:
        return f"the trace is cut off in line {reader.broken_line}"
    if recording.opening:
        return f"the trace is cut off: no iterate follows the start in line {recording.opening.line}"
    if header.rows is not None and recording.rows < header.rows:
        return f"the trace is cut off: it has {recording.rows:,} of its {header.rows:,} rows"
    return None
