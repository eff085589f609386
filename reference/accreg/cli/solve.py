"""`accreg solve`: its options."""

from pathlib import Path
from typing import Annotated

import typer

from accreg.cli.common import JsonOption, PrintedOption, flag, text_option
from accreg.cli.examples import EXAMPLES
from accreg.errors import InputError

_METHODS = "cubic-newton, acnm, cubic-ar, ar, adaptive-ar, guess-and-check, restart, adaptive-restart"
_SUBROUTINES = "tensor, adaptive-tensor, agd, anpe, optimal, superfast or hyperfast"
_FILE = "A problem file (JSON or TOML), or data (LIBSVM or a table) with --loss."

Text = str | None
Count = int | None


def solve(
    file: Annotated[Text, typer.Argument(metavar="FILE", help=_FILE, show_default=False)] = None,
    example: Annotated[Text, text_option("--example", "NAME", f"One of {', '.join(EXAMPLES)}.")] = None,
    loss: Annotated[Text, text_option("--loss", "NAME", "logistic or squares.")] = None,
    l2: Annotated[Text, text_option("--l2", "X", "Add X |x|^2 / 2.")] = None,
    l1: Annotated[Text, text_option("--l1", "X", "Add X |x|_1.")] = None,
    target: Annotated[Text, text_option("--target", "COLUMN", "Default: the column y, or the last.")] = None,
    features: Annotated[Text, text_option("--features", "A,B,...", "Default: the other columns.")] = None,
    degree: Annotated[Count, text_option("--degree", "N", "Use each feature's powers 1 to N.")] = None,
    intercept: Annotated[bool, flag("--intercept", "Put a column of ones first.")] = False,
    normalize: Annotated[bool, flag("--normalize", "Scale rows to unit length.")] = False,
    decimal: Annotated[Text, text_option("--decimal", "MARK", "point or comma, if in doubt.")] = None,
    header_line: Annotated[Count, text_option("--header-line", "N", "The header's line; 0 for none.")] = None,
    encoding: Annotated[Text, text_option("--encoding", "NAME", "Of a file that does not mark it.")] = None,
    method: Annotated[Text, text_option("--method", "M", f"auto (default), {_METHODS}.")] = None,
    subroutine: Annotated[Text, text_option("--subroutine", "A", f"{_SUBROUTINES}.")] = None,
    order: Annotated[Count, text_option("--order", "P", "Order of the derivatives used.")] = None,
    holder: Annotated[Text, text_option("--holder", "NU", "Hoelder exponent, from 0 to 1.")] = None,
    eps: Annotated[Text, text_option("--eps", "E", "Gradient norm to reach.")] = None,
    digits: Annotated[Count, text_option("--digits", "N", "Precision. Default: what eps needs.")] = None,
    float64: Annotated[bool, flag("--float64", "Compute in doubles.")] = False,
    L: Annotated[Text, text_option("--L", "X", "Hoelder constant of the p-th derivative.")] = None,
    D: Annotated[Text, text_option("--D", "X", "Bound on the distance from x0 to a minimiser.")] = None,
    M: Annotated[Text, text_option("--M", "X", "Regularisation of cubic-newton.")] = None,
    L0: Annotated[Text, text_option("--L0", "X", "First value of a line search.")] = None,
    theta: Annotated[Text, text_option("--theta", "X", "Inexactness of a step, in the units of L.")] = None,
    sigma: Annotated[Text, text_option("--sigma", "X", "sigma_1, or a first guess of the modulus.")] = None,
    modulus: Annotated[Text, text_option("--modulus", "X", "Modulus of uniform convexity.")] = None,
    convexity_degree: Annotated[
        Text, text_option("--convexity-degree", "Q", "Its degree. Default 2.")
    ] = None,
    x0: Annotated[Text, text_option("--x0", "A,B,...", "The start. Default 0.")] = None,
    printed: PrintedOption = False,
    early_exit: Annotated[bool, flag("--early-exit", "End an epoch once it has contracted.")] = False,
    max_calls: Annotated[Count, text_option("--max-calls", "N", "Most points to query.")] = None,
    no_check: Annotated[bool, flag("--no-check", "Do not check the contracts.")] = False,
    no_certify: Annotated[bool, flag("--no-certify", "Do not certify the answer.")] = False,
    trace: Annotated[Path | None, text_option("--trace", "FILE", "Write the iterates as a trace.")] = None,
    plot: Annotated[Path | None, text_option("--plot", "FILE", "Draw the run: PNG, SVG or PDF.")] = None,
    as_json: JsonOption = False,
) -> None:
    """Minimise a convex problem, check every contract, and certify the answer."""
    from accreg.cli.solve_run import Outputs, listed, number, open_source, run
    from accreg.solving.options import Options

    if float64 and digits is not None:
        raise InputError("give --digits or --float64, not both")
    settings = {
        "l2": l2,
        "l1": l1,
        "x0": None if x0 is None else listed(x0, blanks=True),
        "target": target,
        "features": None if features is None else listed(features),
        "degree": degree,
        "intercept": intercept or None,
        "normalize": normalize or None,
        "decimal": decimal,
        "header_line": header_line,
    }
    options = Options(
        method="auto" if method is None else method,
        subroutine=subroutine,
        order=order,
        holder=number(holder, "--holder"),
        eps=number(eps, "--eps"),
        digits="float64" if float64 else digits,
        L=number(L, "--L"),
        D=number(D, "--D"),
        M=number(M, "--M"),
        L_0=number(L0, "--L0"),
        theta=number(theta, "--theta"),
        sigma=number(sigma, "--sigma"),
        modulus=number(modulus, "--modulus"),
        convexity_degree=number(convexity_degree, "--convexity-degree"),
        printed=printed,
        early_exit=early_exit,
        max_calls=max_calls,
        check=not no_check,
        certify=not no_certify,
    )
    outputs = Outputs(as_json, trace, plot)
    outputs.protect(file)
    raise typer.Exit(run(open_source(file, example, loss, settings, encoding), options, outputs))
