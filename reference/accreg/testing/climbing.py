"""One search of a campaign. It depends on its own description alone, so any process can run it."""

from dataclasses import dataclass, field, replace
from fractions import Fraction

import hypothesis
from hypothesis import strategies as st

from accreg.arithmetic.evaluator import upper_bound
from accreg.arithmetic.scalars import fraction, is_huge
from accreg.contracts.ledger import ContractReport
from accreg.solving.options import Options
from accreg.solving.plan import Plan
from accreg.solving.result import ContractViolation
from accreg.solving.solver import Solver
from accreg.testing.catalog import CONTRACTS
from accreg.testing.search import smallest_failure
from accreg.testing.trials import Setup, Trial, trials

_SHRINKS = 100
_CLIP = Fraction(2)  # keeps a ratio within the range of a float
_CALLS_PER_ITERATION = 4


@dataclass(frozen=True)
class Climb:
    """Raises the ratio of `focus` over runs of `setups`. A violation of one of `wanted` ends it."""

    focus: str
    wanted: frozenset[str]
    setups: tuple[Setup, ...]
    examples: int
    seed: int
    length: int
    printed: bool


@dataclass(frozen=True)
class Record:
    """A run, with its ratio and its constant for one contract."""

    trial: Trial
    ratio: Fraction | None = None
    constant: Fraction | None = None
    failure: str | None = None

    def beats(self, other: "Record") -> bool:
        """A failure beats any ratio. Of two failures the shorter to write down is the better witness."""
        if self.failure and other.failure:
            return len(repr(self.trial)) < len(repr(other.trial))
        if self.failure or other.failure:
            return bool(self.failure)
        return self.ratio is not None and (other.ratio is None or self.ratio > other.ratio)


@dataclass
class Tally:
    runs: int = 0
    counts: dict[str, tuple[int, int, int]] = field(default_factory=dict)  # held, violated, undecided
    records: dict[str, Record] = field(default_factory=dict)
    errors: dict[str, Record] = field(default_factory=dict)  # by the kind of exception

    def absorb(self, other: "Tally") -> None:
        self.runs += other.runs
        for name, more in other.counts.items():
            before = self.counts.get(name, (0, 0, 0))
            self.counts[name] = (before[0] + more[0], before[1] + more[1], before[2] + more[2])
        for mine, theirs in ((self.records, other.records), (self.errors, other.errors)):
            for name, record in theirs.items():
                if name not in mine or record.beats(mine[name]):
                    mine[name] = record


def climb(task: Climb) -> Tally:
    total = Tally()

    def judge(trial: Trial) -> Record | None:
        tally = run(trial)
        total.absorb(tally)
        aim = tally.records.get(task.focus)
        if aim and aim.ratio is not None:
            hypothesis.target(float(max(-_CLIP, min(aim.ratio, _CLIP))))
        failures = (
            record for name, record in tally.records.items() if record.failure and name in task.wanted
        )
        return next(failures, None)

    smallest_failure(_trials(task), judge, examples=task.examples, seed=task.seed, shrinks=_SHRINKS)
    return total


@st.composite
def _trials(draw: st.DrawFn, task: Climb) -> Trial:
    setup = draw(st.sampled_from(task.setups))
    trial = draw(
        trials(setup, float64=draw(st.booleans()), early_exit=draw(st.booleans()), length=task.length)
    )
    limits = Options(max_calls=_CALLS_PER_ITERATION * task.length, printed=task.printed)
    return replace(trial, options=trial.options | limits)


def run(trial: Trial) -> Tally:
    plans: list[Plan] = []
    try:
        reports, violation = Solver(trial.case.problem, trial.options, plans.append).run().contracts, None
    except ContractViolation as error:
        reports, violation = error.result.contracts, error
    except Exception as error:  # the input is valid, so this is a finding, and must not end a long campaign
        kind = type(error).__name__
        return Tally(1, errors={kind: Record(trial, failure=f"{kind}: {error}")})
    return Tally(
        runs=1,
        counts={report.id: (report.held, report.violated, report.undecided) for report in reports},
        records={report.id: _record(trial, report, plans[-1], violation) for report in reports},
    )


def _record(trial: Trial, report: ContractReport, plan: Plan, violation: ContractViolation | None) -> Record:
    contract, ratio, failure = CONTRACTS.get(report.id), report.worst_ratio, None
    if violation and report.violated:
        failure = str(violation) if violation.contract == report.id else f"{report.id} is violated"
    if contract is None or contract.is_rule or ratio is None or is_huge(ratio):
        return Record(trial, failure=failure)
    settings, formula = plan.settings, contract.constant
    constant = None if formula is None else upper_bound(formula, settings.edition, settings.values)
    return Record(trial, fraction(ratio), constant, failure)
