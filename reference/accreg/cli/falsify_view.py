"""The contracts, and a search's report, for a person to read."""

import shlex
from pathlib import Path

from accreg.cli.common import ExitStatus, note, printable
from accreg.cli.tables import show_table
from accreg.formats.documents import to_json
from accreg.formats.falsification import Closest, Falsification, Witness
from accreg.testing.catalog import chosen

_MOST_REPLAYS = 3  # of contracts that held; the JSON has them all
_STATUSES = {"held": ExitStatus.DONE, "violated": ExitStatus.FAILED, "undecided": ExitStatus.UNDECIDED}


def show_contracts(names: list[str], as_json: bool) -> None:
    contracts = chosen(names)
    if as_json:
        rows = [{"id": contract.id, "says": contract.says} for contract in contracts]
        print(to_json({"format": "accreg-contracts/1", "contracts": rows}))
    else:
        show_table(["contract", "says"], [[contract.id, contract.says] for contract in contracts])


def show_report(report: Falsification, folder: Path, as_json: bool) -> ExitStatus:
    if as_json:
        print(to_json(report))
    else:
        _show_text(report, folder)
    if not report.complete:
        note("interrupted; this is the search so far")
    return _STATUSES[report.verdict] if report.complete else ExitStatus.INTERRUPTED


def _show_text(report: Falsification, folder: Path) -> None:
    rows = report.contracts
    headings = ["contract", ">held", ">violated", ">undecided", ">worst ratio", ">proved K", ">K reached"]
    styles = ["red" if row.violated else "" if row.held else "yellow" for row in rows]
    show_table(headings, [_cells(row) for row in rows], styles)
    for row in rows:
        if row.witness and (row.violated or len(rows) <= _MOST_REPLAYS):
            _show_replay(row.witness, f"closest to breaking {row.id}: {row.says}")
    for witness in report.errors:
        _show_replay(witness, "")
    print(f"{report.verdict}: {_summary(report)}")
    print(printable(f"the problems are in {folder}; --json gives the options that replay each"))


def _cells(row: Closest) -> list[str]:
    figures = (figure or "" for figure in (row.worst_ratio, row.constant, row.reached))
    return [row.id, f"{row.held:,}", f"{row.violated:,}", f"{row.undecided:,}", *figures]


def _show_replay(witness: Witness, heading: str) -> None:
    print(printable(witness.failure or heading))
    print(printable(f"  {shlex.join(['accreg', 'solve', witness.file or 'FILE', *witness.arguments])}"))


def _summary(report: Falsification) -> str:
    violated = sum(bool(row.violated) for row in report.contracts)
    unseen = sum(not (row.held or row.violated) for row in report.contracts)
    runs = f"{report.runs:,} run{'s' * (report.runs != 1)}"
    parts = [f"{violated} of {len(report.contracts)} contracts violated in {runs}"]
    parts += [f"{unseen} never decided (raise --examples or --length)"] * bool(unseen)
    parts += ["the library raised an error"] * bool(report.errors)
    return ", ".join(parts)
