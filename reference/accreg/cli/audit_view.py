"""The audit in the terminal: one screen of verdicts, and the details of the results that were named."""

import textwrap
from collections.abc import Sequence

from accreg.cli.tables import show_table
from accreg.formats.audits import TightestFile
from accreg_proofs.audit import ResultAudit, StepAudit
from accreg_proofs.reports import wording

_WIDTH = 100


def show_audit(audits: Sequence[ResultAudit], detailed: bool) -> None:
    results = wording.of_paper(audits)
    if results:
        show_table(
            ["result", "as printed", "proved edition", "printed steps", "refuted at line"],
            list(map(_row, results)),
        )
    cited = [audit for audit in audits if all(audit is not each for each in results)]
    if cited:
        _say(f"Subroutines: {', '.join(f'{each.result.id} {each.best.verdict}' for each in cited)}.")
    for audit in audits:
        if detailed or audit.proved_edition is None:
            _show_result(audit, detailed)
    _say(f"{wording.settings(audits)} {wording.overview(audits)}".strip())
    if not detailed:
        print("For witnesses and repairs: accreg audit RESULT, or accreg audit --report audit.html")


def _row(audit: ResultAudit) -> list[str]:
    links = audit.links
    refuted = (step.fact.line for step in audit.faults if step.outcome.verdict == "refuted")
    lines = [str(line) for line in dict.fromkeys(refuted) if line]
    proved = sum(step.outcome.verdict == "proved" for step in links)
    share = f"{proved} of {len(links)} hold" if links else "none"
    return [
        audit.result.id,
        audit.verdict,
        wording.proved(audit),
        share,
        " ".join(lines[:4]) + " ..." * (len(lines) > 4),
    ]


def _show_result(audit: ResultAudit, detailed: bool) -> None:
    print(f"{wording.label(audit)}: {audit.result.title}")
    if detailed:
        for step in audit.faults:
            _show_step(wording.place(step, audit), step)
        _say(f"Repair: {audit.result.repair}" if audit.result.repair else "", 2)
        _say(f"Axioms: {', '.join(axiom.id for axiom in audit.axioms) or 'none'}.", 2)
    if audit.proved_edition is None:
        _say(f"NOT PROVED: {audit.best.reason}.", 2)
        for step in audit.best.breaks:
            _show_step("Breaks", step)
    print()


def _show_step(heading: str, step: StepAudit) -> None:
    _say(f"{heading}: {step.id} is {step.outcome.verdict}", 2)
    for text in (str(step.valued(step.fact.claim)), " ".join(wording.failure(step)), step.notes):
        _say(textwrap.shorten(text, 400, placeholder=" ..."), 6)


def show_range(file: TightestFile, meaning: str) -> None:
    _say(
        f"{file.name} is {meaning}; the paper has {file.printed}. "
        f"The proof of {', '.join(file.results)} supports:"
    )
    for sign, side, limit in ((">=", "below", file.least), ("<=", "above", file.greatest)):
        if limit:
            print(f"  {file.name} {sign} {limit.value}  (just {side} it, {limit.breaks} is not proved)")
        else:
            print(f"  every value tried {side} it, out to a factor of a million")


def _say(text: str, indent: int = 0) -> None:
    for line in textwrap.wrap(text, _WIDTH - indent, break_long_words=False, break_on_hyphens=False):
        print(" " * indent + line)
