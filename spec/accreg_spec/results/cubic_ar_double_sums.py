"""Proposition 2.2's printed bound on the regulariser's gradient, which expands a square into a double sum.

Each link is stated for one i, as the printed ones are, or for the i-th term of the outer sum.
"""

from collections.abc import Callable

from sympy import Eq, Expr, Rational, Symbol

from accreg_spec import axioms
from accreg_spec.language import (
    Hint,
    Term,
    Total,
    first_term,
    inner,
    last_term,
    no_terms,
    norm,
    total,
    vector,
)
from accreg_spec.results import cubic_ar_epochs as per_epoch
from accreg_spec.results import cubic_ar_setting as run
from accreg_spec.results.cubic_ar_setting import proof
from accreg_spec.results.regularized_epochs import error, i, increment, n, no_weight, radius, x, x_star
from accreg_spec.symbols import D, S, eps, s

k, l, m = (Symbol(name, integer=True) for name in "klm")
u = vector("u")


def move(epoch: Term) -> Expr:
    return x(epoch) - x(epoch - 1)


def size(epoch: Term) -> Expr:
    return norm(move(epoch))


def later(term: Callable[[Expr, Expr], Expr], first: Expr) -> Total:
    return total(term(first, l), l, first + 1, S)


def pairs(term: Callable[[Expr, Expr], Expr], first: Expr = i) -> Total:
    """The sum over first <= k < l <= S."""
    return total(later(term, k), k, first, S)


def angle(a: Expr, b: Expr) -> Expr:
    return inner(move(a), move(b))


def sizes(a: Expr, b: Expr) -> Expr:
    return size(a) * size(b)


def errors(a: Expr, b: Expr) -> Expr:
    return error(a - 1) * error(b - 1)


def powers(a: Expr, b: Expr) -> Expr:
    return D**2 / (4 ** (a - 1) * 4 ** (b - 1))


def squares(first: Expr = i) -> Total:
    return total(size(k) ** 2, k, first, S)


def sixteenths(last: Expr = S) -> Total:
    return total(D**2 / 4 ** (2 * k), k, i, last)


def _pairwise(
    name: str,
    low: Callable[[Expr, Expr], Expr],
    high: Callable[[Expr, Expr], Expr],
    weights: tuple[int, int],
    line: int,
    *by: Hint,
) -> None:
    each = proof.step(
        f"{name}-inner",
        weights[0] * later(low, k) <= weights[1] * later(high, k),
        given=[k >= 1],
        termwise=l,
        by=by,
    )
    proof.step(name, weights[0] * pairs(low) <= weights[1] * pairs(high), termwise=k, by=[each], line=line)


def _along(last: Expr) -> Total:
    return total(inner(u, move(l)), l, m + 1, last)


_telescoped = proof.step(
    "telescoped",
    Eq(_along(k), inner(u, x(k) - x(m))),
    given=[k >= m],
    induct=(k, m),
    base=[no_terms(_along(m))],
    by=[last_term(_along(k + 1))],
)
_from = S - n
_expanded = proof.step(
    "square-from-the-end",
    Eq(norm(x(S) - x(_from)) ** 2, 2 * pairs(angle, _from + 1) + squares(_from + 1)),
    induct=(n, 0),
    base=[no_terms(pairs(angle, S + 1)), no_terms(squares(S + 1))],
    by=[
        first_term(pairs(angle, _from)),
        first_term(squares(_from)),
        _telescoped(u=move(_from), m=_from, k=S),
        *(axioms.norm_square(u=each) for each in (x(S) - x(_from), x(S) - x(_from - 1), move(_from))),
    ],
)
proof.step(
    "square-expanded",
    Eq(norm(x(S) - x(i - 1)) ** 2, 2 * pairs(angle) + squares()),
    given=[i <= S],
    by=[_expanded(n=S - i + 1)],
    line=378,
)
_pairwise("cauchy-schwarz", angle, sizes, (2, 2), 379, axioms.cauchy_schwarz(u=move(k), v=move(l)))

move_bound = proof.step(
    "move-bound",
    size(s) <= Rational(5, 4) * error(s - 1),
    given=[s <= S],
    by=[per_epoch.closer, per_epoch.contraction, axioms.triangle(u=x(s) - x_star(s), v=x_star(s) - x(s - 1))],
)
_pairwise("moves-by-errors", sizes, errors, (2, 8), 385, move_bound(s=k), move_bound(s=l))
_pairwise("errors-by-decay", errors, powers, (8, 8), 386, per_epoch.decay(n=k - 1), per_epoch.decay(n=l - 1))


def _row(last: Expr) -> Total:
    return total(powers(k, l), l, k + 1, last)


_whole_row = D**2 / 4 ** (k - 1) * 4**-k / (1 - Rational(1, 4))
_row_sum = proof.step(
    "geometric-row",
    Eq(_row(m), _whole_row * (1 - 4 ** (k - m))),
    given=[m >= k],
    induct=(m, k),
    base=[no_terms(_row(k))],
    by=[last_term(_row(m + 1))],
)
_rows, _cross = 8 * total(_whole_row, k, i, S), total(D**2 / 4 ** (2 * k - 2) * Rational(8, 3), k, i, S)
proof.step("geometric-rows", 8 * pairs(powers) <= _rows, termwise=k, by=[_row_sum(m=S)], line=386)
proof.step("cross-terms", _rows <= _cross, termwise=k, line=386)

_one_epoch = {S: 1, i: 1, D: 1, eps: 1}
proof.step(
    "squared-moves",
    squares() <= 2 * sixteenths(),
    given=[Eq(S, 1), Eq(i, 1), error(0) <= D, radius(1) <= error(0), error(1) <= error(0) / 4],
    witness={**_one_epoch, x: lambda epoch: 1 - epoch, x_star: lambda _: 0},
    line=389,
    note=(
        "Shown for one epoch, with all that the proof knows by then. A first move of length D breaks it. "
        "The factor should be 25, not 2."
    ),
)
proof.step(
    "terms-collected",
    norm(x(S) - x(i - 1)) ** 2 <= total(2 * D**2 / 4 ** (2 * k), k, i, S) + _cross,
    given=[
        norm(x(S) - x(i - 1)) ** 2 <= 2 * pairs(sizes) + squares(),
        2 * pairs(sizes) <= _cross,
        squares() <= total(2 * D**2 / 4 ** (2 * k), k, i, S),
    ],
    line=394,
)
proof.step(
    "fifty", total(2 * D**2 / 4 ** (2 * k), k, i, S) + _cross <= 50 * sixteenths(), termwise=k, line=395
)
proof.step(
    "drift-share",
    50 * total(increment(i) * sixteenths(), i, 1, S) <= eps / 2,
    given=[S >= 1],
    by=[no_weight, run.weights(s=1), run.EPOCHS["printed"]],
    witness=run.resting(1),
    line=396,
    note="The left side is (25/24) (1 - 4^-S) eps.",
)
