"""Reads the options of `accreg audit`, runs the checker, and writes the files."""

import sys
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from sympy import Expr

from accreg.cli.audit_view import show_audit, show_range
from accreg.cli.common import ExitStatus
from accreg.errors import InputError
from accreg.formats.audits import Limit, TightestFile, audit_file
from accreg.formats.documents import to_json
from accreg.formats.output import writable_folder, write_whole
from accreg.spelling import choose, quoted
from accreg_proofs import exact, export, parallel, tuning
from accreg_proofs.audit import ResultAudit, audit_result, jobs
from accreg_proofs.checker import Checker
from accreg_proofs.reports import errata, page
from accreg_spec import results as catalogue
from accreg_spec.language import Result
from accreg_spec.parsing import FormulaError, parse_formula

_REPORTS: dict[str, Callable[[Sequence[ResultAudit]], str]] = {
    ".html": page.html,
    ".md": errata.markdown,
    ".tex": errata.tex,
}


@dataclass(frozen=True)
class Request:
    results: list[Result]
    named: bool  # whether the reader chose the results
    overrides: Mapping[str, Expr]

    @staticmethod
    def read(names: Sequence[str], settings: Sequence[str]) -> "Request":
        chosen = {choose(name, catalogue.MODULES, "result") for name in names}
        pairs = [_setting(each) for each in settings]
        results = [catalogue.load(name) for name in catalogue.MODULES if name in chosen or not chosen]
        overrides = {_constant(name, results): value for name, value in pairs}
        if len(overrides) < len(pairs):
            raise InputError("--set gives one constant twice")
        return Request(results, bool(chosen), overrides)

    def checker(self) -> Checker:
        return Checker(overrides=self.overrides)


def _setting(text: str) -> tuple[str, Expr]:
    name, equals, formula = text.partition("=")
    if not equals:
        raise InputError(f"--set takes NAME=VALUE, not {quoted(text)}")
    try:
        value = parse_formula(formula, {})
    except FormulaError as error:
        raise InputError(f"--set {quoted(name)}: {error}") from None
    if not exact.is_positive(value):
        raise InputError(
            f"--set {quoted(name)}: {quoted(formula)} is not a positive number that the checker can read"
        )
    return name, value


def _constant(name: str, results: Sequence[Result]) -> str:
    return choose(
        name, tuning.constants_in(results), "constant" if len(results) > 1 else f"constant of {results[0].id}"
    )


def run_audit(request: Request, smtlib: Path | None, report: Path | None, as_json: bool) -> ExitStatus:
    _check_targets(smtlib, report)
    checker = request.checker()
    work = (job for result in request.results for job in jobs(result, checker))
    parallel.run_all(work, checker, _progress, in_turn=smtlib is not None)
    audits = [audit_result(result, checker) for result in request.results]
    if as_json:
        print(to_json(audit_file(audits, {name: str(value) for name, value in request.overrides.items()})))
    else:
        show_audit(audits, detailed=request.named)
    if report:
        write_whole(report, _REPORTS[report.suffix.lower()](audits))
    for name, text in export.obligations(audits) if smtlib else ():
        write_whole(Path(smtlib or "", name), text)
    return status_of(audits)


def _check_targets(smtlib: Path | None, report: Path | None) -> None:
    """Refuse a bad path now, and not after the audit."""
    if report and report.suffix.lower() not in _REPORTS:
        raise InputError(f"--report writes .html, .md or .tex, not {quoted(report.name)}")
    if report and (report.is_dir() or not report.parent.is_dir()):
        raise InputError(
            f"--report cannot write {quoted(str(report))}: it must name a file in a folder that exists"
        )
    if smtlib:
        writable_folder(smtlib)


def _progress(done: int, total: int) -> None:
    """A plain counter: a progress bar's thread would make it unsafe to fork."""
    if sys.stderr.isatty():
        line = f"checked {done} of {total}"
        print(f"\r{' ' * len(line)}\r" if done == total else f"\r{line}", end="", file=sys.stderr, flush=True)


def status_of(audits: Sequence[ResultAudit]) -> ExitStatus:
    unproved = [audit for audit in audits if audit.proved_edition is None]
    if any(step.outcome.verdict == "refuted" for audit in unproved for step in audit.best.breaks):
        return ExitStatus.FAILED
    return ExitStatus.UNDECIDED if unproved else ExitStatus.DONE


def run_tightest(request: Request, spelt: str, as_json: bool) -> ExitStatus:
    name = _constant(spelt, request.results)
    users = [result for result in request.results if name in tuning.constants_in([result])]
    named = tuning.constants_in(users)[name]
    found = tuning.supported_range(named, users, request.checker())
    if found is None:
        print(f"there is no proof to tighten: with {name} as it is, a result is not proved", file=sys.stderr)
        return run_audit(Request(users, request.named, request.overrides), None, None, as_json)
    least, greatest = (
        Limit(tuning.as_text(end.value), end.breaks) if end else None for end in (found.least, found.greatest)
    )
    file = TightestFile(
        "accreg-tightest/1",
        name,
        [each.id for each in users],
        tuning.as_text(named.constant.printed),
        least,
        greatest,
    )
    if as_json:
        print(to_json(file))
    else:
        show_range(file, named.constant.meaning)
    return ExitStatus.DONE
