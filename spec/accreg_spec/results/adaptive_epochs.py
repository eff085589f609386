"""The setting of Algorithm 4.1: Assumption 3, the rule for an epoch's length, and the termination test.

S is any number of epochs that the algorithm has completed. A bound on the iterations that holds for every
such S shows that the algorithm stops.
"""

from sympy import And, Eq, Expr, Ge, Gt, Le, Symbol
from sympy.logic.boolalg import Boolean

from accreg_spec.constants import Edition
from accreg_spec.formulas import framework
from accreg_spec.formulas import parameter_free as formulas
from accreg_spec.formulas.parameter_free import L_2N, L_N, L_k, L_max
from accreg_spec.language import Hypothesis, Proof, Term, have, norm, sequence, smooth, substitute, value
from accreg_spec.results import regularized_epochs as epochs
from accreg_spec.results.regularized_epochs import F, error, gap_at, length, radius, v, weight, x, y
from accreg_spec.symbols import C_A, L, N, R, S, dist, k, nu, p, q, s, sigma, sigma_1

estimate = sequence("estimate", positive=True)  # L_{s,k}
iterate = sequence("epoch_iterate", "vector")  # x_s^k
spent = sequence("spent")  # the iterations of the first s epochs


def in_epoch(formula: Expr, epoch: Term, step: Term = k) -> Expr:
    """A formula of Section 4 at one epoch and iteration."""
    return substitute(
        formula,
        {
            s: epoch,
            k: step,
            N: length(epoch),
            R: radius(epoch),
            sigma: weight(epoch),
            L_k: estimate(epoch, step),
            L_N: estimate(epoch, length(epoch)),
            L_2N: estimate(epoch, 2 * length(epoch)),
        },
    )


def stops(edition: Edition, epoch: Term) -> Boolean:
    return Le(in_epoch(L_2N, epoch), in_epoch(formulas.TERMINATION[edition], epoch))


proof = Proof("thm-4.1", ambient=[epochs.power])

started = proof.assume("started", S >= 1, line=808, ambient=True)
start_distance = proof.assume("distance", Eq(dist, error(0)), line=872)
doubling = proof.assume("weights", Eq(weight(s), formulas.epoch_sigma), over=[s], given=[s <= S], line=809)
long_enough = proof.assume(
    "long-enough",
    And(length(s) >= 2, length(s) >= in_epoch(formulas.epoch_rule, s, length(s))),
    over=[s],
    given=[s <= S],
    line=823,
)
shortest = proof.assume(
    "shortest",
    k < in_epoch(formulas.epoch_rule, s),
    over=[s, k],
    given=[s <= S, k >= 2, k <= length(s) - 1],
    line=821,
)
handed_on = proof.assume("handed-on", Eq(x(s), iterate(s, length(s))), over=[s], given=[s <= S], line=825)
nothing_spent = proof.assume("nothing-spent", Eq(spent(0), 0), line=958)
spending = proof.assume(
    "spending", Eq(spent(s), spent(s - 1) + 2 * length(s)), over=[s], given=[s <= S], line=826
)
went_on: dict[Edition, Hypothesis] = {
    edition: proof.assume(
        f"went-on-{edition}", Gt(*stops(edition, s).args), over=[s], given=[s <= S - 1], line=829
    )
    for edition in formulas.TERMINATION
}

_any_iteration = [s <= S, k >= 2, k <= 2 * length(s)]
value_bound = proof.assume(
    "value-bound",
    gap_at(s, iterate(s, k)) <= in_epoch(formulas.adaptive_gap, s),
    over=[s, k],
    given=_any_iteration,
    line=839,
)
capped = proof.assume("capped", estimate(s, k) <= L_max, over=[s, k], given=_any_iteration, line=842)
cap = proof.assume("cap", Eq(L_max, formulas.estimate_cap), line=842)
window_bound = proof.assume("window-bound", norm(v) <= in_epoch(formulas.adaptive_window, S), line=851)

_SHARED = [
    *epochs.SETTING,
    *epochs.OUTPUT,
    started,
    start_distance,
    doubling,
    long_enough,
    shortest,
    handed_on,
    nothing_spent,
    spending,
    value_bound,
    capped,
    cap,
    window_bound,
]

# What only the printed edition asks. The window's point y is z_S^k for k = pick.
pick = Symbol("pick", integer=True, positive=True)
partner = iterate(S, pick)
holder = proof.assume("holder", And(smooth(F(0), p, nu, L), Eq(q, p + nu), nu <= 1), line=816)
no_worse = proof.assume(
    "no-worse", And(length(S) < pick, pick <= 2 * length(S), value(F(0), y) <= value(F(0), partner)), line=847
)
small_start = proof.assume("small-start", sigma_1 <= C_A, line=864)

HYPOTHESES: dict[Edition, list[Hypothesis]] = {
    "printed": [*_SHARED, went_on["printed"], holder, no_worse, small_start],
    "repaired": [*_SHARED, went_on["repaired"]],
}

# For the algorithms that call this one: all its hypotheses, and the variables that differ from call to call.
EITHER_EDITION = [*HYPOTHESES["printed"], went_on["repaired"]]
OF_ONE_RUN = [S, y, v, sigma_1, pick]

rule_at_end = substitute(formulas.epoch_rule, {L_k: L_N})
rule_suffices = proof.step(
    "rule-suffices",
    substitute(formulas.adaptive_gap, {L_k: L_N, k: N}) <= framework.scheduled_gap,
    given=[q >= 2, Ge(N, rule_at_end)],
    by=[rule_at_end - 1 <= N - 1],
    alone=True,
)

_plain = {N: length(s), L_N: estimate(s, length(s)), sigma: weight(s), R: radius(s)}
contraction = proof.step(
    "contraction",
    error(s) <= framework.contraction * error(s - 1),
    given=[s <= S],
    by=[
        have(
            gap_at(s, x(s)) <= in_epoch(framework.scheduled_gap, s),
            epochs.positive_weight,
            long_enough,
            handed_on,
            value_bound(k=length(s)),
            rule_suffices.at(_plain),
        ),
        epochs.contracts(z=x(s), R=radius(s)),
        epochs.closer,
    ],
    line=902,
)
