"""What both envelopes share: a run of `horizon` steps on an objective, and the window of its slopes.

Step k goes from Y(k) to T(k), where V(k) is a subgradient. X(k) is the point kept, Z(k) the auxiliary
point, and A(k) the accumulated weight.
"""

from collections.abc import Sequence

from sympy import And, Eq, Expr, Symbol

from accreg_spec import axioms
from accreg_spec.language import (
    Fact,
    Hint,
    Proof,
    Term,
    Total,
    have,
    inner,
    last_term,
    minimises,
    no_terms,
    norm,
    objective,
    sequence,
    subgradient,
    substitute,
    total,
    value,
    vector,
)
from accreg_spec.symbols import N, grad, k

n = Symbol("n", integer=True, nonnegative=True)
horizon = Symbol("horizon", integer=True, positive=True)

target = objective("target")
start, solution = vector("start"), vector("solution")
X, Y, Z, T, V = (sequence(name, "vector") for name in "XYZTV")
A, a = sequence("A_", nonnegative=True), sequence("a_", positive=True)

distance = norm(start - solution)


def excess(point: Expr) -> Expr:
    return value(target, point) - value(target, solution)


def step_of(weight: Expr, index: Term) -> tuple[Expr, Expr, Expr, Expr]:
    """The arguments of the formulas of `taylor_step`."""
    return weight, Y(index), T(index), V(index)


proof = Proof("run")
solved = proof.assume("solution", minimises(target, solution), line=439)
begins = proof.assume("begins", And(Eq(A(0), 0), Eq(Z(0), start)), line=442)
slopes = proof.assume("slopes", subgradient(target, T(k), V(k)), over=[k], given=[k <= horizon], line=548)
mixes = proof.assume(
    "mixes",
    Eq(Y(k), (A(k - 1) * X(k - 1) + a(k) * Z(k - 1)) / (A(k - 1) + a(k))),
    over=[k],
    given=[k <= horizon],
    line=442,
)
keeps_step = proof.assume(
    "keeps-step", excess(X(k)) <= excess(T(k)), over=[k], given=[k <= horizon], line=442
)
RUN = [solved, begins, slopes, mixes, keeps_step]

least = proof.assume(
    "least",
    grad <= norm(V(k)),
    over=[k],
    given=[k > N, k <= 2 * N],
    line=553,
    note="grad is the least slope of the window.",
)

_total = A(k - 1) + a(k)
_tangent = value(target, T(k))
above_tangent = (
    A(k - 1) * (value(target, X(k - 1)) - _tangent)
    - _total * inner(V(k), Y(k) - T(k))
    - a(k) * inner(V(k), T(k) - Z(k - 1))
)
mixed_tangent = proof.step(
    "mixed-tangent",
    above_tangent >= 0,
    given=[k <= horizon],
    by=[
        have(Eq(_total * inner(V(k), Y(k)), inner(V(k), A(k - 1) * X(k - 1) + a(k) * Z(k - 1))), mixes),
        have(
            A(k - 1) * value(target, X(k - 1)) >= A(k - 1) * (_tangent + inner(V(k), X(k - 1) - T(k))),
            slopes,
            axioms.convexity(F=target, x=T(k), v=V(k), y=X(k - 1)),
        ),
    ],
)
below_solution = proof.step(
    "below-solution",
    _tangent + inner(V(k), solution - T(k)) <= value(target, solution),
    given=[k <= horizon],
    by=[slopes, axioms.convexity(F=target, x=T(k), v=V(k), y=solution)],
)
point = vector("point")
no_better = proof.step(
    "no-better", excess(point) >= 0, by=[solved, axioms.minimum(F=target, x=solution, y=point)]
)


def tangents(share: Expr, last: Term) -> Total:
    """The steps' tangents at the start, that of step k with the weight `share`."""
    return total(share * (_tangent + inner(V(k), start - T(k))), k, 1, last)


def underestimates(
    envelope: Proof, share: Expr, slope_sum: Expr, base: Sequence[Hint], recurrences: Sequence[Fact]
) -> Fact:
    """The tangents of the first n steps lie below the objective at the solution.

    `recurrences` say that step k adds `share` to A, and `share` V(k) to `slope_sum`, which is a term in n.
    """
    newest = substitute(share * (excess(T(k)) + inner(V(k), solution - T(k))), {k: n + 1})
    return envelope.step(
        "underestimates",
        tangents(share, n) + inner(slope_sum, solution - start) <= A(n) * value(target, solution),
        given=[n <= horizon],
        induct=(n, 0),
        base=[begins, *base, no_terms(tangents(share, 0))],
        by=[
            have(newest <= 0, below_solution(k=n + 1)),
            last_term(tangents(share, n + 1)),
            *(each(k=n + 1) for each in recurrences),
        ],
    )
