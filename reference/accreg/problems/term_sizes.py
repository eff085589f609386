"""Estimating the size of the terms inside a user's function, from the values that it has shown."""

from collections import deque
from typing import Generic

from accreg.arithmetic.base import Arithmetic, Matrix, S, Vector
from accreg.arithmetic.real import mpf
from accreg.problems.user_code import is_float32

_FLOAT32_BITS = 24
_REMEMBERED = 16  # curvatures
_NEIGHBOURS = 4
_APART = 2**10  # roundings between two points, before their secant means anything
_CURVATURE_SPAN, _FLOAT32_SPAN = 2**20, 2**4

# How far what was seen elsewhere may exceed what the curvature here explains. Too much makes a method stall
# early, and too little makes the monitor raise a false alarm.
_REACH, _MONITOR_REACH = 2**3, 2**10


class TermSizes(Generic[S]):
    """A small gradient may be the difference of large terms, so large values seen earlier still count.

    They count only as far as the curvature near a point explains them. Otherwise one wild trial point would
    make everything after it look like rounding error.
    """

    def __init__(self, arithmetic: Arithmetic[S], bits: int) -> None:
        self.arithmetic: Arithmetic[S] = arithmetic
        self.bits = bits
        self._reach = _MONITOR_REACH if arithmetic.encloses else _REACH
        self.roundoff = arithmetic.context.ldexp(1, 1 - bits)
        self._span = _CURVATURE_SPAN
        self._zero = self._value = self._gradient = self._travel = arithmetic.context.mpf(0)
        self._first: Vector[S] | None = None
        self._last: tuple[Vector[S], Vector[S]] | None = None
        self._curvatures: deque[tuple[Vector[S], mpf, mpf]] = deque(maxlen=_REMEMBERED)  # where, over, size

    def norm(self, item: Vector[S] | Matrix[S]) -> mpf:
        size = self.arithmetic.nearest(item.norm())
        return size if self.arithmetic.context.isfinite(size) else self._zero

    def see_type(self, answer: object) -> None:
        if is_float32(answer):
            self.roundoff = self.arithmetic.context.ldexp(1, 1 - _FLOAT32_BITS)
            self._span = _FLOAT32_SPAN

    def see_value(self, value: S) -> mpf:
        size = abs(self.arithmetic.nearest(value)) if self.arithmetic.is_finite(value) else self._zero
        self._value = max(self._value, size)
        return size

    def see_gradient(self, x: Vector[S], gradient: Vector[S]) -> None:
        self._first = self._first or x
        self._travel = max(self._travel, self.norm(x - self._first))
        self._gradient = max(self._gradient, self.norm(gradient))
        if self._last and (apart := self.norm(x - self._last[0])) > _APART * self.roundoff * self.norm(x):
            self.see_curvature(x, apart, self.norm(gradient - self._last[1]) / apart)
        self._last = x, gradient

    def see_curvature(self, x: Vector[S], over: mpf, size: mpf) -> None:
        if size:
            self._curvatures.append((x, over, size))

    def curvature(self, x: Vector[S]) -> mpf:
        nearest = sorted((self.norm(x - where) + over, size) for where, over, size in self._curvatures)
        sizes = [size for _, size in nearest[:_NEIGHBOURS]]
        return min(max(sizes), self._span * sizes[0]) if sizes else self._zero

    def gradient(self, curvature: mpf) -> mpf:
        return min(self._gradient, self._reach * curvature * self._travel) if curvature else self._gradient

    def value(self, gradient: mpf) -> mpf:
        return min(self._value, self._reach * gradient * self._travel) if self._travel else self._value
