"""`accreg schedule`: the epochs that a theorem prescribes, without running them."""

from typing import Annotated

import typer

from accreg.cli import options
from accreg.cli.options import text_option


def schedule(
    result: Annotated[str, typer.Argument(metavar="RESULT", help="prop-2.2, thm-3.4 or thm-3.7.")],
    L: Annotated[str, options.SMOOTHNESS],
    D: Annotated[str, options.DISTANCE],
    eps: Annotated[str, options.EPS],
    order: Annotated[int | None, text_option("--order", "P", "p, for a theorem. Default 2.")] = None,
    holder: Annotated[str | None, text_option("--holder", "NU", "nu, for thm-3.4. Default 1.")] = None,
    subroutine: Annotated[
        str | None, text_option("--subroutine", "A", "Gives a theorem its C_A. Default tensor, anpe or agd.")
    ] = None,
    constant: Annotated[
        str | None, text_option("--constant", "C", "C_A, in place of a subroutine's.")
    ] = None,
    printed: options.Printed = False,
    as_json: options.Json = False,
) -> None:
    """Show a schedule's epochs, and its length against the promised bound."""
    from accreg.cli.schedule_run import planned
    from accreg.cli.schedule_view import show_schedule

    texts = {"L": L, "D": D, "eps": eps, "holder": holder, "constant": constant}
    raise typer.Exit(show_schedule(planned(result, texts, order, subroutine, printed=printed), as_json))
