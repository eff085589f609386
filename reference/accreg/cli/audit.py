"""`accreg audit`: the paper's results, checked afresh."""

import os
from pathlib import Path
from typing import Annotated

import typer

from accreg.cli import options
from accreg.cli.options import text_option


def audit(
    results: Annotated[
        list[str] | None, typer.Argument(metavar="[RESULT]...", help="Such as lemma-2.1. Default all.")
    ] = None,
    settings: Annotated[
        list[str] | None,
        text_option("--set", "NAME=VALUE", "Use your own value of a constant. May be repeated."),
    ] = None,
    tightest: Annotated[
        str | None,
        text_option("--tightest", "NAME", "Find the values of a constant that the proofs support."),
    ] = None,
    smtlib: Annotated[
        Path | None, text_option("--smtlib", "DIR", "Write the solver's obligations here.")
    ] = None,
    report: Annotated[
        Path | None, text_option("--report", "FILE", "Write a report: .html, .md or .tex.")
    ] = None,
    as_json: options.Json = False,
) -> None:
    """Check the paper's results and every step of their proofs."""
    os.environ.setdefault(
        "SYMPY_CACHE_SIZE", "100000"
    )  # sympy reads it on import; its default is too small here
    from accreg.cli.audit_run import Request, run_audit, run_tightest
    from accreg.errors import InputError

    if tightest is not None and (smtlib or report):
        raise InputError("--tightest writes no files; give its answer to --set for --report or --smtlib")
    request = Request.read(results or [], settings or [])
    if tightest is not None:
        raise typer.Exit(run_tightest(request, tightest, as_json))
    raise typer.Exit(run_audit(request, smtlib, report, as_json))
