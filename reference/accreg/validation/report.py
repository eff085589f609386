"""From a replayed trace to its verdict."""

from accreg.formats.results import contract_rows
from accreg.formats.trace_report import Deviation, Validation, Verdict
from accreg.methods.catalog import CUBIC, ENDLESS
from accreg.validation.deviations import GUARANTEES, deviations_of
from accreg.validation.recording import Recording
from accreg.validation.rendering import FAULTS
from accreg.validation.session import Session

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
    deviations, complete = deviations_of(session, recording), session.complete and missing is None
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
    if not session.kept_promise and not _was_held(session, (*GUARANTEES, "cubic-step")):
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
