"""`accreg solve`: its options."""

from pathlib import Path
from typing import Annotated

import typer

from accreg.cli import options
from accreg.cli.examples import EXAMPLES
from accreg.cli.options import Count, Text, flag, text_option
from accreg.errors import InputError

_METHODS = "cubic-newton, acnm, cubic-ar, ar, adaptive-ar, guess-and-check, restart, adaptive-restart"
_FILE = "A problem file (JSON or TOML), or data (LIBSVM or a table) with --loss."


def solve(
    file: Annotated[Text, typer.Argument(metavar="FILE", help=_FILE, show_default=False)] = None,
    example: Annotated[Text, text_option("--example", "NAME", f"One of {', '.join(EXAMPLES)}.")] = None,
    loss: options.Loss = None,
    l2: options.Ridge = None,
    l1: options.Lasso = None,
    target: options.Target = None,
    features: Annotated[Text, text_option("--features", "A,B,...", "Default: the other columns.")] = None,
    degree: Annotated[Count, text_option("--degree", "N", "Use each feature's powers 1 to N.")] = None,
    intercept: options.Intercept = False,
    normalize: options.Normalize = False,
    decimal: options.Decimal = None,
    header_line: options.HeaderLine = None,
    encoding: options.Encoding = None,
    method: Annotated[Text, text_option("--method", "M", f"auto (default), {_METHODS}.")] = None,
    subroutine: options.Subroutine = None,
    order: options.Order = None,
    holder: options.Holder = None,
    eps: options.Eps = None,
    digits: Annotated[Count, text_option("--digits", "N", "Precision. Default: what eps needs.")] = None,
    float64: Annotated[bool, flag("--float64", "Compute in doubles.")] = False,
    L: options.Smoothness = None,
    D: options.Distance = None,
    M: options.Regularisation = None,
    L0: options.FirstValue = None,
    theta: options.Theta = None,
    sigma: options.Sigma = None,
    modulus: options.Modulus = None,
    convexity_degree: options.ConvexityDegree = None,
    x0: Annotated[Text, text_option("--x0", "A,B,...", "The start. Default 0.")] = None,
    printed: options.Printed = False,
    early_exit: options.EarlyExit = False,
    max_calls: Annotated[Count, text_option("--max-calls", "N", "Most points to query.")] = None,
    no_check: Annotated[bool, flag("--no-check", "Do not check the contracts.")] = False,
    no_certify: Annotated[bool, flag("--no-certify", "Do not certify the answer.")] = False,
    trace: Annotated[Path | None, text_option("--trace", "FILE", "Write the iterates as a trace.")] = None,
    plot: Annotated[Path | None, text_option("--plot", "FILE", "Draw the run: PNG, SVG or PDF.")] = None,
    as_json: options.Json = False,
) -> None:
    """Minimise a convex problem, check every contract, and certify the answer."""
    from accreg.cli import values
    from accreg.cli.solve_run import Outputs, open_source, run
    from accreg.solving.options import Options

    if float64 and digits is not None:
        raise InputError("give --digits or --float64, not both")
    settings = values.problem_settings(l2, l1, target, intercept, normalize) | {
        "x0": values.entries(x0),
        "features": values.names(features),
        "degree": degree,
        "decimal": decimal,
        "header_line": header_line,
    }
    chosen = Options(
        method="auto" if method is None else method,
        subroutine=subroutine,
        order=order,
        digits="float64" if float64 else digits,
        printed=printed,
        early_exit=early_exit,
        x0=None,  # it is among the problem's settings
        max_calls=max_calls,
        check=not no_check,
        certify=not no_certify,
        **values.method_numbers(holder, eps, L, D, M, L0, theta, sigma, modulus, convexity_degree),
    )
    outputs = Outputs(as_json, trace, plot)
    outputs.protect(file)
    raise typer.Exit(run(open_source(file, example, loss, settings, encoding), chosen, outputs))
