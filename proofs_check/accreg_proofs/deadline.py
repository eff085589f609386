"""Runs a function in a process of its own, which is the only sure way to stop sympy or z3."""

import multiprocessing
from collections.abc import Callable
from multiprocessing.connection import Connection
from typing import TypeVar

_Answer = TypeVar("_Answer")


def within(seconds: float, work: Callable[[], _Answer]) -> _Answer:
    """Raise `TimeoutError` if the time runs out, and `EOFError` if the process ends without an answer."""
    receiver, sender = multiprocessing.Pipe()
    process = multiprocessing.Process(target=_send, args=(sender, work))
    process.start()
    sender.close()
    try:
        if not receiver.poll(seconds):
            raise TimeoutError
        answer: _Answer = receiver.recv()
    finally:
        process.kill()
        process.join()
        receiver.close()
    return answer


def _send(sender: Connection, work: Callable[[], object]) -> None:
    sender.send(work())
