"""A subroutine's guarantee, proved for one run, applied to every epoch of Algorithm 3.1."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from sympy import And, Basic, Eq, Expr, Lambda, Symbol
from sympy.core.function import UndefinedFunction

from accreg_spec.language import Fact, Hint, Hypothesis, Proof, Values, norm, sequence
from accreg_spec.language.terms import Replacement, sequences
from accreg_spec.results import regularized_epochs as epochs
from accreg_spec.results.geometric_schedule import Schedule
from accreg_spec.results.inner import single_run
from accreg_spec.results.lifting import lift, sequence_like
from accreg_spec.results.regularized_epochs import F, length, v, x, x_star, y
from accreg_spec.symbols import N, S, grad, s

runs_for = sequence("runs_for", integer=True, positive=True)  # the steps that epoch s takes
best = Symbol("best", integer=True, positive=True)  # the step of the window with the least slope
_index = Symbol("j", integer=True)


def by_epoch(old: UndefinedFunction) -> UndefinedFunction:
    """The sequence with the epoch as a first argument, and the same range."""
    return sequence_like(old(_index), f"{old.name}_in", getattr(old, "sort", "number"))


@dataclass
class EveryEpoch:
    """States that each epoch is a run which meets `of_one_run`, and carries that run's facts over."""

    proof: Proof
    line: int
    of_one_run: Sequence[Hypothesis]
    lifted: dict[Hypothesis, Hypothesis] = field(default_factory=dict)

    def __post_init__(self) -> None:
        for old in self.of_one_run:
            # Only the last epoch has a window.
            epoch, up_to = (S, {}) if old is single_run.least else (s, {s: S})
            name = f"each-epoch-{old.id.replace('/', '-')}"
            if (new := lift(self.proof, name, old, self._at(epoch), up_to, self.line)) is not old:
                self.lifted[old] = new
        X, T, V = map(by_epoch, (single_run.X, single_run.T, single_run.V))
        ends = And(Eq(x(s), X(s, length(s))), length(s) <= runs_for(s))
        picks = And(Eq(y, T(S, best)), Eq(v, V(S, best)), length(S) < best, best <= 2 * length(S))
        self.ends = self.proof.assume("ends", ends, over=[s], given=[s <= S], line=self.line)
        self.picks = self.proof.assume("picks", picks & (2 * length(S) <= runs_for(S)), line=self.line)

    @property
    def _sequences(self) -> list[UndefinedFunction]:
        parts = (part for each in self.of_one_run for part in (each.claim, *each.given))
        return sorted(sequences(*parts), key=str)

    def _at(self, epoch: Expr) -> Replacement:
        return {
            single_run.target: F(epoch),
            single_run.start: x(epoch - 1),
            single_run.solution: x_star(epoch),
            single_run.horizon: runs_for(epoch),
            N: length(S),
            grad: norm(v),
            **{old: Lambda(_index, by_epoch(old)(epoch, _index)) for old in self._sequences},
        }

    def in_each(self, name: str, fact: Fact) -> Fact:
        discharge: dict[Hypothesis, list[Hint]] = {old: [new] for old, new in self.lifted.items()}
        return self.proof.specialise(name, fact, self._at(s), given=[s <= S], discharge=discharge)

    def in_last(self, name: str, fact: Fact) -> Fact:
        discharge: dict[Hypothesis, list[Hint]] = {
            old: [new(s=S) if s in new.over else new] for old, new in self.lifted.items()
        }
        return self.proof.specialise(name, fact, self._at(S), given=[S >= 1], discharge=discharge)

    def applied(
        self, theorem: Schedule, accuracy: Fact, value: Sequence[Hint], window: Sequence[Hint]
    ) -> tuple[list[Hypothesis], Fact]:
        """The theorem's hypotheses with the method's definition in place of the assumption, and its accuracy.

        `value` proves the assumption's first part in epoch s, and `window` its second part.
        """
        rate, inside = theorem.rate, self.lifted[single_run.slopes](s=S, k=best)
        value_bound = self.proof.step("value-bound", rate.value_bound.claim, given=[s <= S], by=value)
        in_window = self.proof.step(
            "in-window", epochs.in_window.claim, given=[S >= 1], by=[self.picks, inside]
        )
        proved: dict[Hypothesis, list[Hint]] = {
            rate.value_bound: [value_bound],
            rate.window_bound: [theorem.at_least_one, *window],
            epochs.in_window: [theorem.at_least_one, in_window],
        }
        kept = [each for each in theorem.hypotheses if each not in proved]
        method = [self.lifted.get(each, each) for each in self.of_one_run]
        hypotheses = list(dict.fromkeys([*kept, *method, self.ends, self.picks]))
        return hypotheses, self.proof.specialise("accuracy", accuracy, {}, discharge=proved)

    def example(self, run: Values, last: int) -> Values:
        """One epoch that is `run`, with its least slope at the `last` step."""

        def of_epoch(terms: Callable[..., Basic | int]) -> Callable[..., Basic | int]:
            return lambda _, index: terms(index)

        found = {by_epoch(old): of_epoch(terms) for old in self._sequences if callable(terms := run[old])}
        return {**run, **found, runs_for: lambda _: last, best: last}
