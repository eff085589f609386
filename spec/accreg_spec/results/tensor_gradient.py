"""Theorem 3.4 and its printed proof. It is false when C_A is near 1, and its Term II never adds up."""

from collections.abc import Mapping

from sympy import Eq, Rational, ceiling

from accreg_spec.formulas import framework
from accreg_spec.language import (
    Proof,
    Result,
    Statement,
    Term,
    Values,
    Witness,
    big_o,
    have,
    norm,
    smooth,
    substitute,
    total,
)
from accreg_spec.results import contracting_epochs, tensor_schedule
from accreg_spec.results import regularized_epochs as epochs
from accreg_spec.results.contracting_epochs import some_epochs
from accreg_spec.results.epoch_counts import in_epochs, iterations
from accreg_spec.results.regularized_epochs import (
    F,
    drift,
    error,
    i,
    in_epoch,
    length,
    peeled,
    v,
    weight,
    y,
    z,
)
from accreg_spec.results.runs_on_a_line import quadratic_run
from accreg_spec.results.tensor_contraction import RATE, above_one, unrounded
from accreg_spec.results.tensor_schedule import THEOREM
from accreg_spec.symbols import C_A, D, L, S, eps, nu, p, q

PRINTED = framework.TENSOR_SCHEDULE["printed"]

proof = Proof("thm-3.4", ambient=[epochs.power])
printed_number = proof.assume("printed-number", Eq(S, PRINTED.epochs), line=625)
is_smooth = proof.assume(
    "smooth", smooth(F(0), p, nu, L) & Eq(q, p + nu), line=537, note="The case h = 0, as in the witnesses."
)


def _run(
    constant: Term, first: Rational | int, number: int, misses: Mapping[int, Term] | None = None
) -> Values:
    """Epochs of the shortest allowed length on t^2 / 2, from sigma_1 = `first`."""
    run = quadratic_run([first * 2**epoch for epoch in range(number)], misses)
    numbers = {p: 1, nu: 1, L: 1, C_A: constant, eps: first * constant}
    return {**run, **numbers, length: lambda epoch: in_epoch(PRINTED.length, epoch)}


_near_one = Witness(
    _run(Rational(101, 100), Rational(1, 64), 7, {1: Rational(3, 100)}),
    "worst-case",
    "Every epoch is exact but the first, which misses by 3/100, as Assumption 1 allows.",
)
_one_epoch = _run(2, 1, 1)

proof.step(
    "some-epochs",
    PRINTED.epochs >= 1,
    witness={q: 2, C_A: 2, D: 1, L: 1, eps: 4},
    line=625,
    note="For a large eps there is no epoch, and no point to return. The links below take S >= 1.",
)
proof.step(
    "two-terms",
    norm(peeled(0)) <= norm(v) + drift(y),
    given=[S >= 1],
    by=[epochs.peeled_subgradient(n=S)],
    line=640,
)

_m = q - 1
_long = have(length(S) > 1, unrounded(s=S))
_from_window = (C_A * L * error(S - 1) ** _m / (length(S) - 1) ** _m) ** q
_from_length = C_A * L * (C_A * weight(S) * error(S - 1) ** q / (C_A * 4**q * 2 ** (q - 2) * q)) ** _m
_decayed = weight(S) * D**q / (2 ** (q - 2) * q * 4 ** (q * S))
_rounded = C_A * weight(S) * (weight(S) * D**q / (2**_m * 4 ** (q * S))) ** _m
decay = proof.specialise(
    "decay",
    contracting_epochs.decay,
    {},
    discharge={contracting_epochs.contraction: [RATE.contraction]},
)
proof.step(
    "window",
    norm(v) ** q <= _from_window,
    given=[S >= 1],
    by=[_long, RATE.window_bound, epochs.closer(s=S)],
    line=647,
)
proof.step("epoch-length", _from_window <= _from_length, given=[S >= 1], by=[unrounded(s=S)], line=649)
proof.step(
    "linear-convergence",
    _from_length <= C_A * L * _decayed**_m,
    given=[S >= 1],
    by=[have(error(S - 1) <= D / 4 ** (S - 1), decay(n=S - 1), epochs.near_start)],
    line=650,
)
reaches_L = proof.step(
    "last-weight",
    weight(S) >= L,
    given=[S >= 1],
    by=[have(framework.tensor_levels <= S - 1, printed_number), THEOREM.weights(s=S)],
    line=654,
)
proof.step(
    "replace-L",
    C_A * L * _decayed**_m <= C_A * weight(S) * _decayed**_m,
    given=[S >= 1],
    by=[reaches_L],
    line=656,
)
proof.step("round-down", C_A * weight(S) * _decayed**_m <= _rounded, given=[S >= 1], line=656)
proof.step(
    "term-one-as-printed",
    _rounded <= PRINTED.term_one**q,
    given=[S >= 1],
    by=[above_one, THEOREM.weights(s=S)],
    line=658,
)

