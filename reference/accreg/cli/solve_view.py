"""A result for a person to read: the epochs, the contracts, the point and the verdict."""

from collections import deque
from decimal import Decimal

from rich.text import Text

from accreg.arithmetic.data import Data
from accreg.arithmetic.scalars import text
from accreg.cli.common import console, printable
from accreg.cli.tables import show_table
from accreg.events import EpochEnded, EpochStarted, Event, Iteration, RoundStarted, WindowEnded
from accreg.formats.problem_reading import Source
from accreg.formats.results import ContractRow, ResultFile, result_file
from accreg.solving.plan import Plan
from accreg.solving.result import Result

_MOST_EPOCHS = 40
_MOST_VARIABLES = 500
_ENDINGS = {"rule": "", "contracted": "early exit", "reached": "reached eps", "stalled": "at rounding level"}


class EpochLog:
    """A row for each of the last epochs and windows."""

    def __init__(self) -> None:
        self.rows: deque[list[str]] = deque(maxlen=_MOST_EPOCHS)
        self.count = 0
        self._round, self._sigma, self._iterations = "", "", 0

    def on_plan(self, plan: Plan) -> None:
        self.rows.clear()
        self.count = 0

    def on_event(self, event: Event) -> None:
        match event:
            case RoundStarted():
                self._round = str(event.round)
            case EpochStarted():
                self._sigma, self._iterations = text(event.sigma), 0
            case Iteration(sequence="accelerated"):
                self._iterations += 1
            case EpochEnded() | WindowEnded():
                name = str(event.epoch) if isinstance(event, EpochEnded) else "window"
                norm = text(event.gradient_norm)
                self.rows.append(
                    [self._round, name, self._sigma, f"{self._iterations:,}", norm, _ENDINGS[event.reason]]
                )
                self.count, self._iterations = self.count + 1, 0


def describe_source(source: Source) -> str:
    """What was read, so that a wrong guess about a file shows at once."""
    problem, data = source.problem, source.dataset
    words = [f"{problem.dimension:,} variable{'s' * (problem.dimension > 1)}"]
    if data:
        words.append(f"{len(data.targets):,} row{'s' * (len(data.targets) > 1)}")
    if data and data.target_name:
        words.append(f"target {data.target_name}")
    return f"{problem.recipe.kind if problem.recipe else 'problem'}: {', '.join(words)}"


def show_result(result: Result, source: Source, epochs: EpochLog) -> None:
    file = result_file(result)
    if file.method != "auto" or file.sequence == "accelerated":
        _show_epochs(epochs)
    show_table(
        ["contract", ">held", ">violated", ">undecided", ">worst ratio"],
        [_contract_cells(row) for row in file.contracts],
        ["red" if row.violated else "" for row in file.contracts],
    )
    rows = list(zip(_variable_names(source), file.x[:_MOST_VARIABLES], strict=False))
    if len(file.x) > _MOST_VARIABLES:
        rows.append(("...", f"--json gives all {len(file.x):,}"))
    show_table(["variable", "x"], [(name, value if value[0] == "-" else f" {value}") for name, value in rows])
    style = "bold green" if file.status == "converged" else "bold red"
    console().print(Text.assemble((file.status, style), f": {printable(file.message)}"), soft_wrap=True)
    for name, fact in _facts(file):
        print(f"  {name:<13}  {fact}")


def _show_epochs(epochs: EpochLog) -> None:
    if epochs.count > len(epochs.rows):
        print(f"({epochs.count - len(epochs.rows):,} earlier rows are left out)")
    skip = 0 if any(row[0] for row in epochs.rows) else 1
    headings = [">round", ">epoch", ">sigma", ">iterations", ">gradient norm", ""]
    show_table(headings[skip:], [row[skip:] for row in epochs.rows])


def _contract_cells(row: ContractRow) -> list[str]:
    return [row.id, f"{row.held:,}", f"{row.violated:,}", f"{row.undecided:,}", row.worst_ratio or "-"]


def _variable_names(source: Source) -> list[str]:
    if variables := source.problem.variables:
        return variables
    matrix = source.problem.recipe.arguments.get("A") if source.problem.recipe else None
    first = ["intercept"] if isinstance(matrix, Data) and matrix.intercept else []
    if source.dataset and source.dataset.feature_names:
        return [*first, *source.dataset.feature_names]
    count = min(source.problem.dimension - len(first), _MOST_VARIABLES)
    return [*first, *(f"x{index + 1}" for index in range(count))]


def _facts(file: ResultFile) -> list[tuple[str, str]]:
    norm = (
        f"at most {file.gradient_norm}, certified"
        if file.certified
        else f"{file.gradient_norm}, not certified"
    )
    facts = [("value", file.value), ("gradient norm", f"{norm} (eps = {file.eps})")]
    if file.distance is not None:
        facts.append(("distance", f"at most {file.distance} from the minimiser{_places(file.distance)}"))
    sequence = f"; x is from the {file.sequence} sequence".replace("newton", "Newton")
    precision = "in float64" if file.digits == "float64" else f"at {file.digits} digits"
    facts.append(("method", f"{file.method} {precision}{sequence if file.method == 'auto' else ''}"))
    calls = file.calls
    counts = f"{calls.value:,} value, {calls.gradient:,} gradient, {calls.hessian:,} Hessian"
    facts.append(("iterations", f"{file.iterations:,}"))
    facts.append(("calls", counts + f", {calls.third:,} higher" * bool(calls.third)))
    return facts


def _places(distance: str) -> str:
    """The decimal places n for which the error is below half of 10^-n."""
    bound = Decimal(distance)
    places = -bound.adjusted() - 1 - (bound.as_tuple().digits[0] >= 5)
    return f": x is good to {places} decimal place{'s' * (places > 1)}" if bound and places > 0 else ""
