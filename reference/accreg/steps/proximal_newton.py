"""Minimising u.(w - x) + (w - x).B(w - x) / 2 + h(w) over w, for a positive definite B.

Each solver returns w with a true subgradient of h there. Zeros and active bounds of w are exact.
"""

from fractions import Fraction

from accreg.arithmetic.base import Matrix, Point
from accreg.arithmetic.real import mpf
from accreg.problems.euclidean_ball import EuclideanBall
from accreg.problems.separable import Piece, Separable
from accreg.problems.term import Term
from accreg.steps.forward_backward import forward_backward
from accreg.steps.newton_step import definite_solve
from accreg.steps.secular import Length, convex_solve


def proximal_newton(h: Term | None, x: Point, u: Point, B: Matrix[mpf]) -> tuple[Point, Point]:
    if h is None:
        return x - definite_solve(B, u), u * 0
    if isinstance(h, Separable):
        w = _active_set(h, x, u, B)
    elif isinstance(h, EuclideanBall):
        w = _trust_region(h, x, u, B)
    else:
        return forward_backward(h, x, u, B)
    return w, h.nearest_subgradient(w, w, -(u + B @ (w - x)))


def _trust_region(h: EuclideanBall, x: Point, u: Point, B: Matrix[mpf]) -> Point:
    arithmetic = x.arithmetic
    center, radius = arithmetic.vector(h.center), arithmetic.number(h.radius)
    free = x - definite_solve(B, u)
    if (free - center).norm() <= radius:
        return free
    # With a singular B, rounding alone may have put `free` outside.
    found = convex_solve(u + B @ (center - x), B, Length(arithmetic, radius, Fraction(0)))
    return center + found.h * (radius / found.h.norm() if found.shift else 1)


def _active_set(h: Separable, x: Point, u: Point, B: Matrix[mpf]) -> Point:
    """Minimise with the components at kinks held; hold one that meets a kink; free one that pulls away."""
    arithmetic = x.arithmetic
    w = h.prox(x, arithmetic.number(0)).entries()
    pieces = [h.piece(arithmetic, index, at) for index, at in enumerate(w)]
    visited: set[tuple[Piece, ...]] = set()
    while True:
        if _descend(w, pieces, u + B @ (arithmetic.vector(w) - x), B):
            pieces = [
                h.piece(arithmetic, index, at) if at in piece.ends else piece
                for index, (at, piece) in enumerate(zip(w, pieces, strict=True))
            ]
            continue
        point = arithmetic.vector(w)
        wanted = -(u + B @ (point - x))
        pulls = (wanted - h.nearest_subgradient(point, point, wanted)).entries()
        held = [index for index, piece in enumerate(pieces) if piece.is_kink and pulls[index]]
        if not held or tuple(pieces) in visited:  # only rounding can bring a set of pieces back
            return point
        visited.add(tuple(pieces))
        index = max(held, key=lambda index: abs(pulls[index]))
        pieces[index] = h.piece(arithmetic, index, w[index], 1 if pulls[index] > 0 else -1)


def _descend(w: list[mpf], pieces: list[Piece], gradient: Point, B: Matrix[mpf]) -> bool:
    """Move the free components of w towards their minimiser. True if the end of a piece stopped them."""
    arithmetic = gradient.arithmetic
    free = [index for index, piece in enumerate(pieces) if not piece.is_kink]
    if not free:
        return False
    slopes = arithmetic.vector(gradient.entry(i) + arithmetic.number(pieces[i].slopes[0] or 0) for i in free)
    moves = dict(zip(free, definite_solve(B.restricted(free), -slopes).entries(), strict=True))
    ends = {i: end for i, move in moves.items() if move and (end := pieces[i].ends[move > 0]) is not None}
    shares = {i: (end - w[i]) / moves[i] for i, end in ends.items()}
    share = min([arithmetic.number(1), *shares.values()])
    for i, move in moves.items():
        w[i] = ends[i] if i in shares and shares[i] <= share else w[i] + share * move
    return any(reached <= share for reached in shares.values())
