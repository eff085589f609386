"""`accreg prove`: a reader's own inequality."""

from typing import Annotated

import typer

from accreg.cli import options
from accreg.cli.common import ExitStatus, printable, shortened
from accreg.cli.options import text_option

_STATUS = {"proved": ExitStatus.DONE, "refuted": ExitStatus.FAILED, "undecided": ExitStatus.UNDECIDED}


def prove(
    claim: Annotated[str, typer.Argument(metavar="CLAIM", help='Such as "2^k >= k + 1".')],
    given: Annotated[list[str] | None, text_option("--given", "HYPOTHESIS", "May be repeated.")] = None,
    integers: Annotated[
        list[str] | None, text_option("--integer", "NAME", "Any other variable is real. May be repeated.")
    ] = None,
    as_json: options.Json = False,
) -> None:
    """Prove a claim for all values that meet the hypotheses, or refute it."""
    from accreg.errors import InputError
    from accreg.formats.audits import ProofFile
    from accreg.formats.documents import to_json
    from accreg_proofs.claim import decide_in_time
    from accreg_spec.parsing import FormulaError

    names = [name.strip() for each in integers or [] for name in each.split(",")]
    try:
        decision = decide_in_time(claim, given or [], names)
    except FormulaError as error:
        raise InputError(shortened(str(error))) from None
    witness = dict(decision.witness) if decision.verdict == "refuted" else None
    if as_json:
        print(to_json(ProofFile("accreg-proof/1", decision.verdict, witness, decision.reason)))
    else:
        values = ", ".join(f"{name} = {value}" for name, value in decision.witness.items())
        print(
            printable(
                decision.verdict
                + f" at {values}" * bool(values)
                + f": {decision.reason}" * bool(decision.reason)
            )
        )
    raise typer.Exit(_STATUS[decision.verdict])
