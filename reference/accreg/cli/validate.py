"""`accreg validate`."""

from typing import Annotated

import typer

from accreg.cli.common import ExitStatus, JsonOption, PrintedOption, console, flag, printable, text_option

_TRACE = "A trace (JSON Lines), or a table of iterates with the header's facts given as options."
_STATUS = {"conforms": ExitStatus.DONE, "deviates": ExitStatus.FAILED, "undecided": ExitStatus.UNDECIDED}

Text = str | None
Count = int | None


def validate(
    trace: Annotated[str, typer.Argument(metavar="TRACE", help=_TRACE, show_default=False)],
    method: Annotated[Text, text_option("--method", "M", "The method that was implemented.")] = None,
    precision: Annotated[Text, text_option("--precision", "P", "float32, float64 or the digits.")] = None,
    problem: Annotated[Text, text_option("--problem", "FILE", "A problem file, or data with --loss.")] = None,
    loss: Annotated[Text, text_option("--loss", "NAME", "logistic or squares.")] = None,
    l2: Annotated[Text, text_option("--l2", "X", "Add X |x|^2 / 2 to --problem.")] = None,
    l1: Annotated[Text, text_option("--l1", "X", "Add X |x|_1 to --problem.")] = None,
    target: Annotated[Text, text_option("--target", "COLUMN", "The data's target column.")] = None,
    intercept: Annotated[bool, flag("--intercept", "Put a column of ones first in the data.")] = False,
    normalize: Annotated[bool, flag("--normalize", "Scale the data's rows to unit length.")] = False,
    x0: Annotated[
        Text, text_option("--x0", "A,B,...", "Default: a row with k = 0, or the problem's.")
    ] = None,
    L: Annotated[Text, text_option("--L", "X", "Hoelder constant that the run used.")] = None,
    D: Annotated[Text, text_option("--D", "X", "Its bound on the distance to a minimiser.")] = None,
    eps: Annotated[Text, text_option("--eps", "E", "Its target for the gradient norm.")] = None,
    M: Annotated[Text, text_option("--M", "X", "Regularisation of cubic-newton.")] = None,
    L0: Annotated[Text, text_option("--L0", "X", "First value of its line search.")] = None,
    sigma: Annotated[Text, text_option("--sigma", "X", "sigma_1, or the first guess of the modulus.")] = None,
    modulus: Annotated[Text, text_option("--modulus", "X", "Modulus of uniform convexity.")] = None,
    convexity_degree: Annotated[Text, text_option("--convexity-degree", "Q", "Its degree.")] = None,
    order: Annotated[Count, text_option("--order", "P", "Order of the derivatives used.")] = None,
    holder: Annotated[Text, text_option("--holder", "NU", "Hoelder exponent, from 0 to 1.")] = None,
    subroutine: Annotated[Text, text_option("--subroutine", "A", "A built-in subroutine.")] = None,
    assumption: Annotated[Count, text_option("--assumption", "N", "What your own one meets: 1 to 3.")] = None,
    constant: Annotated[Text, text_option("--constant", "X", "That assumption's constant C_A.")] = None,
    theta: Annotated[Text, text_option("--theta", "X", "Allow a step the residual X r^(q-1).")] = None,
    step_tolerance: Annotated[
        Text, text_option("--step-tolerance", "X", "Allow a cubic step the residual X |gradient|.")
    ] = None,
    printed: PrintedOption = False,
    early_exit: Annotated[bool, flag("--early-exit", "The run may end an epoch, or itself, early.")] = False,
    finished: Annotated[bool, flag("--finished", "The run came to its own end on the last row.")] = False,
    columns: Annotated[Text, text_option("--columns", "A,B,...", "The table's columns of x.")] = None,
    decimal: Annotated[Text, text_option("--decimal", "MARK", "point or comma, if in doubt.")] = None,
    header_line: Annotated[
        Count, text_option("--header-line", "N", "The table's header; 0 for none.")
    ] = None,
    encoding: Annotated[Text, text_option("--encoding", "NAME", "Of a trace that does not mark it.")] = None,
    as_json: JsonOption = False,
) -> None:
    """Judge another implementation's run: whether it is right, and if not, where and why."""
    from rich.progress import Progress

    from accreg.cli.solve_run import listed, number
    from accreg.cli.validate_facts import decimal_mark, declared_precision, declared_problem
    from accreg.formats.documents import reals, to_json
    from accreg.validation.api import Facts, validate_showing
    from accreg.validation.rendering import report_lines

    settings = {
        "l2": l2,
        "l1": l1,
        "target": target,
        "intercept": intercept or None,
        "normalize": normalize or None,
    }
    facts = Facts(
        problem=declared_problem(problem, loss, settings),
        method=method,
        precision=declared_precision(precision),
        x0=None if x0 is None else reals(listed(x0, blanks=True), "--x0"),
        finished=finished,
        L=number(L, "--L"),
        D=number(D, "--D"),
        eps=number(eps, "--eps"),
        M=number(M, "--M"),
        L_0=number(L0, "--L0"),
        sigma=number(sigma, "--sigma"),
        modulus=number(modulus, "--modulus"),
        convexity_degree=number(convexity_degree, "--convexity-degree"),
        order=order,
        holder=number(holder, "--holder"),
        subroutine=subroutine,
        assumption=assumption,
        C_A=number(constant, "--constant"),
        theta=number(theta, "--theta"),
        step_tolerance=number(step_tolerance, "--step-tolerance"),
        printed=printed,
        early_exit=early_exit,
        columns=None if columns is None else [*listed(columns)],
        header_line=header_line,
        decimal=decimal_mark(decimal),
        encoding=encoding,
    )
    errors = console(stderr=True)
    with Progress(
        console=errors, transient=True, disable=not errors.is_terminal, redirect_stdout=False
    ) as bar:
        task = bar.add_task("validating", total=None)
        report = validate_showing(
            trace, facts, lambda done, total: bar.update(task, completed=done, total=total)
        )
    print(to_json(report) if as_json else "\n".join(map(printable, report_lines(report))), flush=True)
    raise typer.Exit(_STATUS[report.verdict])
