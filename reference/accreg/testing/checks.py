"""One call that checks a user's step or solver on generated problems, and shrinks a failure."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from copy import deepcopy
from dataclasses import dataclass
from fractions import Fraction
from itertools import islice
from typing import Literal, TypeAlias, Unpack, cast

import numpy as np
from hypothesis import strategies as st

from accreg.arithmetic.exact import Number, exact, require_whole
from accreg.errors import InputError
from accreg.formats.trace_report import Validation
from accreg.formats.trace_rows import RowLike
from accreg.methods.catalog import ADAPTIVE, ENDLESS, METHODS
from accreg.problems import quadratic
from accreg.spelling import choose
from accreg.subroutines.catalog import SUBROUTINES
from accreg.testing.case import Array, ConvexProblem
from accreg.testing.search import smallest_failure
from accreg.testing.strategies import convex_problems
from accreg.testing.trials import Setup, accuracies, natural_gradient
from accreg.validation.api import validate
from accreg.validation.declarations import Facts
from accreg.validation.rendering import report_text

_SHRINKS = 300
_ENDLESS_ROWS = 20  # taken from a method that has no end of its own
_MOST_ROWS = 100_000  # a solver that gives more is taken never to stop
_SCHEDULE_LENGTH = 250
_DRAWN = ("problem", "x0", "finished", "L", "D", "eps", "M", "L_0", "sigma", "modulus", "convexity_degree")

_Parameters: TypeAlias = dict[str, float]


@dataclass(frozen=True)
class Checked:
    """No run deviated. An undecided one was too easy, or too near rounding level, to show anything."""

    conforming: int
    undecided: int


class CheckFailed(AssertionError):
    """`case` and `parameters` are the smallest found. `validation` is None if the code raised an error."""

    def __init__(
        self,
        message: str,
        case: ConvexProblem | None = None,
        parameters: Mapping[str, float] | None = None,
        validation: Validation | None = None,
    ) -> None:
        super().__init__(message)
        self.case, self.parameters, self.validation = case, dict(parameters or {}), validation


def check_step(
    step: Callable[[Array, Array, float], Iterable[Number]],
    *,
    problems: st.SearchStrategy[ConvexProblem] | None = None,
    precision: Literal["float32", "float64"] | int = "float64",
    step_tolerance: Number | None = None,
    examples: int = 100,
    seed: int = 0,
) -> Checked:
    """Check that `step(g, H, M)` minimises g.h + h.Hh / 2 + M |h|^3 / 6. Raises `CheckFailed`.

    g and H are a problem's derivatives at its x0. They are exact in `precision`, and passed as float64.
    """
    __tracebackhide__ = True
    facts = Facts(method="cubic-newton", precision=precision, step_tolerance=step_tolerance, finished=True)
    validate([], **facts | Facts(problem=quadratic([[1]]), M=1))
    width = np.float32 if precision == "float32" else np.float64

    def model(case: ConvexProblem) -> tuple[Array, Array]:
        x0 = [float(entry) for entry in case.x0]
        g, H = case.gradient(x0), case.hessian(x0)
        return g.astype(width).astype(np.float64), ((H + H.T) / 2).astype(width).astype(np.float64)

    def run(case: ConvexProblem, parameters: _Parameters) -> Validation:
        g, H = model(case)
        given = Facts(problem=quadratic(H.tolist(), g.tolist()), M=parameters["M"])
        return validate([list(step(g, H, parameters["M"]))], **facts | given)

    def describe(case: ConvexProblem, parameters: _Parameters) -> str:
        g, H = model(case)
        return f"g = {g.tolist()}, H = {H.tolist()}, M = {parameters['M']}"

    def with_weight(case: ConvexProblem, decade: int) -> tuple[ConvexProblem, _Parameters]:
        return case, {"M": float(width(float(case.L) * 10.0**decade))}

    cases = convex_problems(float64=True, scaled=precision != "float32") if problems is None else problems
    return _check(st.builds(with_weight, cases, st.integers(-3, 3)), run, describe, examples, seed)


def check_solver(
    solver: Callable[..., Iterable[RowLike]],
    *,
    problems: st.SearchStrategy[ConvexProblem] | None = None,
    examples: int = 25,
    seed: int = 0,
    **facts: Unpack[Facts],
) -> Checked:
    """Validate the rows of `solver(case, **parameters)` as a whole run of `method`. Raises `CheckFailed`.

    The parameters are those of the method, as floats. `facts` are those of `accreg.validation.validate`
    that hold for every problem: `method` at least, and `precision` unless it is float64.
    """
    __tracebackhide__ = True
    if drawn := [name for name in _DRAWN if name in facts]:
        raise InputError(f"{drawn[0]} is set for each problem, so it cannot be given")
    if facts.get("method") is None:
        raise InputError(f"check_solver needs a method, one of {', '.join(METHODS)}")
    method, precision = choose(str(facts["method"]), METHODS, "method"), facts.get("precision") or "float64"
    setup = _setup(method, facts)
    facts.update({"precision": precision, "finished": True, "order": setup.order, "holder": setup.holder})

    def judged(rows: list[RowLike], case: ConvexProblem, parameters: _Parameters) -> Validation:
        return validate(rows, **facts | Facts(problem=case.problem) | cast("Facts", parameters))

    def run(case: ConvexProblem, parameters: _Parameters) -> Validation:
        most = _ENDLESS_ROWS if method in ENDLESS else _MOST_ROWS
        rows = [_copied(row) for row in islice(solver(case, **parameters), most)]
        if len(rows) == _MOST_ROWS:
            raise RuntimeError(f"the solver has not stopped after {_MOST_ROWS:,} rows")
        return judged(rows, case, parameters)

    def fitting(example: tuple[ConvexProblem, _Parameters]) -> tuple[ConvexProblem, _Parameters]:
        """A fault in the facts is the caller's, and is raised at once."""
        if (example[0].order, example[0].holder) != (setup.order, setup.holder):
            raise InputError(f"the problems must have order {setup.order} and holder {setup.holder}")
        judged([], *example)
        return example

    if problems is None:
        problems = convex_problems(
            order=setup.order,
            holder=setup.holder,
            uniformly_convex=method.endswith("restart"),
            float64=True,
            scaled=precision != "float32",
        )
    drawing = problems.flatmap(lambda case: _with_parameters(case, setup, bool(facts.get("early_exit"))))
    return _check(drawing.map(fitting), run, lambda case, given: f"{case}\nwith {given}", examples, seed)


