"""The setting of Algorithm 3.1, and what follows from it whatever the subroutine does.

F(s) is the paper's f_s, with F(0) = f. Its minimiser is x_star(s). The paper never defines x_0*, which its
first epoch needs: it is the minimiser of f nearest to x_0.
"""

from sympy import And, Eq, Expr, Implies, Not, Symbol

from accreg_spec import axioms
from accreg_spec.formulas import framework
from accreg_spec.language import (
    Proof,
    Term,
    Total,
    adds_power,
    convex,
    first_term,
    have,
    inner,
    minimises,
    no_terms,
    norm,
    previous,
    sequence,
    subgradient,
    substitute,
    total,
    uniformly_convex,
    value,
    vector,
)
from accreg_spec.results import power_regularizer
from accreg_spec.symbols import D, R, S, grad, q, r, s, sigma

n = Symbol("n", integer=True, nonnegative=True)
i = Symbol("i", integer=True, positive=True)

F = sequence("F", "objective")
x, x_star = sequence("x", "vector"), sequence("x_star", "vector")
weight = sequence("weight", nonnegative=True)  # sigma_s
length = sequence("length", integer=True, positive=True)  # N_s
iterate = sequence("iterate", "vector")  # x_S^k
z, u = vector("z"), vector("u")  # any point, and a subgradient there
y, v = vector("y"), vector("v")  # the point taken from the last epoch's window, and its subgradient of f_S
peeled = sequence("peeled", "vector")  # v without the regularisers after the n-th; peeled(0) is nu_S^k


def increment(epoch: Term) -> Expr:
    return weight(epoch) - weight(epoch - 1)


def error(epoch: Term) -> Expr:
    """How far an epoch ends from its subproblem's minimiser. error(0) is dist."""
    return norm(x(epoch) - x_star(epoch))


def radius(epoch: Term) -> Expr:
    """How far an epoch starts from its subproblem's minimiser."""
    return norm(x(epoch - 1) - x_star(epoch))


def gap_at(epoch: Term, point: Expr) -> Expr:
    return value(F(epoch), point) - value(F(epoch), x_star(epoch))


def growth_at(epoch: Term, point: Expr) -> Expr:
    """The least gap that uniform convexity allows at a point."""
    return weight(epoch) * substitute(framework.prox_growth, {r: norm(point - x_star(epoch))})


def pull(epoch: Term, point: Expr) -> Expr:
    """The norm of the gradient of one epoch's regulariser."""
    return increment(epoch) * norm(point - x(epoch - 1)) ** (q - 1)


def drift(point: Expr, first: Term = 1, last: Term = S) -> Total:
    """The paper's Term II."""
    return total(pull(i, point), i, first, last)


def in_epoch(formula: Expr, epoch: Term, start: Expr | None = None) -> Expr:
    """A formula in sigma and R, for one epoch. `start` replaces the epoch's own radius."""
    return substitute(formula, {sigma: weight(epoch), R: radius(epoch) if start is None else start})


power = power_regularizer.power
proof = Proof("alg-3.1", ambient=[power])
is_convex = proof.assume("convex", convex(F(0)), line=426)
no_weight = proof.assume("no-weight", Eq(weight(0), 0), line=434)
increasing = proof.assume("increasing", weight(s) > weight(s - 1), over=[s], given=[s <= S], line=434)
subproblem = proof.assume(
    "subproblem", adds_power(F(s), F(s - 1), increment(s), x(s - 1), q), over=[s], given=[s <= S], line=439
)
minimiser = proof.assume("minimiser", minimises(F(n), x_star(n)), over=[n], given=[n <= S], line=439)
SETTING = [power, is_convex, no_weight, increasing, subproblem, minimiser]

near_start = proof.assume("distance", error(0) <= D, line=475)

in_window = proof.assume("window-point", subgradient(F(S), y, v), line=464)
unpeeled = proof.assume("unpeeled", Eq(peeled(S), v), line=464)
peeling = proof.assume(
    "peeling",
    Eq(peeled(s - 1), peeled(s) - increment(s) * axioms.power_gradient(y - x(s - 1), q)),
    over=[s],
    given=[s <= S],
    line=464,
)
OUTPUT = [in_window, unpeeled, peeling]


def regularizer(epoch: Term) -> dict[str, Term]:
    """The variables of the axioms about a power, for one epoch's regulariser."""
    return {"G": F(epoch), "F": F(epoch - 1), "w": increment(epoch), "c": x(epoch - 1)}


_modulus = framework.prox_modulus * weight(n)
modulus = proof.step(
    "modulus",
    uniformly_convex(F(n), q, _modulus),
    given=[n <= S],
    induct=(n, 0),
    base=[no_weight, is_convex, axioms.zero_modulus(F=F(0))],
    by=[
        increasing(s=n + 1),
        subproblem(s=n + 1),
        axioms.power_uniformly_convex(m=_modulus, **regularizer(n + 1)),
    ],
)
stays_convex = proof.step(
    "stays-convex", convex(F(n)), given=[n <= S], by=[modulus, axioms.uniform_is_convex(F=F(n), m=_modulus)]
)
positive_weight = proof.step("positive-weight", weight(s) > 0, given=[s <= S], by=[increasing])
split_value = proof.step(
    "split-value",
    Eq(value(F(s), z), value(F(s - 1), z) + increment(s) * norm(z - x(s - 1)) ** q / q),
    given=[s <= S],
    by=[increasing, subproblem, axioms.power_value(x=z, **regularizer(s))],
)
least = proof.step(
    "least", gap_at(n, z) >= 0, given=[n <= S], by=[minimiser, axioms.minimum(F=F(n), x=x_star(n), y=z)]
)

