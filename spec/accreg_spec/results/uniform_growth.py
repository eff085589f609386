"""What both restart schemes use: a uniformly convex objective, and points whose subgradients halve."""

from sympy import Eq, Expr, log

from accreg_spec import axioms
from accreg_spec.formulas import uniformly_convex as formulas
from accreg_spec.formulas.uniformly_convex import degree, modulus
from accreg_spec.language import (
    Hint,
    Hypothesis,
    Proof,
    Term,
    inner,
    minimises,
    norm,
    sequence,
    subgradient,
    substitute,
    uniformly_convex,
    vector,
)
from accreg_spec.results.regularized_epochs import minimiser, n, x_star
from accreg_spec.results.repeated_runs import Calls, T, f, t
from accreg_spec.symbols import eps, grad, grad_0

point, slope = sequence("point", "vector"), sequence("slope", "vector")  # x_k and nu_k
a, b, u, w = (vector(name) for name in "abuw")


def residual(restart: Term) -> Expr:
    return norm(slope(restart))


def at(formula: Expr, size: Term) -> Expr:
    """A formula in `grad`, for a subgradient of this norm."""
    return substitute(formula, {grad: size})


proof = Proof("prop-5.1")
high_degree = proof.assume("degree", degree >= 2, line=1036, ambient=True)
is_uniformly_convex = proof.assume("uniformly-convex", uniformly_convex(f, degree, modulus), line=1034)
at_points = proof.assume(
    "subgradients", subgradient(f, point(n), slope(n)), over=[n], given=[n <= T], line=1045
)
first_residual = proof.assume("first-residual", Eq(grad_0, residual(0)), line=1041)
went_on = proof.assume("went-on", residual(t - 1) > eps, over=[t], given=[t <= T], line=1051)
HYPOTHESES = [high_degree, is_uniformly_convex, at_points, first_residual, went_on]

_pair = [subgradient(f, a, u), subgradient(f, b, w)]
monotone = proof.step(
    "monotone",
    inner(a - b, u - w) >= 2 * modulus / degree * norm(a - b) ** degree,
    given=_pair,
    by=[
        is_uniformly_convex,
        axioms.uniform_convexity(F=f, q=degree, m=modulus, x=a, v=u, y=b),
        axioms.uniform_convexity(F=f, q=degree, m=modulus, x=b, v=w, y=a),
    ],
    line=1091,
)
slopes_differ = proof.step(
    "slopes-differ",
    2 * modulus / degree * norm(a - b) ** degree <= norm(a - b) * norm(u - w),
    given=_pair,
    by=[monotone, axioms.cauchy_schwarz(u=a - b, v=u - w)],
)
distance = proof.step(
    "distance",
    norm(a - b) <= at(formulas.distance, norm(u)),
    given=[subgradient(f, a, u), minimises(f, b)],
    by=[axioms.fermat(F=f, x=b), slopes_differ(w=0)],
    line=1097,
)

few_halvings = proof.step(
    "few-halvings",
    n + 1 <= formulas.restarts,
    given=[eps < grad_0 * formulas.halving**n],
    by=[n < log(grad_0 / eps) / log(2)],
    alone=True,
)


def within_reach(calls: Calls, has_epochs: Hypothesis) -> list[Hint]:
    """Hints that put x_{t-1} within `distance` of call t's minimiser. `has_epochs` is the callee's S >= 1."""
    return [
        at_points(n=t - 1),
        calls.assumed(has_epochs),
        calls.assumed(minimiser)(n=0),
        distance(a=point(t - 1), u=slope(t - 1), b=calls.of(x_star(0))),
    ]