def _setup(method: str, facts: Facts) -> Setup:
    """The built-in subroutine is only there to choose an eps for which the schedule is short."""
    inner = (
        SUBROUTINES[choose(name, SUBROUTINES, "subroutine")] if (name := facts.get("subroutine")) else None
    )
    order, holder = facts.get("order"), facts.get("holder")
    if order is None:
        order = inner.orders[0] if inner and len(inner.orders) == 1 else 2
    like = (inner.name if inner else "tensor") if method == "ar" else None
    return Setup(method, like, order, Fraction(1) if holder is None else exact(holder, "holder"))


@st.composite
def _with_parameters(
    draw: st.DrawFn, case: ConvexProblem, setup: Setup, early_exit: bool
) -> tuple[ConvexProblem, _Parameters]:
    """eps is no round number: where L D^2 / eps is a power of 4, floats cannot find the number of epochs."""
    method, L, D = setup.method, case.L, case.D
    eps = draw(accuracies(case, setup, True, early_exit, _SCHEDULE_LENGTH)) * Fraction(1037, 1000)
    values = {"cubic-newton": {"M": L}, "acnm": {"L": L}}.get(method, {"eps": eps})
    if method in ("cubic-ar", "ar"):
        values = {"L": L, "D": D, "eps": eps}
    if method in ADAPTIVE or setup.subroutine == "adaptive-tensor":
        values["L_0"] = L / 10 ** draw(st.integers(0, 3))
    if method == "adaptive-ar":
        values["sigma"] = L * eps / natural_gradient(case)
    if method.endswith("restart"):
        if case.modulus is None or case.convexity_degree is None:
            raise InputError(f"{method} needs problems that are uniformly_convex")
        if method == "restart":
            values |= {"L": L, "modulus": case.modulus, "convexity_degree": case.convexity_degree}
        else:
            values["sigma"] = L * Fraction(10) ** draw(st.integers(-1, 3))
    return case, {name: float(value) for name, value in values.items()}


def _copied(row: RowLike) -> RowLike:
    """A solver may yield one array again and again, and change it in between."""
    return deepcopy(row) if isinstance(row, Mapping | np.ndarray | list) else row


def _check(
    strategy: st.SearchStrategy[tuple[ConvexProblem, _Parameters]],
    run: Callable[[ConvexProblem, _Parameters], Validation],
    describe: Callable[[ConvexProblem, _Parameters], str],
    examples: int,
    seed: int,
) -> Checked:
    __tracebackhide__ = True
    verdicts: Counter[str] = Counter()
    doubts: list[str] = []

    def judge(example: tuple[ConvexProblem, _Parameters]) -> CheckFailed | None:
        try:
            validation = run(*example)
        except Exception as error:
            failure = CheckFailed(f"{type(error).__name__}: {error}\n\non {describe(*example)}", *example)
            failure.__cause__ = error
            return failure
        verdicts[validation.verdict] += 1
        if validation.verdict == "deviates":
            return CheckFailed(f"{report_text(validation)}\n\non {describe(*example)}", *example, validation)
        doubts.extend([validation.message] * (validation.verdict == "undecided"))
        return None

    require_whole(examples, "examples", 1)
    failure = smallest_failure(strategy, judge, examples=examples, seed=seed, shrinks=_SHRINKS)
    if failure:
        raise failure
    if not verdicts["conforms"]:
        raise CheckFailed(f"none of the {len(doubts)} runs could be decided: {doubts[-1]}")
    return Checked(verdicts["conforms"], verdicts["undecided"])
