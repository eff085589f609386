"""One regularised Taylor step from `base` to `end`, where F = g + psi has the subgradient `slope`.

The envelopes use only two inequalities. (S): slope + M r^(q-2) (end - base) is small. (A): the step makes
progress along the slope. A step that solves its model to within theta meets (S), and (S) gives (A).
"""

from sympy import Eq, Expr, Symbol
from sympy.logic.boolalg import Boolean

from accreg_spec import axioms
from accreg_spec.formulas import subroutines
from accreg_spec.language import Proof, gradient, have, inner, norm, objective, smooth, substitute, vector
from accreg_spec.language.analysis import model_gradient
from accreg_spec.results.regularized_epochs import power
from accreg_spec.symbols import L, M, grad, nu, p, q, r, theta

g = objective("g")
base, end, slope = vector("base"), vector("end"), vector("slope")


def residual(weight: Expr, start: Expr, point: Expr, subgradient: Expr) -> Expr:
    """The left side of (S)."""
    return norm(subgradient + weight * axioms.power_gradient(point - start, q))


def solves_model(weight: Expr, start: Expr, point: Expr, subgradient: Expr) -> Boolean:
    """The model has a subgradient of norm at most theta r^(q-1) at the point."""
    in_model = subgradient - gradient(g, point) + model_gradient(g, p, start, point)
    return residual(weight, start, point, in_model) <= theta * norm(point - start) ** (q - 1)


def nearly_proximal(weight: Expr, start: Expr, point: Expr, subgradient: Expr) -> Boolean:
    """(S)."""
    return residual(weight, start, point, subgradient) <= substitute(
        subroutines.step_error, {r: norm(point - start)}
    )


def progresses(weight: Expr, start: Expr, point: Expr, subgradient: Expr) -> Boolean:
    """(A)."""
    return inner(subgradient, start - point) >= substitute(
        subroutines.progress, {M: weight, grad: norm(subgradient)}
    )


proof = Proof("step", ambient=[power])
orders = proof.assume("orders", Eq(q, p + nu) & (nu <= 1), line=441)
is_smooth = proof.assume("smooth", smooth(g, p, nu, L), line=537)
order_range = proof.assume("order-range", q >= p, line=441, ambient=True, note="That is, nu >= 0.")
SETTING = [power, orders, order_range, is_smooth]

_step = (M, base, end, slope)
_taylor_error = gradient(g, end) - model_gradient(g, p, base, end)
_pull = M * axioms.power_gradient(end - base, q)
inexactness = proof.step(
    "inexactness",
    nearly_proximal(*_step),
    given=[solves_model(*_step)],
    by=[
        orders,
        is_smooth,
        axioms.taylor_remainder(F=g, y=base, x=end),
        axioms.triangle(u=slope - _taylor_error + _pull, v=_taylor_error),
    ],
)

# (S) says that slope is within `share` of -lam (end - base). Squaring it bounds their inner product.
lam, share = Symbol("lambda_", positive=True), Symbol("share", nonnegative=True)
_move, _along = end - base, inner(slope, base - end)
_within = norm(slope + lam * _move) <= share * lam * norm(_move)
squared = proof.step(
    "squared",
    _along >= norm(slope) ** 2 / (2 * lam) + (1 - share**2) * lam * norm(_move) ** 2 / 2,
    given=[_within],
    by=[
        have(norm(slope + lam * _move) ** 2 <= (share * lam * norm(_move)) ** 2),
        *(axioms.norm_square(u=each) for each in (slope + lam * _move, slope, _move)),
    ],
    alone=True,
)
slope_size = proof.step(
    "slope-size",
    norm(slope) <= (1 + share) * lam * norm(_move),
    given=[_within],
    by=[axioms.triangle(u=slope + lam * _move, v=-lam * _move), axioms.homogeneity(a=lam, u=_move)],
    alone=True,
)

# With u = |slope| / (H r^(q-1)), the bound above is |slope| r times a function of u alone.
u, e, length = (Symbol(name, positive=True) for name in ("u", "e", "length"))
best_length = proof.step(
    "best-length",
    u**e <= (u * (1 + e) + (1 - e) / u) / 2,
    given=[e <= 1],
    by=[have((1 - e) * (u + 1 / u - 2) >= 0), axioms.young(a=u, b=1, w=e)],
    alone=True,
)
size, weight = Symbol("size", positive=True), Symbol("weight_", positive=True)
any_length = proof.step(
    "any-length",
    size * length * (size / ((1 + e) * weight * length)) ** e
    <= size**2 / (2 * weight) + (1 - e**2) * weight * length**2 / 2,
    given=[e <= 1],
    by=[
        have(
            size * length * (size / ((1 + e) * weight * length)) ** e
            <= size * length * (size / (weight * length) + (1 - e**2) * weight * length / size) / 2,
            best_length(u=size / ((1 + e) * weight * length)),
        )
    ],
    alone=True,
)
_lam = M * norm(_move) ** (q - 2)
_tight = residual(*_step) <= M * norm(_move) ** (q - 1) / (q - 1)
moved = proof.step(
    "progress-when-moved",
    progresses(*_step),
    given=[_tight, norm(_move) > 0, norm(slope) > 0],
    by=[
        squared(lambda_=_lam, share=1 / (q - 1)),
        any_length(size=norm(slope), length=norm(_move), weight_=_lam, e=1 / (q - 1)),
    ],
)
progress = proof.step(
    "progress",
    progresses(*_step),
    given=[nearly_proximal(*_step), subroutines.tensor_M <= M],
    by=[have(_tight, subroutines.ell + theta <= M / (q - 1))],
    cases={
        (norm(_move) > 0) & (norm(slope) > 0): [moved],
        (norm(_move) <= 0) | (norm(slope) <= 0): [
            have(
                norm(slope) <= 0,
                have(_tight, subroutines.ell + theta <= M / (q - 1)),
                axioms.triangle(u=slope + _pull, v=-_pull),
                axioms.homogeneity(a=_lam, u=_move),
            ),
            axioms.cauchy_schwarz(u=slope, v=_move),
        ],
    },
)

tau = Symbol("tau", nonnegative=True)
relative_inexactness = proof.step(
    "relative-inexactness",
    substitute(subroutines.tensor_M, {theta: tau * M}) <= M,
    given=[tau <= 1 / (2 * (q - 1)), substitute(subroutines.tensor_M, {theta: subroutines.ell}) <= M],
    by=[have((q - 1) * tau * M <= M / 2)],
    note="A step with theta = tau M is accepted at every M at which one with theta = L / Pi is.",
)
