"""From the violations of a replay to its deviations: their order, their kinds and their causes."""

from accreg.arithmetic.real import mpf
from accreg.arithmetic.scalars import text
from accreg.formats.trace_report import Deviation, Kind
from accreg.methods.catalog import CUBIC
from accreg.validation.causes import Cause, check_cause, precision_cause, step_cause
from accreg.validation.recording import Recording
from accreg.validation.session import Finding, Session

_DIGITS = 4

# Checks by their last words. Any other is part of the algorithm, or follows from it at once.
_PREMISES = ("taylor-bound", "newton-taylor-bound", "distance", "uniform-convexity")
_COUNTS = ("count", "round-count", "rounds")
GUARANTEES = (
    *("descent", "newton-descent", "rate", "contraction", "gradient", "accuracy", "halving", "superlinear"),
    *(f"assumption-{number}-{part}" for number in "123" for part in ("gap", "window")),
    *("assumption-3-cap", "first-term", "second-term", "drift", "closer-start"),
)
# These follow from right steps and true facts, so they are news only if nothing else has failed.
_CONSEQUENCES = ("lower-relation", "upper-relation", "potential", "growth", "progress", "step-error")
_ORDER: tuple[Kind, ...] = ("algorithm", "premise", "guarantee")  # of several faults on one row


def _words(finding: Finding) -> str:
    return finding.violation.contract.split("/")[1]


def _kind(finding: Finding) -> Kind:
    words = _words(finding)
    if words in _PREMISES:
        return "premise"
    promised = words in GUARANTEES + _COUNTS or (words == "termination" and finding.at_finish)
    return "guarantee" if promised else "algorithm"


def deviations_of(session: Session, recording: Recording) -> list[Deviation]:
    def rank(finding: Finding) -> tuple[int, bool, bool, int]:
        words = _words(finding)
        return finding.row.line, words != "cubic-step", words in _CONSEQUENCES, _ORDER.index(_kind(finding))

    deviations: list[Deviation] = []
    explained = False  # one mistake accounts for the later steps too
    for finding in sorted(session.findings.values(), key=rank):
        if (explained and finding.violation.fit) or (deviations and _words(finding) in _CONSEQUENCES):
            continue
        causes = _causes(session, recording, finding, is_first=not deviations)
        explained |= bool(causes) and not deviations and causes[0].flag not in ("other-M", "inexact-step")
        deviations.append(_deviation(finding, causes))
    return deviations


def _causes(session: Session, recording: Recording, finding: Finding, *, is_first: bool) -> list[Cause]:
    """The rivals speak of the first deviation only: after it, a trace may be anything."""
    violation, row = finding.violation, finding.row
    own = step_cause(violation.fit) if violation.fit else check_cause(violation)
    of_shape = _words(finding) in ("schedule", "parameters", "epoch-rule", "termination")
    if not is_first or of_shape or _kind(finding) == "premise" or row.blown:
        return [own] if own and (is_first or violation.fit or of_shape) else []
    of_subproblem = violation.fit or session.settings.method not in CUBIC
    if of_subproblem and (mistakes := session.rivals.explaining(row.line)):
        return [Cause(mistake.flag, mistake.cause) for mistake in mistakes]
    excess = violation.left / violation.right if violation.fit and violation.right else None
    if coarse := precision_cause(row.vectors["x"], session.judge.balls.bits, excess):
        return [coarse]
    if row.k == 1 and (row.epoch or 1) == 1 and session.point(row.vectors["x"]) == session.start:
        return [Cause("index-off-by-one", "an index is off by one: row 1 is x_0, and should be x_1")]
    if violation.fit and not recording.labelled and _is_at_boundary(recording, finding):
        return [
            Cause("epoch-length", "an epoch is shorter or longer than N_s: label the rows with their epoch")
        ]
    return [own] if own else []


def _is_at_boundary(recording: Recording, finding: Finding) -> bool:
    row = finding.row
    if row.epoch is None or row.k is None:
        return False
    return (row.epoch > 1 and row.k == 1) or row.k >= recording.segments[row.epoch - 1].count - 1


def _deviation(finding: Finding, causes: list[Cause]) -> Deviation:
    violation, row = finding.violation, finding.row
    flags = list(dict.fromkeys(cause.flag for cause in causes))
    return Deviation(
        round=row.round,
        epoch=row.epoch,
        k=row.k,
        line=row.line,
        check=violation.contract,
        kind=_kind(finding),
        meaning=violation.meaning,
        size=_number(violation.left),
        tolerance=_number(violation.right),
        likely_cause=causes[0].words if causes else None,
        mistake=flags[0] if flags else None,
        also_fits=flags[1:],
    )


def _number(value: mpf) -> str:
    """A count in full, and any other number in short."""
    return text(value, 12 if 1 <= value < 10**12 and not value - int(value) else _DIGITS)
