"""`accreg falsify`: its options."""

from importlib.util import find_spec
from pathlib import Path
from typing import Annotated

import typer

from accreg.cli import options
from accreg.cli.common import progress_bar
from accreg.cli.options import flag, text_option
from accreg.errors import InputError

_CONTRACTS = "Ids such as lemma-2.1/rate, or results such as thm-3.4. Default: all."
_FOLDER = "Where to save the problems. Default: accreg-witnesses."


def falsify(
    contracts: Annotated[
        list[str] | None, typer.Argument(metavar="[CONTRACT]...", help=_CONTRACTS, show_default=False)
    ] = None,
    examples: Annotated[int, text_option("--examples", "N", "Problems in all. Default 1000.")] = 1000,
    jobs: Annotated[int, text_option("--jobs", "N", "Processes. The result is the same. Default 1.")] = 1,
    seed: Annotated[int, text_option("--seed", "N", "Default 0.")] = 0,
    length: Annotated[int, text_option("--length", "N", "Iterations in a run, roughly. Default 150.")] = 150,
    out: Annotated[Path, text_option("--out", "DIR", _FOLDER)] = Path("accreg-witnesses"),
    printed: options.Printed = False,
    listing: Annotated[bool, flag("--list", "List the contracts, and search for nothing.")] = False,
    as_json: options.Json = False,
) -> None:
    """Search for the convex problems that come closest to breaking each contract."""
    if find_spec("hypothesis") is None:
        raise InputError("falsify needs Hypothesis: install accreg[testing]")
    from accreg.cli.falsify_view import show_contracts, show_report
    from accreg.cli.workers import workers
    from accreg.testing import campaign

    if listing:
        show_contracts(contracts or [], as_json)
        return
    with workers(jobs) as executor, progress_bar("searching", examples) as progress:
        report = campaign.falsify(
            contracts or [],
            examples=examples,
            seed=seed,
            length=length,
            printed=printed,
            executor=executor,
            folder=out,
            progress=progress,
        )
    raise typer.Exit(show_report(report, out, as_json))
