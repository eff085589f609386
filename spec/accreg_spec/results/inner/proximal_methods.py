"""What `agd`, `anpe`, `optimal` and `hyperfast` share: from a growth constant to Assumption 2."""

from collections.abc import Sequence
from dataclasses import dataclass

from sympy import Eq

from accreg_spec.formulas import subroutines
from accreg_spec.language import Fact, Hint, Hypothesis, Proof, have
from accreg_spec.results.inner import proximal, proximal_rates, single_run, taylor_step
from accreg_spec.results.inner.proximal import b
from accreg_spec.results.inner.proximal_rates import E, J
from accreg_spec.results.inner.single_run import T, V, Y, horizon
from accreg_spec.symbols import C_A, M, N, k, nu, p, q, theta

_step = single_run.step_of(M, k)

proof = Proof("proximal")
lipschitz = proof.assume("lipschitz", Eq(nu, 1), line=711)
weight = proof.assume("weight", Eq(M, subroutines.proximal_M), line=731)
solves_model = proof.assume(
    "solves-model", taylor_step.solves_model(*_step), over=[k], given=[k <= horizon], line=731
)
ENVELOPE = [*proximal.ENVELOPE, single_run.least]
TAYLOR_STEPS = [*taylor_step.SETTING, lipschitz, weight, solves_model]

_degree = have(Eq(q, p + 1), taylor_step.orders, lipschitz)
is_close = proof.step(
    "is-close",
    proximal.close.claim,
    given=[k <= horizon],
    by=[
        have(
            taylor_step.nearly_proximal(*_step),
            solves_model,
            taylor_step.inexactness(base=Y(k), end=T(k), slope=V(k)),
        ),
        have(Eq(subroutines.ell + theta, subroutines.beta * M), _degree, weight),
        _degree,
        proximal.naturals,
        proximal.strides,
    ],
)


@dataclass(frozen=True)
class Guarantee:
    """The two parts of Assumption 2, for any C_A that meets `large_enough`."""

    large_enough: Hypothesis
    steps: Sequence[Hypothesis]  # how each step is found
    value: Fact
    window: Fact

    @property
    def hypotheses(self) -> list[Hypothesis]:
        """All but the variant's own rule for the guess."""
        return [*ENVELOPE, *self.steps, self.large_enough]

    def with_taylor_steps(self, method: Proof) -> "Guarantee":
        """The same, with (S) proved from the Taylor step instead of assumed."""
        discharge = {proximal.close: [is_close]}
        value = method.specialise("value", self.value, {}, discharge=discharge)
        return Guarantee(
            self.large_enough,
            TAYLOR_STEPS,
            value,
            method.specialise("window", self.window, {}, discharge=discharge),
        )


def guarantee(method: Proof, variant: subroutines.ProximalVariant, growth: Fact, shortest: Fact) -> Guarantee:
    """`growth` and `shortest` are the variant's proofs of `grows` and `shortest` in `proximal_rates`."""
    large_enough = method.assume("constant", variant.constant <= C_A, line=728)
    numbers = {J: variant.J, E: variant.E}
    signs: list[Hint] = [have(b > 0, proximal.shares), have(2 ** (subroutines.m + 1) > 1), large_enough]
    grows = {proximal_rates.grows: [growth]}
    at_value = method.specialise("value-at-J", proximal_rates.value_bound, {J: variant.J}, discharge=grows)
    value = method.step("value-from-S", at_value.claim, given=[k <= horizon], by=[*signs, at_value])
    window = method.step(
        "window-from-S",
        proximal_rates.window_bound.claim,
        given=[horizon >= 2 * N],
        by=[*signs, shortest, proximal_rates.window_bound.at(numbers)],
    )
    return Guarantee(large_enough, [proximal.close], value, window)
