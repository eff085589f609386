"""What a search found of each contract, with a run that can be repeated from the command line."""

import hashlib
from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path

from accreg.arithmetic.scalars import text
from accreg.formats.documents import to_json
from accreg.formats.falsification import Closest, Witness
from accreg.formats.printing import exact_text
from accreg.formats.problem_writing import describe_problem, save_problem
from accreg.formats.results import BOUND_DIGITS
from accreg.solving.options import Options
from accreg.testing.catalog import CONTRACTS
from accreg.testing.climbing import Record, Tally


def closest(name: str, total: Tally, folder: Path | None) -> Closest:
    held, violated, undecided = total.counts.get(name, (0, 0, 0))
    record = total.records.get(name)
    ratio, constant = (record.ratio, record.constant) if record else (None, None)
    return Closest(
        id=name,
        says=CONTRACTS[name].says if name in CONTRACTS else "",
        held=held,
        violated=violated,
        undecided=undecided,
        worst_ratio=_upwards(ratio),
        constant=_upwards(constant),
        reached=_upwards(ratio * constant) if ratio is not None and constant else None,
        witness=witness_of(name, record, folder)
        if record and (record.failure or ratio is not None)
        else None,
    )


def _upwards(value: Fraction | None) -> str | None:
    return None if value is None else text(value, BOUND_DIGITS, "up")


def witness_of(name: str, record: Record, folder: Path | None) -> Witness:
    """A file is named after its content too, so a later campaign never replaces it."""
    problem, file = record.trial.case.problem, None
    described = describe_problem(problem)
    if folder:
        digest = hashlib.sha256(to_json(described).encode()).hexdigest()[:8]
        file = str(folder / f"{name.replace('/', '_')}_{digest}.json")
        save_problem(problem, file)
    arguments = list(_arguments(record.trial.options))
    return Witness(problem=described, arguments=arguments, file=file, failure=record.failure)


def _arguments(options: Options) -> Iterator[str]:
    for name, value in options.items():
        flag = {"L_0": "--L0", "digits": "--float64"}.get(name, f"--{name.replace('_', '-')}")
        if value is True or value == "float64":
            yield flag
        elif value is not None and value is not False:
            yield from (flag, exact_text(value) if isinstance(value, Fraction) else str(value))
