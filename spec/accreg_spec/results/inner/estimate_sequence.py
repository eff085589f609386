"""The estimate-sequence envelope: its potential, the growth of its weight, and the slopes of a window.

Step k uses the weight used(k), which is at most M, and passes the test (A) with it.
"""

from sympy import Eq, Expr

from accreg_spec import axioms
from accreg_spec.formulas import subroutines
from accreg_spec.formulas.framework import prox_modulus
from accreg_spec.language import (
    Proof,
    Term,
    Total,
    have,
    inner,
    last_term,
    no_terms,
    norm,
    sequence,
    substitute,
    total,
    value,
)
from accreg_spec.results.inner import powers, single_run, taylor_step
from accreg_spec.results.inner.single_run import (
    A,
    T,
    V,
    X,
    Z,
    a,
    distance,
    excess,
    horizon,
    n,
    solution,
    start,
    target,
)
from accreg_spec.results.regularized_epochs import power
from accreg_spec.symbols import M, N, R, grad, k, q, r

used = sequence("M_", positive=True)
summed = sequence("s_", "vector")  # the sum of a(i) V(i)


def at_step(formula: Expr, index: Term) -> Expr:
    return substitute(formula, {M: used(index), subroutines.A: A(index), grad: norm(V(index))})


def saved(last: Term) -> Total:
    """The part of the steps' progress that the potential keeps."""
    return total(at_step(subroutines.potential_term, k), k, 1, last)


def tangents(last: Term) -> Total:
    return single_run.tangents(a(k), last)


def estimate(index: Term, point: Expr) -> Expr:
    """The estimating function. Its least value phi is at Z(index)."""
    return tangents(index) + inner(summed(index), point - start) + norm(point - start) ** q / q


def window_weight(before: Term, last: Term) -> Total:
    return total(at_step(subroutines.window_term, k), k, before + 1, last)


proof = Proof("estimate-sequence", ambient=[power])
adds = proof.assume("adds", Eq(A(k), A(k - 1) + a(k)), over=[k], given=[k <= horizon], line=442)
weighs = proof.assume(
    "weighs",
    Eq(a(k) ** q, at_step(subroutines.weight_scale, k) * A(k) ** (q - 1)),
    over=[k],
    given=[k <= horizon],
    line=442,
)
empty = proof.assume("empty", Eq(summed(0), 0), line=442)
sums = proof.assume(
    "sums", Eq(summed(k), summed(k - 1) + a(k) * V(k)), over=[k], given=[k <= horizon], line=442
)
stationary = proof.assume(
    "stationary",
    Eq(summed(n), -axioms.power_gradient(Z(n) - start, q)),
    over=[n],
    given=[n <= horizon],
    line=442,
)
ENVELOPE = [*single_run.RUN, adds, weighs, empty, sums, stationary]

accepted = proof.assume(
    "accepted",
    taylor_step.progresses(*single_run.step_of(used(k), k)),
    over=[k],
    given=[k <= horizon],
    line=442,
)
capped = proof.assume("capped", used(k) <= M, over=[k], given=[k <= horizon], line=442)

positive = proof.step("positive", A(k) > 0, given=[k <= horizon], by=[adds])
grows_around = proof.step(
    "grows-around",
    estimate(n, single_run.point)
    >= estimate(n, Z(n)) + prox_modulus * norm(single_run.point - Z(n)) ** q / q,
    given=[n <= horizon],
    by=[stationary, axioms.power_bregman(u=single_run.point - start, v=Z(n) - start)],
)

