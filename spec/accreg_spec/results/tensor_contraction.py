"""Lemma 3.3: under Assumption 1, an epoch of the stated length contracts by 1/4.

Assumption 1 bounds the gap at iterate N_s only, while the lemma's last sentence needs it in the whole
window. Theorem 3.4 turns out not to need that sentence.
"""

from sympy import And

from accreg_spec.formulas import framework
from accreg_spec.language import Proof, have
from accreg_spec.results import regularized_epochs as epochs
from accreg_spec.results.assumed_rates import STRAY, WINDOW, AssumedRate, Lines
from accreg_spec.results.regularized_epochs import error, gap_at, growth_at, iterate, length, weight, x
from accreg_spec.symbols import C_A, S, k, q, s

proof = Proof("lemma-3.3", ambient=[epochs.power])
above_one = proof.assume("above-one", C_A > 1, line=555)
RATE = AssumedRate(
    proof,
    framework.tensor_gap,
    framework.tensor_window,
    framework.TENSOR_SCHEDULE["printed"].length,
    And(k - 1 >= framework.tensor_length, k > 1),
    Lines(561, 543, 553, 571),
)
unrounded = RATE.unrounded

_from_error = RATE.gap(s, length(s), error(s - 1))
_solved = _from_error * q * 2 ** (q - 2) / weight(s)
proof.step(
    "uniform-convexity",
    gap_at(s, x(s)) >= growth_at(s, x(s)),
    given=[s <= S],
    by=[epochs.growth(n=s, z=x(s))],
    line=578,
    note="The optimality condition quoted for this line should take its subgradient at x_s*, not at x_s.",
)
from_error = proof.step(
    "radius-to-error",
    RATE.gap(s, length(s)) <= _from_error,
    given=[s <= S],
    by=[have(length(s) > 1, unrounded), epochs.closer],
)
combined = proof.step(
    "combined",
    growth_at(s, x(s)) <= _from_error,
    given=[s <= S],
    by=[epochs.growth(n=s, z=x(s)), RATE.value_bound, from_error],
    line=584,
)
proof.step(
    "solved", error(s) ** q <= _solved, given=[s <= S], by=[epochs.positive_weight, combined], line=592
)
proof.step("quarter", _solved <= error(s - 1) ** q / 4**q, given=[s <= S], by=[unrounded], line=597)

_in_window = [S >= 1, *WINDOW]
_long = have(length(S) > 1, unrounded(s=S))
proof.step(
    "window-convexity",
    growth_at(S, iterate(k)) <= gap_at(S, iterate(k)),
    given=_in_window,
    by=[epochs.growth(n=S, z=iterate(k))],
    line=608,
)
proof.step(
    "window-value",
    gap_at(S, iterate(k)) <= RATE.gap(S, k),
    given=_in_window,
    witness=STRAY,
    line=608,
    note="Assumption 1 gives this for k = N_S only.",
)
proof.step(
    "window-later",
    RATE.gap(S, k) <= RATE.gap(S, length(S)),
    given=_in_window,
    by=[_long, k - 1 >= length(S) - 1],
    line=609,
)
proof.step(
    "window-closer",
    RATE.gap(S, length(S)) <= RATE.gap(S, length(S), error(S - 1)),
    given=[S >= 1],
    by=[from_error(s=S)],
    line=609,
)

RESULT = RATE.result("Under Assumption 1 each epoch contracts by 1/4", 559, [above_one])
