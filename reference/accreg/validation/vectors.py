"""Known answers for steps, schedules and whole runs, computed at 50 digits."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import islice

from accreg.arithmetic.exact import exact
from accreg.arithmetic.real import mpf
from accreg.arithmetic.scalars import fraction, text
from accreg.events import Iteration
from accreg.formats.documents import convert
from accreg.formats.problem_reading import build_problem, problem_file
from accreg.formats.trace_structs import Header, Parameters, Row
from accreg.formats.trace_vectors import (
    RunCase,
    RunFile,
    ScheduleCase,
    SchedulesFile,
    StepCase,
    StepFile,
    VectorFile,
)
from accreg.methods.schedules import build
from accreg.solving.api import iterate
from accreg.steps.cubic import cubic_step
from accreg.validation.api import validate
from accreg.validation.mistakes import MISTAKES, OF_ANY_STEP
from accreg.validation.vector_inputs import FLAGS, RUNS, SCHEDULES, STEPS, RunInput, ScheduleInput, StepInput

_WORKING_DIGITS, _DIGITS = 50, 30
_RUN_TOLERANCE = "1e-12"
_COARSE_DIGITS = 13  # a mistake that shows at this precision moves an iterate by more than the tolerance
_NO_M = Fraction(1, 10**40)  # a factor on M that leaves a plain Newton step


def vector_files() -> dict[str, VectorFile]:
    """By file name."""
    steps = [_step(name, given) for name, given in STEPS.items()]
    schedules = [_schedule(name, given) for name, given in SCHEDULES.items()]
    runs = [_run(name, given) for name, given in RUNS.items()]
    return {
        "steps.json": StepFile(format="accreg-vectors/1", flags=_explained(steps), cases=steps),
        "schedules.json": SchedulesFile(
            format="accreg-vectors/1", flags=_explained(schedules), cases=schedules
        ),
        "runs.json": RunFile(format="accreg-vectors/1", flags=_explained(runs), cases=runs),
    }


def _explained(cases: Sequence[StepCase | ScheduleCase | RunCase]) -> dict[str, str]:
    known = {mistake.flag: mistake.cause for mistake in reversed(MISTAKES["cubic-ar"])} | FLAGS
    return {flag: known[flag] for case in cases for flag in case.flags}


def _texts(values: Iterable[mpf | Fraction]) -> list[str]:
    return [text(value, _DIGITS) for value in values]


def _step(name: str, given: StepInput) -> StepCase:
    def step(factor: Fraction) -> list[Fraction]:
        return [
            fraction(v) for v in cubic_step(given.g, given.H, exact(given.M, "M") * factor, _WORKING_DIGITS)
        ]

    h = step(Fraction(1))
    visible = (100 * exact(given.tolerance, "tolerance")) ** 2 * sum(v * v for v in h)
    caught = [
        mistake.flag
        for mistake in OF_ANY_STEP
        if sum((u - v) ** 2 for u, v in zip(step(mistake.M or _NO_M), h, strict=True)) > visible
    ]
    mirrored = [] if given.mirror is None else [[-v if i == given.mirror else v for i, v in enumerate(h)]]
    return StepCase(
        id=f"step/{name}",
        comment=given.comment,
        flags=[*given.flags, *caught],
        tolerance=given.tolerance,
        g=list(given.g),
        H=[list(row) for row in given.H],
        M=given.M,
        answers=[_texts(answer) for answer in sorted([h, *mirrored])],
    )


def _schedule(name: str, given: ScheduleInput) -> ScheduleCase:
    schedule = build(
        given.result, "repaired", {key: exact(value, key) for key, value in given.values.items()}
    )
    return ScheduleCase(
        id=f"schedule/{name}",
        comment=given.comment,
        flags=list(given.flags),
        tolerance="1e-13",
        result=given.result,
        parameters=dict(given.values),
        S=schedule.S,
        sigma=_texts(schedule.sigma),
        N=list(schedule.N),
    )


def _run(name: str, given: RunInput) -> RunCase:
    """Its flags are the mistakes that the validator can rule out from these rows."""
    file, values = problem_file(dict(given.problem)), given.parameters
    problem = build_problem(file)
    L, D, M, eps = (values.get(key) for key in ("L", "D", "M", "eps"))
    events = iterate(problem, method=given.method, digits=_WORKING_DIGITS, L=L, D=D, M=M, eps=eps)
    iterations = islice((event for event in events if isinstance(event, Iteration)), given.steps)
    rows = [Row(epoch=event.epoch, k=event.k, x=[*_texts(event.x)]) for event in iterations]
    coarse = validate(
        [{"epoch": row.epoch, "x": row.x} for row in rows],
        problem=problem,
        method=given.method,
        precision=_COARSE_DIGITS,
        L=L,
        D=D,
        M=M,
        eps=eps,
    )
    if coarse.verdict != "conforms":
        raise ArithmeticError(f"the reference run {name} does not conform: {coarse.message}")
    flags = dict.fromkeys(mistake.flag for mistake in MISTAKES[given.method])
    header = Header(
        format="accreg-trace/1",
        method=given.method,
        precision=_DIGITS,
        problem=file,
        parameters=convert(dict(values), Parameters),
    )
    return RunCase(
        id=f"run/{name}",
        comment=given.comment,
        flags=[flag for flag in flags if flag not in coarse.unseen_mistakes],
        tolerance=_RUN_TOLERANCE,
        header=header,
        rows=rows,
    )
