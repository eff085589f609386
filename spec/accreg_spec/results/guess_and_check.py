"""Theorem 4.2: Algorithm 4.2 guesses the distance to the minimisers. The statement and its printed proof.

The links are about numbers alone, and D is D_0 in them.
"""

from sympy import Eq, Expr, Lambda, Rational, Symbol, ceiling, log

from accreg_spec.formulas import parameter_free as formulas
from accreg_spec.formulas.parameter_free import L_2N, L_k, L_max
from accreg_spec.language import (
    Proof,
    Result,
    Statement,
    Term,
    Values,
    Witness,
    big_o,
    last_term,
    no_terms,
    norm,
    substitute,
    total,
)
from accreg_spec.results import adaptive_epochs as run
from accreg_spec.results import adaptive_runs
from accreg_spec.results import guess_and_check_count as counted
from accreg_spec.results import regularized_epochs as epochs
from accreg_spec.results.guess_and_check_count import calls, guessed, probe, probe_slope, probed, start
from accreg_spec.results.repeated_runs import T, all_spent, f, t
from accreg_spec.symbols import C_A, D, N, R, dist, eps, grad, nu, p, q, sigma_1

proof = Proof("thm-4.2", ambient=[epochs.power])


def _printed(guess: Term) -> Expr:
    return (L_max * q * 3 * (9 * guess) ** (q - 1) / (4 * eps)) ** (1 / q)


_step = 4 ** ((q - 1) / q)
_costs = total(_printed(D * 4**t), t, 1, T)
_closed = _printed(D) * _step**T * _step / (_step - 1)
_bracket = [dist <= 4**T * D, dist >= 4 ** (T - 1) * D]
proof.step(
    "probe-gradient",
    norm(probe_slope) <= L_k * R ** (q - 1),
    given=[grad <= substitute(formulas.adaptive_window, {L_2N: L_k, N: 1})],
    line=984,
    note="Assumption 3 bounds the gradient at z_1^2, here `grad`, and not the one at x_1^2.",
    witness={q: 2, L_k: 1, R: Rational(1, 2), grad: 0, probe_slope: 1},
)
proof.step("probe-radius", L_k * R ** (q - 1) <= L_k * dist ** (q - 1), given=[dist >= R], line=984)
proof.step("short-guess", formulas.first_guess <= dist, given=[grad <= L_k * dist ** (q - 1)], line=987)
proof.step(
    "accuracy-of-guess",
    Eq(substitute(formulas.accuracy, {sigma_1: formulas.guess_sigma}), eps * (dist / D) ** (q - 1)),
    line=990,
)
proof.step(
    "positive-guess",
    formulas.first_guess > 0,
    line=1013,
    note="A probe that solves its subproblem gives D_0 = 0, and no 4^T D_0 reaches the distance.",
    witness={q: 2, grad: 0, L_k: 1},
)
proof.step(
    "guesses",
    ceiling(log(dist / D) / log(4)) >= T - 1,
    given=_bracket,
    by=[dist > 0, log(dist / D) / log(4) >= T - 1],
    line=1014,
)
proof.step(
    "cost-of-call",
    big_o(q) * _printed(D) >= 2 * N,
    line=1018,
    note="It drops the term S of line 965. Every call costs 2 N_1 iterations, however small the guess.",
    witness={q: 2, N: 2, L_max: 2, eps: 27, D: 1 / big_o(q) ** 2},
)
_sum = proof.step(
    "sum-of-costs",
    (_step - 1) * _costs <= _printed(D) * _step**T * _step,
    induct=(T, 0),
    base=[no_terms(_costs.between(1, 0))],
    by=[last_term(_costs.between(1, T + 1))],
)
proof.step("geometric-sum", _costs <= _closed, by=[_step > 1, _sum], line=1019)
proof.step(
    "last-guess",
    _closed <= _printed(dist) * 16 ** ((q - 1) / q) / (_step - 1),
    given=_bracket,
    by=[_step > 1],
    line=1020,
)
_links = list(proof.links)


def _one_call(call: Values) -> Values:
    """One call on x^2 / 2 from 1, for eps = 1/4. Its sigma_1 is 1 / (108 D_1)."""
    return {
        **adaptive_runs.FIRST_ORDER,
        **calls.values(lambda number: call),
        T: 1,
        eps: Rational(1, 4),
        dist: 1,
        f: adaptive_runs.half_square,
        start: 1,
    }


_z = Symbol("z", real=True)
_epochs = ceiling(big_o(p, nu, C_A)) + 1
_endless: Values = {
    **_one_call(adaptive_runs.endless_run(_epochs)),
    probed: Lambda(_z, (_z**2 + (_z - 1) ** 2) / 2),
    L_k: 1,
    probe: (1 + Rational(1, 432)) / 2,
    probe_slope: Rational(1, 432),
    guessed: lambda number: 4**number / 432,
    all_spent: lambda number: 2 + 4 * _epochs * number,
}
printed_count = proof.step(
    "printed-count",
    all_spent(T) <= big_o(p, nu, C_A) * (formulas.estimate_scale * dist ** (q - 1) / eps) ** (1 / q),
    line=1007,
    note="The first call of Algorithm 4.1 need not stop. Also D_0 needs sigma_1, which needs D_0.",
    witness=Witness(_endless, "worst-case"),
)

_example: Values = {
    **_one_call(adaptive_runs.short_run(Rational(1, 216), 1)),
    probed: adaptive_runs.half_square,
    L_k: 1,
    probe: Rational(1, 2),
    probe_slope: Rational(1, 2),
    guessed: lambda number: 4**number / 2,
    all_spent: lambda number: 2 + 4 * number,
}

RESULT = Result(
    "thm-4.2",
    "Guessing the distance costs a constant factor",
    1005,
    printed=Statement(
        [
            *calls.hypotheses(run.HYPOTHESES["printed"]),
            *counted.SHARED,
            counted.missed["printed"],
            counted.on_subproblem,
        ],
        [printed_count],
        _endless,
    ),
    links=_links,
    repaired=Statement(
        counted.HYPOTHESES,
        [counted.underestimate, counted.count],
        _example,
    ),
    repair=(
        "Call the repaired Algorithm 4.1. Take the two probe steps on f itself, define D_0 from the "
        "gradient at z_1^2, and return if it meets eps. With M = c_A max{pL, L_0, theta}, the algorithm "
        "then stops within 2 + 267 (3 M (9 dist)^(q-1) / eps)^(1/q) iterations."
    ),
    extras=[counted.scale_free],
)
