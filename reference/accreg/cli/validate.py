"""`accreg validate`."""

from typing import Annotated

import typer

from accreg.cli import options
from accreg.cli.options import Count, Text, flag, text_option

_TRACE = "A trace (JSON Lines), or a table of iterates with the header's facts given as options."


def validate(
    trace: Annotated[str, typer.Argument(metavar="TRACE", help=_TRACE, show_default=False)],
    method: Annotated[Text, text_option("--method", "M", "The method that was implemented.")] = None,
    precision: Annotated[Text, text_option("--precision", "P", "float32, float64 or the digits.")] = None,
    problem: Annotated[Text, text_option("--problem", "FILE", "A problem file, or data with --loss.")] = None,
    loss: options.Loss = None,
    l2: options.Ridge = None,
    l1: options.Lasso = None,
    target: options.Target = None,
    intercept: options.Intercept = False,
    normalize: options.Normalize = False,
    x0: Annotated[
        Text, text_option("--x0", "A,B,...", "Default: a row with k = 0, or the problem's.")
    ] = None,
    L: options.Smoothness = None,
    D: options.Distance = None,
    eps: options.Eps = None,
    M: options.Regularisation = None,
    L0: options.FirstValue = None,
    sigma: options.Sigma = None,
    modulus: options.Modulus = None,
    convexity_degree: options.ConvexityDegree = None,
    order: options.Order = None,
    holder: options.Holder = None,
    subroutine: options.Subroutine = None,
    assumption: Annotated[Count, text_option("--assumption", "N", "What your own one meets: 1 to 3.")] = None,
    constant: Annotated[Text, text_option("--constant", "X", "That assumption's constant C_A.")] = None,
    theta: options.Theta = None,
    step_tolerance: Annotated[
        Text, text_option("--step-tolerance", "X", "Allow a cubic step the residual X |gradient|.")
    ] = None,
    printed: options.Printed = False,
    early_exit: options.EarlyExit = False,
    finished: Annotated[bool, flag("--finished", "The run came to its own end on the last row.")] = False,
    columns: Annotated[Text, text_option("--columns", "A,B,...", "The table's columns of x.")] = None,
    decimal: options.Decimal = None,
    header_line: options.HeaderLine = None,
    encoding: options.Encoding = None,
    as_json: options.Json = False,
) -> None:
    """Judge another implementation's run: whether it is right, and if not, where and why."""
    from accreg.cli import values
    from accreg.cli.validate_run import declared_problem, run
    from accreg.validation.declarations import Facts

    facts: Facts = {
        **values.method_numbers(holder, eps, L, D, M, L0, theta, sigma, modulus, convexity_degree),
        "problem": declared_problem(
            problem, loss, values.problem_settings(l2, l1, target, intercept, normalize)
        ),
        "method": method,
        "precision": values.precision(precision),
        "x0": values.point(x0),
        "order": order,
        "subroutine": subroutine,
        "assumption": assumption,
        "C_A": values.number(constant, "--constant"),
        "step_tolerance": values.number(step_tolerance, "--step-tolerance"),
        "finished": finished or None,  # a flag that is not set leaves the matter to the header
        "printed": printed or None,
        "early_exit": early_exit or None,
        "columns": values.names(columns),
        "header_line": header_line,
        "decimal": values.decimal_mark(decimal),
        "encoding": encoding,
    }
    raise typer.Exit(run(trace, facts, as_json))
