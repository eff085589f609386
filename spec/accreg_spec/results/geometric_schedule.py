"""What the repairs of Theorems 3.4 and 3.7 share: the schedule as hypotheses, and the frame of the proof.

Each theorem brings its own numbers for `gap_accumulation` and `epoch_counts`, and shows that they fit.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from sympy import And, Eq, Expr

from accreg_spec.formulas import framework
from accreg_spec.formulas.schedule import ScheduleFormulas
from accreg_spec.language import Fact, Hint, Hypothesis, Proof, have, norm, subgradient, substitute
from accreg_spec.language.terms import Replacement
from accreg_spec.results import epoch_counts, gap_accumulation
from accreg_spec.results import regularized_epochs as epochs
from accreg_spec.results.assumed_rates import AssumedRate
from accreg_spec.results.contracting_epochs import some_epochs
from accreg_spec.results.regularized_epochs import F, in_epoch, length, peeled, v, weight, y
from accreg_spec.symbols import C_A, L, S, eps, s, sigma_1


@dataclass(frozen=True)
class Numbers:
    """A theorem's values for the variables of `gap_accumulation`."""

    rho: Expr
    second: Expr
    fall: Expr
    slack: Expr

    def replacement(self) -> Replacement:
        """With the largest `gam` and `tail` that they allow."""
        return {
            gap_accumulation.rho: self.rho,
            gap_accumulation.second: self.second,
            gap_accumulation.fall: self.fall,
            gap_accumulation.slack: self.slack,
            gap_accumulation.gam: self.fall**2 / self.rho,
            gap_accumulation.tail: self.second**2 / (self.rho - 1),
        }


class Schedule:
    """Algorithm 3.1 under `rate`, on a repaired schedule. `levels` is its S - 1 before rounding."""

    def __init__(
        self,
        proof: Proof,
        rate: AssumedRate,
        formulas: ScheduleFormulas,
        levels: Expr,
        *,
        line: int,
        constant_line: int,
    ) -> None:
        self._proof, self.rate, self._formulas = proof, rate, formulas
        self.first_weight = substitute(formulas.sigma, {s: 1})
        self.large_constant = proof.assume(
            "large-constant", framework.least_constant <= C_A, line=constant_line
        )
        self.epoch_number = proof.assume("epoch-number", Eq(S, formulas.epochs), line=line)
        self.weights = proof.assume(
            "weights", Eq(weight(s), formulas.sigma), over=[s], given=[s <= S], line=line
        )
        self.no_longer = proof.assume(
            "no-longer",
            length(s) <= in_epoch(formulas.length, s),
            over=[s],
            given=[s <= S],
            line=rate.lines.length,
        )
        # What the printed theorem assumes too, besides its schedule.
        self.setting = [*epochs.SETTING, epochs.near_start, epochs.unpeeled, epochs.peeling, *rate.assumption]
        self.hypotheses = [
            *self.setting,
            self.weights,
            self.large_constant,
            self.epoch_number,
            self.no_longer,
        ]

        self.at_least_one = proof.step("at-least-one", S >= 1, by=[self.epoch_number], alone=True)
        self._reaches_L = proof.step(
            "reaches-L",
            weight(S) >= L,
            by=[have(levels <= S - 1, self.epoch_number), self.at_least_one, self.weights(s=S)],
        )

    def window_gradient(self, bound: Expr) -> Fact:
        """Term I is at most `bound`, by the assumption's second part."""
        by: list[Hint] = [
            self.at_least_one,
            self._reaches_L,
            self.rate.unrounded(s=S),
            self.rate.window_bound,
        ]
        return self._proof.step("window-gradient", norm(v) <= bound, by=by)

    def accumulate(
        self, numbers: Numbers, least_rho: int, fit: Sequence[Hint], last_gradient: Sequence[Hint]
    ) -> tuple[Fact, Fact]:
        """`term_two` and `last_radius` of `gap_accumulation`. `fit` proves its `decays` and `summable`."""
        replacement = {sigma_1: self.first_weight, **numbers.replacement()}
        discharge: dict[Hypothesis, Sequence[Hint]] = {
            some_epochs: [self.at_least_one],
            gap_accumulation.geometric: [self.weights],
            gap_accumulation.ranges: [self.large_constant, numbers.slack >= 1],
            gap_accumulation.decays: fit,
            gap_accumulation.summable: fit,
            gap_accumulation.last_gradient: last_gradient,
        }

        def here(name: str, fact: Fact) -> Fact:
            by = [have(numbers.rho >= least_rho)]
            return self._proof.specialise(name, fact, replacement, by=by, discharge=discharge)

        return here("accumulated", gap_accumulation.term_two), here(
            "last-radius", gap_accumulation.last_radius
        )

    def count(self, first: Expr, ratio: Expr, rounding: int, *ratio_range: Hint) -> Fact:
        """The schedule's count, when N_s <= first ratio^(s-1) + rounding."""
        shortens = self._proof.step(
            "shortens",
            length(s) <= first * ratio ** (s - 1) + rounding,
            given=[s <= S],
            by=[self.no_longer, self.weights],
        )
        summed = self._proof.specialise(
            "summed",
            epoch_counts.count,
            {epoch_counts.first: first, epoch_counts.ratio: ratio, epoch_counts.rounding: rounding},
            discharge={
                some_epochs: [self.at_least_one],
                epoch_counts.ratio_range: ratio_range,
                epoch_counts.shortens: [shortens],
            },
        )
        return self._proof.step(
            "count", epoch_counts.iterations <= self._formulas.count, by=[*ratio_range, summed]
        )

    def accuracy(self, term_one: Fact, term_two: Fact) -> tuple[Fact, Fact]:
        """The output meets eps: with early exits, and with full epochs."""
        early_exit = self._proof.step(
            "accuracy-with-early-exit",
            And(subgradient(F(0), y, peeled(0)), norm(peeled(0)) <= eps),
            by=[self.at_least_one, epochs.peeled_subgradient(n=S), term_one, term_two],
            note="It is enough that each epoch before the last reaches `epoch_gap`, however early.",
        )
        finished = {gap_accumulation.finished: [self.rate.scheduled]}
        return early_exit, self._proof.specialise("accuracy", early_exit, {}, discharge=finished)
