"""The Monteiro-Svaiter envelope: its potential, and the budget that its steps spend.

Step k is planned with the value guess(k), and turns out to be a proximal step with natural(k) = M r^(p-1).
It is damped when the guess was too small. A step of length 0 has found the minimiser, and ends the run.
"""

from sympy import Eq, Expr, Max, Min
from sympy.logic.boolalg import Boolean

from accreg_spec import axioms
from accreg_spec.formulas import subroutines
from accreg_spec.language import (
    Hypothesis,
    Proof,
    Term,
    Total,
    have,
    inner,
    last_term,
    no_terms,
    norm,
    sequence,
    total,
    value,
)
from accreg_spec.results.inner import single_run, taylor_step
from accreg_spec.results.inner.single_run import (
    A,
    T,
    V,
    X,
    Y,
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
from accreg_spec.symbols import M, k, p

guess, natural, damping, stride = (
    sequence(name, positive=True) for name in ("guess", "natural", "damping", "r_")
)
beta, b, m = subroutines.beta, subroutines.b, subroutines.m


def planned(index: Term) -> Expr:
    return A(index - 1) + a(index)


def cost(index: Term) -> Expr:
    return planned(index) * damping(index) * natural(index) * stride(index) ** 2


def spent(last: Term) -> Total:
    """rho_k squared."""
    return total(cost(k), k, 1, last)


def tangents(last: Term) -> Total:
    return single_run.tangents(damping(k) * a(k), last)


proof = Proof("proximal")


def each_step(name: str, claim: Boolean) -> Hypothesis:
    return proof.assume(name, claim, over=[k], given=[k <= horizon], line=731)


strides = each_step("strides", Eq(stride(k), norm(T(k) - Y(k))))
naturals = each_step("naturals", Eq(natural(k), M * stride(k) ** (p - 1)))
close = each_step("close", norm(V(k) + natural(k) * (T(k) - Y(k))) <= beta * natural(k) * stride(k))
weighs = each_step("weighs", Eq(guess(k) * a(k) ** 2, planned(k)))
damps = each_step("damps", Eq(damping(k), Min(1, guess(k) / natural(k))))
adds = each_step("adds", Eq(A(k), A(k - 1) + damping(k) * a(k)))
moves = each_step("moves", Eq(Z(k), Z(k - 1) - damping(k) * a(k) * V(k)))
keeps_best = each_step("keeps-best", excess(X(k)) <= excess(X(k - 1)))
ENVELOPE = [*single_run.RUN, strides, naturals, weighs, damps, adds, moves, keeps_best]

shares = proof.step("shares", (b > 0) & (beta <= 1), by=[Max(2, p) >= 2])
damped = proof.step(
    "damped",
    (damping(k) <= 1) & (damping(k) * natural(k) <= guess(k)),
    given=[k <= horizon],
    by=[damps, damping(k) <= guess(k) / natural(k)],
)
STEP = {"base": Y(k), "end": T(k), "slope": V(k), "lambda_": natural(k), "share": beta}
_along, _share = inner(V(k), Y(k) - T(k)), damping(k) * a(k)
pays = proof.step(
    "pays",
    damping(k) * planned(k) * _along >= _share**2 * norm(V(k)) ** 2 / 2 + b * cost(k) / 2,
    given=[k <= horizon],
    by=[
        have(
            damping(k) * planned(k) * _along
            >= damping(k) * planned(k) * norm(V(k)) ** 2 / (2 * natural(k)) + b * cost(k) / 2,
            have(
                _along >= norm(V(k)) ** 2 / (2 * natural(k)) + b * natural(k) * stride(k) ** 2 / 2,
                strides,
                close,
                taylor_step.squared(**STEP),
            ),
        ),
        have(
            _share**2 * norm(V(k)) ** 2 / 2 <= damping(k) * planned(k) * norm(V(k)) ** 2 / (2 * natural(k)),
            weighs,
            damped,
        ),
    ],
)


def _square(vector: Expr) -> Expr:
    return inner(vector, vector)


def _slack(index: Term) -> Expr:
    return (
        tangents(index)
        - _square(Z(index) - start) / 2
        - A(index) * value(target, X(index))
        - b * spent(index) / 2
    )


_kept, _reached = value(target, X(k - 1)), value(target, T(k))
keeps = proof.step(
    "keeps",
    A(k) * value(target, X(k)) <= (1 - damping(k)) * A(k - 1) * _kept + damping(k) * planned(k) * _reached,
    given=[k <= horizon],
    by=[
        have(
            (1 - damping(k)) * A(k - 1) * (_kept - value(target, X(k))) >= 0,
            have(damping(k) <= 1, damped),
            keeps_best,
        ),
        have(damping(k) * planned(k) * (_reached - value(target, X(k))) >= 0, single_run.keeps_step),
        adds,
    ],
)
one_step = proof.step(
    "one-step",
    _slack(k) >= _slack(k - 1),
    given=[k <= horizon],
    by=[
        have(damping(k) * single_run.above_tangent >= 0, single_run.mixed_tangent),
        have(
            Eq(
                _square(Z(k) - start),
                _square(Z(k - 1) - start)
                - 2 * _share * inner(V(k), Z(k - 1) - start)
                + _share**2 * norm(V(k)) ** 2,
            ),
            have(Eq(_share**2 * norm(V(k)) ** 2, _share**2 * _square(V(k))), axioms.norm_square(u=V(k))),
            moves,
        ),
        have(Eq(b * spent(k), b * spent(k - 1) + b * cost(k)), last_term(spent(k))),
        pays,
        keeps,
        last_term(tangents(k)),
    ],
)
potential = proof.step(
    "potential",
    _slack(n) >= 0,
    given=[n <= horizon],
    induct=(n, 0),
    base=[single_run.begins, no_terms(tangents(0)), no_terms(spent(0))],
    by=[one_step(k=n + 1)],
)
underestimates = single_run.underestimates(proof, _share, start - Z(n), [], [adds, moves])
budget = proof.step(
    "budget",
    A(n) * excess(X(n)) + norm(Z(n) - solution) ** 2 / 2 + b * spent(n) / 2 <= distance**2 / 2,
    given=[n <= horizon],
    by=[
        potential,
        underestimates,
        axioms.norm_square(u=Z(n) - solution),
        axioms.norm_square(u=start - solution),
    ],
)

spent_sign = proof.step("spent-sign", spent(n) >= 0, termwise=k)
spends = proof.step(
    "spends",
    (spent(k) >= cost(k)) & (spent(k) > 0),
    by=[spent_sign(n=k - 1), last_term(spent(k)), cost(k) > 0],
)
within_budget = proof.step(
    "within-budget",
    b * spent(n) <= distance**2,
    given=[n <= horizon],
    by=[have(A(n) * excess(X(n)) >= 0, single_run.no_better(point=X(n))), budget],
)
