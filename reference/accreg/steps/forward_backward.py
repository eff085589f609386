"""A quadratic plus a term h of which only the value and the prox are known.

The fixed point of the forward-backward map is found by Newton's method, with the prox's Jacobian from
differences. The forward-backward envelope is the merit function, so it converges from anywhere.
"""

from accreg.arithmetic.base import Matrix, Point
from accreg.arithmetic.real import mpf
from accreg.problems.term import Term

_MAX_ROUNDS = 500
_SHORTEST_SHARE = 2.0**-30


class _Pass:
    """One forward-backward step from z."""

    def __init__(self, h: Term, x: Point, u: Point, B: Matrix[mpf], step: mpf, z: Point) -> None:
        gradient = u + B @ (z - x)
        self.z, self.forward = z, z - gradient * step
        self.w = h.prox(self.forward, step)
        self.residual = z - self.w
        self.size = self.residual.norm()
        terms = (
            (u + gradient).dot(z - x) / 2,
            -gradient.dot(self.residual),
            self.size**2 / (2 * step),
            h.value(self.w),
        )
        self.envelope = sum(terms, step * 0)
        self.rounding = (
            16 * x.arithmetic.roundoff * (sum(map(abs, terms), step * 0) + gradient.norm() * z.norm())
        )


def forward_backward(h: Term, x: Point, u: Point, B: Matrix[mpf]) -> tuple[Point, Point]:
    arithmetic, step = x.arithmetic, 1 / (2 * B.norm())
    current = _Pass(h, x, u, B, step, x)
    for _ in range(_MAX_ROUNDS):
        if current.size <= 2 * arithmetic.roundoff * (current.forward.norm() + current.z.norm()):
            break
        direction = _newton_direction(h, B, step, current)
        share, trial = 1.0, current
        while direction is not None and share > _SHORTEST_SHARE:
            trial = _Pass(h, x, u, B, step, current.z + direction * arithmetic.number(share))
            level = trial.envelope <= current.envelope + current.rounding and trial.size < current.size
            if level or trial.envelope < current.envelope - current.rounding:
                break
            share, trial = share / 2, current
        following = _Pass(h, x, u, B, step, trial.w)
        if trial is current and not following.size < current.size:
            break
        current = following
    return current.w, (current.forward - current.w) * (1 / step)


def _newton_direction(h: Term, B: Matrix[mpf], step: mpf, at: _Pass) -> Point | None:
    arithmetic, size = B.arithmetic, len(at.z)
    width = arithmetic.context.sqrt(arithmetic.roundoff) * (at.forward.norm() + at.size)
    columns = []
    for index in range(size):
        unit = arithmetic.axis(index, size)
        moved = h.prox(at.forward + (unit - (B @ unit) * step) * width, step)
        columns.append((unit - (moved - at.w) * (1 / width)).entries())
    return arithmetic.matrix(columns).transposed().solve(-at.residual)