_substituted = 2 * 2 ** (_m * (S - 1)) * eps / 4 ** (_m * (S - 1)) + total(
    2 ** (_m * (i - 1)) * framework.drift_radius**_m * eps / (2 * 4 ** ((i + 1) * _m)), i, 1, S
)
drift_bound = proof.specialise(
    "drift-bound",
    contracting_epochs.bound,
    {},
    given=[S >= 1],
    discharge={contracting_epochs.contraction: [RATE.contraction], some_epochs: []},
)
proof.step(
    "apply-lemma",
    drift(y) <= contracting_epochs.allowed_drift,
    given=[S >= 1, substitute(contracting_epochs.close, {z: y})],
    by=[drift_bound(z=y)],
    line=662,
)
proof.step(
    "substitute-weights",
    contracting_epochs.allowed_drift <= _substituted,
    by=[THEOREM.weights],
    witness=_one_epoch,
    line=664,
    note="A factor 4 / C_A is dropped, so the line needs C_A >= 4.",
)
proof.step(
    "sum-to-half",
    _substituted <= PRINTED.term_two,
    given=[S >= 1],
    witness={q: 2, S: 1, eps: 1},
    line=670,
    note="False for every q and S: the first term of the sum alone exceeds eps / 2.",
)
proof.step(
    "term-two-as-printed",
    drift(y) <= PRINTED.term_two,
    witness=_near_one,
    line=670,
    note="Term II is at most 3 eps / 4 once C_A >= 2.",
)
proof.step(
    "combine",
    norm(peeled(0)) <= eps,
    given=[S >= 1, norm(v) <= PRINTED.term_one, drift(y) <= PRINTED.term_two],
    by=[epochs.peeled_subgradient(n=S)],
    line=672,
)
proof.step(
    "count-as-printed",
    in_epochs <= PRINTED.count,
    by=[THEOREM.no_longer],
    witness=Witness(_run(400, 1, 1), "run", "Every run with these parameters has these epoch lengths."),
    line=676,
    note="The bound lacks a factor C_A^(1/q), rounding adds 2S and not S, and the last window is left out.",
)

printed_accuracy = proof.step(
    "accuracy-as-printed", norm(peeled(0)) <= eps, witness=_near_one, line=628, note="It holds once C_A >= 2."
)
_hidden = big_o(q, C_A)
printed_order = proof.step(
    "order-as-printed",
    iterations <= _hidden * framework.tensor_rate,
    witness=Witness(
        {**_one_epoch, length: lambda _: ceiling(_hidden) + 9},
        "worst-case",
        "N_s has only a lower bound, so nothing bounds the count.",
    ),
    line=633,
    note="Take N_s equal to its lower bound, and add a constant for the last epoch.",
)
proof.scale_free("order-scale-free", framework.tensor_rate, [L, eps], line=633)
proof.scale_free("count-scale-free", PRINTED.count - S, [L, eps], by=[tensor_schedule.decay_range], line=676)

RESULT = Result(
    "thm-3.4",
    "The gradient at the tensor methods' rate, under Assumption 1",
    622,
    printed=Statement(
        [*THEOREM.setting, THEOREM.weights, is_smooth, above_one, printed_number],
        [printed_accuracy, printed_order],
        _one_epoch,
    ),
    links=proof.links,
    repaired=Statement(
        THEOREM.hypotheses,
        [tensor_schedule.accuracy, tensor_schedule.count, tensor_schedule.order, tensor_schedule.scale_free],
        _run(framework.least_constant, 1, 1),
    ),
    repair="Take C_A >= 2, S = max(1, .) and N_s equal to its lower bound, and bound Term II by telescoping "
    "the gaps. The iterations, with the last window, are at most "
    "20 (8^(q-2) q C_A^2 L D^(q-1) / eps)^(1/q) + 4, where q = p + nu.",
    extras=[tensor_schedule.early_exit],
)
