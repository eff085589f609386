"""From a replayed trace to its verdict."""

from accreg.arithmetic.real import mpf
from accreg.arithmetic.scalars import text
from accreg.formats.results import contract_rows
from accreg.formats.trace_report import Deviation, Kind, Validation, Verdict
from accreg.methods.catalog import CUBIC, ENDLESS
from accreg.validation.causes import Cause, check_cause, precision_cause, step_cause
from accreg.validation.recording import Recording
from accreg.validation.rendering import FAULTS
from accreg.validation.session import Finding, Session

_DIGITS = 4

# Checks by their last words. Any other is part of the algorithm, or follows from it at once.
_PREMISES = ("taylor-bound", "newton-taylor-bound", "distance", "uniform-convexity")
_COUNTS = ("count", "round-count", "rounds")
_GUARANTEES = (
    *("descent", "newton-descent", "rate", "contraction", "gradient", "accuracy", "halving", "superlinear"),
    *(f"assumption-{number}-{part}" for number in "123" for part in ("gap", "window")),
    *("assumption-3-cap", "first-term", "second-term", "drift", "closer-start"),
)
# These follow from right steps and true facts, so they are news only if nothing else has failed.
_CONSEQUENCES = ("lower-relation", "upper-relation", "potential", "growth", "progress", "step-error")
_ORDER: tuple[Kind, ...] = ("algorithm", "premise", "guarantee")  # of several faults on one row

_CUT_OFF = (
    "the trace stops before the run's end. If the run did end there, declare `finished`, "
    "and `early_exit` if it stops once the gradient is within eps"
)


def empty_report(method: str | None) -> Validation:
    return Validation(
        format="accreg-validation/1",
        verdict="undecided",
        message="the trace has no rows",
        method=method,
        rows=0,
        complete=False,
        guarantee="undecided",
        first_deviation=None,
        later_deviations=[],
        untested=["everything"],
        unseen_mistakes=[],
        contracts=[],
    )


def report_of(session: Session, recording: Recording, missing: str | None) -> Validation:
    """`missing` says how the file itself shows that rows were lost."""
    deviations, complete = _deviations(session, recording), session.complete and missing is None
    broken = any(deviation.kind == "guarantee" for deviation in deviations)
    verdict, message = _verdict(session, deviations, missing or (None if complete else _CUT_OFF))
    unseen = [] if deviations else list(dict.fromkeys(mistake.flag for mistake in session.rivals.unrefuted()))
    if session.settings.method in ENDLESS:
        kept = _was_held(session, ("descent", "rate"))
    else:
        kept = session.kept_promise
    return Validation(
        format="accreg-validation/1",
        verdict=verdict,
        message=message,
        method=session.settings.method,
        rows=recording.rows,
        complete=complete,
        guarantee="broken" if broken else "held" if complete and kept else "undecided",
        first_deviation=deviations[0] if deviations else None,
        later_deviations=deviations[1:],
        untested=[] if deviations else _untested(session, unseen),
        unseen_mistakes=unseen,
        contracts=contract_rows(session.monitor.reports),
    )


def _verdict(session: Session, deviations: list[Deviation], cut_off: str | None) -> tuple[Verdict, str]:
    kinds = [deviation.kind for deviation in deviations]
    if kinds:
        *others, last = (FAULTS[kind] for kind in dict.fromkeys(kinds))
        said = f"{', '.join(others)} and {last}" if others else last
        return "deviates", f"the trace {said}" + ", but breaks no guarantee" * (
            cut_off is None and "guarantee" not in kinds
        )
    if session.unjudged:
        return "undecided", f"nothing was violated, but this could not be judged: {session.unjudged}"
    if cut_off:
        return "undecided", f"nothing was violated, but {cut_off}"
    if session.settings.method in CUBIC and not _was_held(session, ("cubic-step",)):
        return (
            "undecided",
            "the trace is too easy to test: no step's cubic term stands out from its tolerance",
        )
    if not session.kept_promise and not _was_held(session, (*_GUARANTEES, "cubic-step")):
        return "undecided", "the trace is too easy to test: rounding hides whether any guarantee held"
    return "conforms", "the run is whole, and nothing that it could test was violated"


def _was_held(session: Session, words: tuple[str, ...]) -> bool:
    return any(report.held and report.id.split("/")[1] in words for report in session.monitor.reports)


def _untested(session: Session, unseen: list[str]) -> list[str]:
    undecided = (
        report.id
        for report in session.monitor.reports
        if not report.held and not report.id.startswith("trace/")
    )
    return [
        *([f"the trace is too easy to show these mistakes: {', '.join(unseen)}"] if unseen else []),
        *(f"{contract}, which was never decided" for contract in undecided),
        *session.untested,
        *([session.unjudged] if session.unjudged else []),
    ]


def _words(finding: Finding) -> str:
    return finding.violation.contract.split("/")[1]


def _kind(finding: Finding) -> Kind:
    words = _words(finding)
    if words in _PREMISES:
        return "premise"
    promised = words in _GUARANTEES + _COUNTS or (words == "termination" and finding.at_finish)
    return "guarantee" if promised else "algorithm"


def _deviations(session: Session, recording: Recording) -> list[Deviation]:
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