_progress = A(k) * at_step(subroutines.progress, k)
moving_z = proof.step(
    "moving-z",
    a(k) * norm(V(k)) * r <= prox_modulus * r**q / q + (1 - 1 / q) * _progress,
    given=[k <= horizon],
    by=[
        have(
            a(k) * norm(V(k)) * r <= (prox_modulus * r**q) ** (1 / q) * _progress ** (1 - 1 / q),
            positive,
            weighs,
        ),
        axioms.young(a=prox_modulus * r**q, b=_progress, w=1 / q),
    ],
)
_shift = Z(k) - Z(k - 1)
one_step = proof.step(
    "one-step",
    estimate(k, Z(k)) - A(k) * value(target, T(k)) - saved(k)
    >= estimate(k - 1, Z(k - 1)) - A(k - 1) * value(target, X(k - 1)) - saved(k - 1),
    given=[k <= horizon],
    by=[
        have(_progress <= (A(k - 1) + a(k)) * inner(V(k), single_run.Y(k) - T(k)), adds, accepted),
        have(
            -a(k) * inner(V(k), _shift) <= a(k) * norm(V(k)) * norm(_shift),
            axioms.cauchy_schwarz(u=V(k), v=_shift),
        ),
        have(Eq(A(k) * value(target, T(k)), (A(k - 1) + a(k)) * value(target, T(k))), adds),
        have(Eq(inner(summed(k), Z(k) - start), inner(summed(k - 1) + a(k) * V(k), Z(k) - start)), sums),
        moving_z(r=norm(_shift)),
        single_run.mixed_tangent,
        grows_around(n=k - 1, point=Z(k)),
        last_term(tangents(k)),
        last_term(saved(k)),
    ],
)
potential = proof.step(
    "potential",
    A(k) * value(target, T(k)) + saved(k) <= estimate(k, Z(k)),
    given=[k <= horizon],
    induct=(k, 1),
    base=[
        have(
            estimate(0, Z(0)) - A(0) * value(target, X(0)) - saved(0) >= 0,
            single_run.begins,
            no_terms(tangents(0)),
            no_terms(saved(0)),
        ),
        one_step(k=1),
    ],
    by=[have(A(k) * excess(X(k)) <= A(k) * excess(T(k)), single_run.keeps_step), one_step(k=k + 1)],
)
underestimates = single_run.underestimates(proof, a(k), summed(n), [empty], [adds, sums])
budget = proof.step(
    "budget",
    A(k) * excess(T(k)) + saved(k) <= distance**q / q,
    given=[k <= horizon],
    by=[potential, underestimates(n=k), grows_around(n=k, point=solution)],
)
saved_sign = proof.step("saved-sign", saved(n) >= 0, termwise=k)
gap = proof.step(
    "gap",
    excess(X(k)) <= substitute(subroutines.estimate_gap, {R: distance, subroutines.A: A(k)}),
    given=[k <= horizon],
    by=[
        positive,
        have(A(k) * excess(X(k)) <= A(k) * excess(T(k)), single_run.keeps_step),
        have(A(k) * excess(T(k)) <= distance**q / q, budget, saved_sign(n=k)),
    ],
)

_pace = subroutines.weight_scale ** (1 / q) / q
_gain = a(k) * A(k) ** (1 / q - 1) / q
root_gain = proof.step(
    "root-gain",
    A(k) ** (1 / q) >= A(k - 1) ** (1 / q) + _pace,
    given=[k <= horizon],
    by=[
        positive,
        have(_gain >= at_step(_pace, k), positive, weighs),
        have(at_step(_pace, k) >= _pace, capped),
        have(Eq((A(k) - A(k - 1)) * _gain / a(k), _gain), positive, have(Eq(A(k) - A(k - 1), a(k)), adds)),
        powers.concave(a=A(k - 1), b=A(k), e=1 / q),
    ],
)
root_growth = proof.step(
    "root-growth", A(n) ** (1 / q) >= n * _pace, given=[n <= horizon], induct=(n, 0), by=[root_gain(k=n + 1)]
)
growth = proof.step("growth", A(k) >= (k * _pace) ** q, given=[k <= horizon], by=[root_growth(n=k)])

unit_weight = _pace**q * substitute(subroutines.window_term, {subroutines.A: 1})
each_weight = proof.step(
    "each-weight",
    at_step(subroutines.window_term, k) >= unit_weight * k**q,
    given=[k <= horizon],
    by=[growth, capped],
)

_least = grad ** (q / (q - 1))
window_saves = proof.step(
    "window-saves",
    _least * window_weight(N, n) / q <= saved(n),
    given=[n >= N, n <= 2 * N, horizon >= 2 * N],
    induct=(n, N),
    base=[no_terms(window_weight(N, N)), saved_sign(n=N)],
    by=[
        have(
            _least * at_step(subroutines.window_term, n + 1) / q
            <= at_step(subroutines.potential_term, n + 1),
            single_run.least(k=n + 1),
        ),
        last_term(window_weight(N, n + 1)),
        last_term(saved(n + 1)),
    ],
)
window = proof.step(
    "window",
    _least * window_weight(N, 2 * N) / q <= distance**q / q,
    given=[horizon >= 2 * N],
    by=[
        have(A(2 * N) * excess(T(2 * N)) >= 0, single_run.no_better(point=T(2 * N))),
        budget(k=2 * N),
        window_saves(n=2 * N),
    ],
)
