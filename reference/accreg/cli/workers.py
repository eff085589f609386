"""The processes of `accreg falsify`."""

import multiprocessing
import signal
from collections.abc import Iterator
from concurrent.futures import Executor, ProcessPoolExecutor
from contextlib import contextmanager

from accreg.arithmetic.exact import require_whole

_MOST_JOBS = 512


@contextmanager
def workers(jobs: int) -> Iterator[Executor | None]:
    """The workers leave Ctrl-C to this process, which ends them without waiting for their searches."""
    if require_whole(jobs, "--jobs", 1, _MOST_JOBS) == 1:
        yield None
        return
    context, others = multiprocessing.get_context("spawn"), set(multiprocessing.active_children())
    with ProcessPoolExecutor(jobs, context, _ignore_interrupts) as pool:
        try:
            yield pool
        finally:
            for worker in set(multiprocessing.active_children()) - others:
                worker.terminate()


def _ignore_interrupts() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
