"""The JSON that `audit` and `prove` print. Formulas and values are text in sympy's syntax."""

from collections.abc import Mapping, Sequence
from typing import Literal

from msgspec import Struct

from accreg_proofs.audit import ResultAudit, ResultVerdict, StepAudit
from accreg_proofs.checker import Verdict
from accreg_spec.constants import Edition
from accreg_spec.language.proof import explicit
from accreg_spec.results import PAPER


class StepRow(Struct, forbid_unknown_fields=True, kw_only=True):
    """`line` is null for a step that the paper does not print. `failure` says what kind of witness it is."""

    id: str
    edition: Edition
    line: int | None
    verdict: Verdict
    witness: dict[str, str] | None
    failure: str | None
    claim: str
    given: list[str]
    methods: list[str]
    reason: str
    note: str


class ResultRow(Struct, forbid_unknown_fields=True, kw_only=True):
    """`verdict` is on the printed statement. `breaks` names the steps that leave no edition proved."""

    id: str
    title: str
    line: int | None
    verdict: ResultVerdict
    proved_edition: Edition | None
    restrictions: list[str]
    breaks: list[str]
    repair: str
    axioms: list[str]
    uses: list[str]
    steps: list[StepRow]


class AuditFile(Struct, forbid_unknown_fields=True):
    """`results` are the paper's. `subroutines` are the guarantees that it only cites."""

    format: Literal["accreg-audit/1"]
    set: dict[str, str]
    results: list[ResultRow]
    subroutines: list[ResultRow]


class Limit(Struct, forbid_unknown_fields=True):
    """The proofs support `value`. Just beyond it the step `breaks` is not proved."""

    value: str
    breaks: str


class TightestFile(Struct, forbid_unknown_fields=True):
    """A limit is null if none was met within a factor of a million."""

    format: Literal["accreg-tightest/1"]
    name: str
    results: list[str]
    printed: str
    least: Limit | None
    greatest: Limit | None


class ProofFile(Struct, forbid_unknown_fields=True):
    format: Literal["accreg-proof/1"]
    verdict: Verdict
    witness: dict[str, str] | None
    reason: str


def audit_file(audits: Sequence[ResultAudit], settings: Mapping[str, str]) -> AuditFile:
    own, cited = (
        [_result(each) for each in audits if (each.result.id in PAPER) == side] for side in (True, False)
    )
    return AuditFile("accreg-audit/1", dict(settings), own, cited)


def _result(audit: ResultAudit) -> ResultRow:
    return ResultRow(
        id=audit.result.id,
        title=audit.result.title,
        line=audit.result.line or None,
        verdict=audit.verdict,
        proved_edition=audit.proved_edition,
        restrictions=audit.restrictions,
        breaks=[step.id for step in audit.best.breaks],
        repair=audit.result.repair,
        axioms=[axiom.id for axiom in audit.axioms],
        uses=list(audit.uses),
        steps=[_step(step) for step in audit.steps],
    )


def _step(step: StepAudit) -> StepRow:
    fact, outcome = step.fact, step.outcome
    return StepRow(
        id=step.id,
        edition=step.edition,
        line=fact.line or None,
        verdict=outcome.verdict,
        witness=dict(outcome.refutation.values) if outcome.refutation else None,
        failure=outcome.refutation.kind if outcome.refutation else None,
        claim=str(step.valued(explicit(fact) if outcome.verdict == "proved" else fact.claim)),
        given=[str(step.valued(each)) for each in fact.given],
        methods=list(outcome.methods),
        reason=outcome.reason,
        note=step.notes,
    )
