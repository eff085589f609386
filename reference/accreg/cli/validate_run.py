"""The work of `accreg validate`: read the problem, judge the trace, and report."""

from collections.abc import Mapping

from accreg.cli.common import ExitStatus, printable, progress_bar
from accreg.errors import InputError
from accreg.formats.documents import to_json
from accreg.formats.loading import read_source
from accreg.problems import Problem
from accreg.validation.api import validate_showing
from accreg.validation.declarations import Facts
from accreg.validation.rendering import report_lines

_STATUS = {"conforms": ExitStatus.DONE, "deviates": ExitStatus.FAILED, "undecided": ExitStatus.UNDECIDED}


def declared_problem(file: str | None, loss: str | None, settings: Mapping[str, object]) -> Problem | None:
    if file is not None:
        return read_source(file, loss, settings).problem
    for name, value in {"loss": loss, **settings}.items():
        if value is not None:
            raise InputError(f"--{name} says how to read --problem, which is not given")
    return None


def run(trace: str, facts: Facts, as_json: bool) -> ExitStatus:
    with progress_bar("validating") as progress:
        report = validate_showing(trace, facts, progress)
    print(to_json(report) if as_json else "\n".join(map(printable, report_lines(report))), flush=True)
    return _STATUS[report.verdict]