_away = norm(z - x_star(n))
growth = proof.step(
    "growth",
    gap_at(n, z) >= growth_at(n, z),
    given=[n <= S],
    by=[
        modulus,
        minimiser,
        axioms.fermat(F=F(n), x=x_star(n)),
        axioms.uniform_convexity(F=F(n), m=_modulus, x=x_star(n), v=0, y=z),
    ],
)
gap_from_gradient = proof.step(
    "gap-from-gradient",
    gap_at(n, z) + growth_at(n, z) <= norm(u) * _away,
    given=[n <= S, subgradient(F(n), z, u)],
    by=[
        modulus,
        axioms.uniform_convexity(F=F(n), m=_modulus, x=z, v=u, y=x_star(n)),
        axioms.cauchy_schwarz(u=u, v=z - x_star(n)),
    ],
)

other, slope = vector("other"), vector("slope")  # a second point, and a subgradient there
_both = And(subgradient(F(0), z, u), subgradient(F(0), other, slope))
both_tangents = proof.step(
    "both-tangents",
    Implies(_both, inner(u - slope, z - other) >= 0),
    cases={
        Not(_both): [],
        _both: [axioms.convexity(F=F(0), x=z, v=u, y=other), axioms.convexity(F=F(0), x=other, v=slope, y=z)],
    },
)
_pulls = [increment(n + 1) * axioms.power_gradient(point - x(n), q) for point in (z, other)]
_apart = framework.prox_modulus * norm(z - other) ** q
monotone = proof.step(
    "monotone",
    Implies(
        And(subgradient(F(n), z, u), subgradient(F(n), other, slope)),
        inner(u - slope, z - other) >= weight(n) * _apart,
    ),
    given=[n <= S],
    induct=(n, 0),
    base=[no_weight, both_tangents],
    by=[increasing(s=n + 1), subproblem(s=n + 1), stays_convex],
    cases={
        Not(And(subgradient(F(n + 1), z, u), subgradient(F(n + 1), other, slope))): [],
        And(subgradient(F(n + 1), z, u), subgradient(F(n + 1), other, slope)): [
            axioms.sum_rule(x=z, v=u, **regularizer(n + 1)),
            axioms.sum_rule(x=other, v=slope, **regularizer(n + 1)),
            previous({u: u - _pulls[0], slope: slope - _pulls[1]}),
            have(
                inner(_pulls[0] - _pulls[1], z - other) >= increment(n + 1) * _apart,
                increasing(s=n + 1),
                power_regularizer.scaled_monotone(x=z - x(n), y=other - x(n), a=increment(n + 1)),
            ),
        ],
    },
)

_distance = norm(z - x_star(s))
located = proof.step(
    "located",
    _distance <= substitute(framework.distance_from_gradient, {grad: norm(u), sigma: weight(s)}),
    given=[s <= S, subgradient(F(s), z, u)],
    by=[
        positive_weight,
        have(
            framework.prox_modulus * weight(s) * _distance**q <= norm(u) * _distance,
            minimiser(n=s),
            axioms.fermat(F=F(s), x=x_star(s)),
            monotone(n=s, other=x_star(s), slope=0),
            axioms.cauchy_schwarz(v=z - x_star(s)),
        ),
    ],
)
contracts = proof.step(
    "contracts",
    _distance <= framework.contraction * R,
    given=[s <= S, gap_at(s, z) <= in_epoch(framework.scheduled_gap, s, R)],
    by=[
        positive_weight,
        have(growth_at(s, z) <= in_epoch(framework.scheduled_gap, s, R), growth(n=s)),
    ],
)
_modulus_s = framework.prox_modulus * weight(s)
small_gradient = proof.step(
    "small-gradient",
    gap_at(s, z) <= in_epoch(framework.epoch_gap, s, R),
    given=[s <= S, subgradient(F(s), z, u), norm(u) <= _modulus_s * (R / 4) ** (q - 1)],
    by=[
        have(norm(u) * _distance <= _modulus_s * (R / 4) ** (q - 1) * _distance),
        axioms.young(a=_modulus_s * _distance**q, b=_modulus_s * (R / 4) ** q, w=1 / q),
        gap_from_gradient(n=s),
    ],
)

closer = proof.step(
    "closer",
    radius(s) <= error(s - 1),
    given=[s <= S],
    by=[
        increasing,
        have(
            increment(s) * radius(s) ** q / q <= increment(s) * error(s - 1) ** q / q,
            least(n=s - 1, z=x_star(s)),
            least(n=s, z=x_star(s - 1)),
            split_value(z=x_star(s)),
            split_value(z=x_star(s - 1)),
        ),
    ],
)

_rest = S - n
peeled_subgradient = proof.step(
    "peeled-subgradient",
    And(subgradient(F(_rest), y, peeled(_rest)), norm(peeled(_rest)) <= norm(v) + drift(y, _rest + 1)),
    given=[n <= S],
    induct=(n, 0),
    base=[in_window, unpeeled, no_terms(drift(y, S + 1))],
    by=[
        increasing(s=_rest),
        subproblem(s=_rest),
        stays_convex(n=_rest - 1),
        peeling(s=_rest),
        axioms.sum_rule(x=y, v=peeled(_rest), **regularizer(_rest)),
        axioms.triangle(u=peeled(_rest), v=-increment(_rest) * axioms.power_gradient(y - x(_rest - 1), q)),
        axioms.homogeneity(a=increment(_rest) * norm(y - x(_rest - 1)) ** (q - 2), u=y - x(_rest - 1)),
        first_term(drift(y, _rest)),
    ],
)
