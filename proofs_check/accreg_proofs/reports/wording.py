"""The sentences that every form of the report shares."""

from collections.abc import Sequence

from accreg_proofs.audit import ResultAudit, StepAudit
from accreg_spec.results import PAPER

SOURCE = "Ji and Lan, arXiv 2511.03723v2"
READING = (
    "False is meant literally: an edge case, or a factor left out of an O(), is enough. In the formulas "
    "q is p + nu, F_s is f_s, gap and grad are a value's excess and a gradient's norm, and peeled_0 is the "
    "output's subgradient. In the values, weight(s) is sigma_s and length(s) is N_s."
)

VERDICTS = {
    "holds": "holds",
    "proof-repaired": "holds; its proof needs a repair",
    "false": "false as printed",
    "undecided": "undecided",
}
_KINDS = {
    "numbers": "It fails as an inequality between numbers",
    "run": "It fails in a run of the algorithm",
    "worst-case": "It fails for a worst-case subroutine that the assumption allows",
    "family": "It fails for every constant in the O(), written big_o",
}
_TITLES = {"lemma": "Lemma", "prop": "Proposition", "thm": "Theorem", "cor": "Corollary"}


def label(audit: ResultAudit) -> str:
    kind, _, number = audit.result.id.partition("-")
    return f"{_TITLES[kind]} {number}" if kind in _TITLES else audit.result.id


def of_paper(audits: Sequence[ResultAudit]) -> list[ResultAudit]:
    return [audit for audit in audits if audit.result.id in PAPER]


def tally(steps: Sequence[StepAudit]) -> str:
    verdicts = [step.outcome.verdict for step in steps]
    counts = [
        f"{verdicts.count(each)} {each}" for each in ("proved", "refuted", "undecided") if each in verdicts
    ]
    return ", ".join(counts) or "none"


def proved(audit: ResultAudit) -> str:
    edition = audit.proved_edition
    return "; ".join([edition, *audit.restrictions]) if edition else "none"


def overview(audits: Sequence[ResultAudit]) -> str:
    """What the audit found, and that the rates stand only if it did find that."""
    results = of_paper(audits)
    verdicts = [audit.verdict for audit in results]
    counts = [f"{verdicts.count(each)} {words}" for each, words in _COUNTED.items() if each in verdicts]
    missing = [label(audit) for audit in audits if audit.proved_edition is None]
    links = [step for audit in results for step in audit.links]
    found = (
        f"Results checked: {len(results)} ({', '.join(counts)}). Printed steps: {tally(links)}. "
        if results
        else ""
    )
    if missing:
        return f"{found}No edition is proved of: {', '.join(missing)}."
    return f"{found}Each result is proved as printed or after a repair, and the rates in eps stand."


_COUNTED = {
    "holds": "true as printed",
    "proof-repaired": "true with a repaired proof",
    "false": "false as printed",
    "undecided": "undecided",
}


def settings(audits: Sequence[ResultAudit]) -> str:
    overrides = next((audit.overrides for audit in audits), {})
    changed = ", ".join(f"{name} = {value}" for name, value in overrides.items())
    return f"These verdicts are not about the paper's own constants, but about {changed}." if changed else ""


def failure(step: StepAudit) -> tuple[str, str]:
    """Why a step is not proved: a sentence, and the values that go with it."""
    refutation = step.outcome.refutation
    if refutation is None:
        return f"Undecided: {step.outcome.reason}.", ""
    values = ", ".join(f"{name} = {value}" for name, value in refutation.values.items())
    reads = f"; it then reads {refutation.fails}" if len(refutation.fails) < 90 else ""
    return f"{_KINDS[refutation.kind]}{', at' if values else ''}", f"{values}{reads}".removeprefix("; ")


def place(step: StepAudit, audit: ResultAudit) -> str:
    stated = step.fact in audit.result.printed.claims
    return f"Line {step.fact.line or audit.result.line}{', the statement' * stated}"
