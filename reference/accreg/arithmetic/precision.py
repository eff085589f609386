"""Borrowing the process-wide precisions of FLINT and mpmath, one thread at a time."""

import math
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache

from flint import ctx

from accreg.arithmetic.real import Context, mp

FLOAT64_BITS = 53
GUARD_BITS = 16

_LOCK = threading.RLock()
_saved: list[int] = []  # only the thread that holds the lock touches it


def exact_digits(bits: int) -> int:
    """The decimal digits from which any number of that many bits reads back exactly."""
    return math.ceil(bits * math.log10(2)) + 1


def bits_for(digits: int) -> int:
    """The working precision that delivers `digits` decimal digits."""
    return math.ceil(digits * math.log2(10)) + GUARD_BITS


def new_context(bits: int) -> Context:
    context = Context()
    context.prec = bits
    return context


# A context is slow to make. Threads share these, so call no function of theirs that changes the precision.
shared_context = lru_cache(maxsize=128)(new_context)


class FlintPrecision:
    """A reusable, nestable block in which FLINT computes with `bits` bits."""

    def __init__(self, bits: int) -> None:
        self.bits = bits

    def __enter__(self) -> None:
        _LOCK.acquire()
        before = ctx.prec
        _saved.append(before)
        if before != self.bits:  # setting it takes longer than a small kernel
            ctx.prec = self.bits

    def __exit__(self, *error: object) -> None:
        if _saved[-1] != ctx.prec:
            ctx.prec = _saved[-1]
        _saved.pop()
        _LOCK.release()


@contextmanager
def interruptible() -> Iterator[None]:
    """Ctrl-C may strike while a block is half entered or half left. This gives back what it still holds."""
    is_held = _LOCK._is_owned  # type: ignore[attr-defined]
    nested = is_held()
    try:
        yield
    except KeyboardInterrupt:
        if is_held() and not nested:
            if _saved:
                ctx.prec = _saved[0]
                _saved.clear()
            while is_held():
                _LOCK.release()
        raise


@contextmanager
def user_precision(bits: int) -> Iterator[None]:
    """Set mpmath's shared precision while a user's code runs. Our own numbers have private contexts."""
    with _LOCK:
        saved, mp.prec = mp.prec, bits
        try:
            yield
        finally:
            mp.prec = saved
