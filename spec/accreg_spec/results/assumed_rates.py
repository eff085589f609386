"""What Lemmas 3.3 and 3.6 share: an assumed rate, an epoch long enough for it, and the contraction."""

from collections.abc import Sequence
from dataclasses import dataclass

from sympy import And, Expr, Rational
from sympy.logic.boolalg import Boolean

from accreg_spec.formulas import framework
from accreg_spec.language import (
    Hypothesis,
    Proof,
    Result,
    Statement,
    Term,
    Values,
    Witness,
    have,
    norm,
    substitute,
)
from accreg_spec.results import regularized_epochs as epochs
from accreg_spec.results.contracting_epochs import some_epochs
from accreg_spec.results.regularized_epochs import (
    error,
    gap_at,
    in_epoch,
    iterate,
    length,
    radius,
    v,
    weight,
    x,
    x_star,
)
from accreg_spec.results.runs_on_a_line import quadratic_run
from accreg_spec.symbols import C_A, L, N, R, S, k, p, s, sigma

WINDOW = [length(S) <= k, k <= 2 * length(S)]

# One epoch of two iterations on t^2 / 2. In the witness, the window's last iterate strays.
_run: Values = {**quadratic_run([64]), p: 1, C_A: 2, L: 1, length: lambda _: 2}
_exact = Rational(64, 65)
STRAY = Witness(
    {**_run, k: 4, iterate: lambda index: _exact if index < 4 else 0},
    "worst-case",
    "Iterates 2 and 3 are exact, and iterate 4 overshoots to 0.",
)


@dataclass(frozen=True)
class Lines:
    """Where the paper states the epoch's length, the assumption's two parts and the lemma's last sentence."""

    length: int
    value: int
    window: int
    last_sentence: int


class AssumedRate:
    """Assumption 1 or 2, with the lemma's condition N_s >= `shortest`, and the contraction that follows.

    `suffices` says of an iteration k what that condition gives, with the rounding taken off. `more` is the
    rest of the assumption.
    """

    def __init__(
        self,
        proof: Proof,
        gap: Expr,
        window: Expr,
        shortest: Expr,
        suffices: Boolean,
        lines: Lines,
        more: Sequence[Hypothesis] = (),
    ) -> None:
        self._proof, self._gap, self.lines = proof, gap, lines
        self.long_enough = proof.assume(
            "long-enough", length(s) >= in_epoch(shortest, s), over=[s], given=[s <= S], line=lines.length
        )
        self.value_bound = proof.assume(
            "value-bound",
            gap_at(s, x(s)) <= self.gap(s, length(s)),
            over=[s],
            given=[s <= S],
            line=lines.value,
        )
        self.window_bound = proof.assume(
            "window-bound",
            norm(v) <= in_epoch(substitute(window, {N: length(S)}), S),
            line=lines.window,
            note="y is the point of the window at which the subgradient v of f_S is least.",
        )
        self.assumption = [*more, self.long_enough, self.value_bound, epochs.in_window, self.window_bound]

        late = And(substitute(suffices, {sigma: weight(s)}), weight(s) > 0)
        self.unrounded = proof.step(
            "unrounded",
            substitute(late, {k: length(s)}),
            given=[s <= S],
            by=[epochs.positive_weight, self.long_enough],
        )
        self.enough = proof.step(
            "enough",
            self.gap(s, k, R) <= in_epoch(framework.scheduled_gap, s, R),
            given=[s <= S, k >= length(s)],
            by=[have(late, self.unrounded)],
        )
        self.scheduled = proof.step(
            "scheduled-gap",
            gap_at(s, x(s)) <= in_epoch(framework.scheduled_gap, s),
            given=[s <= S],
            by=[self.value_bound, self.enough(k=length(s), R=radius(s))],
        )
        self.contraction = proof.step(
            "contraction",
            error(s) <= framework.contraction * error(s - 1),
            given=[s <= S],
            by=[self.scheduled, epochs.contracts(z=x(s), R=radius(s)), epochs.closer],
        )

    def gap(self, epoch: Term, iterations: Term, start: Expr | None = None) -> Expr:
        return in_epoch(substitute(self._gap, {k: iterations}), epoch, start)

    def result(self, title: str, line: int, of_lemma: Sequence[Hypothesis] = ()) -> Result:
        """The lemma, with its last sentence as printed and as repaired. Only it assumes `of_lemma`."""
        proof, last = self._proof, self.lines.last_sentence
        values = proof.assume(
            "window-values", gap_at(S, iterate(k)) <= self.gap(S, k), over=[k], given=WINDOW, line=last
        )
        claim = norm(iterate(k) - x_star(S)) <= framework.contraction * error(S - 1)
        note = "It needs the value bound at every k of the window, and the assumption gives it at N_S only."
        printed = proof.step("window-as-printed", claim, given=WINDOW, witness=STRAY, line=last, note=note)
        located = epochs.contracts(s=S, z=iterate(k), R=radius(S))
        repaired = proof.step(
            "window",
            claim,
            given=WINDOW,
            by=[some_epochs, values, self.enough(s=S, R=radius(S)), located, epochs.closer(s=S)],
        )
        hypotheses = [*epochs.SETTING, some_epochs, *of_lemma, *self.assumption]
        example = {**_run, iterate: lambda _: _exact}
        return Result(
            proof.id,
            title,
            line,
            printed=Statement(hypotheses, [self.contraction, printed], example),
            links=proof.links,
            repaired=Statement([*hypotheses, values], [self.contraction, repaired], example),
            repair="The first sentence holds. For the second, read the assumption's value bound as holding "
            "at every iterate k >= N_S, with k in place of N_S. The theorems do not need that sentence.",
        )
