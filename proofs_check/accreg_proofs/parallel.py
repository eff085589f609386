"""Runs independent checks on all cores."""

import gc
import multiprocessing
import os
import sys
import threading
from collections.abc import Callable, Iterable
from concurrent.futures import ProcessPoolExecutor

from accreg_proofs.checker import Checker, Job, Outcome

_MOST_WORKERS = 8
_FEWEST_JOBS = 40  # that repay the start of the workers
# The workers inherit the work, since proofs hold functions and cannot be pickled.
_work: list[Callable[[], Outcome]] = []


def _run(number: int) -> Outcome:
    return _work[number]().brief()


def run_all(
    jobs: Iterable[Job], checker: Checker, progress: Callable[[int, int], None], in_turn: bool = False
) -> None:
    """Fill the checker's memory. Only checks that run `in_turn`, in this process, keep their evidence.

    Forking is safe only on Linux without threads; elsewhere they always do.
    """
    pending = {key: work for key, work in jobs if key not in checker.memory}
    workers = min(len(os.sched_getaffinity(0)), _MOST_WORKERS) if sys.platform == "linux" else 1
    if in_turn or workers == 1 or len(pending) < _FEWEST_JOBS or threading.active_count() > 1:
        for done, job in enumerate(pending.items(), 1):
            checker.run(job)
            progress(done, len(pending))
        return
    _work[:] = pending.values()
    gc.freeze()  # or each worker's collector would touch, and so copy, all that it inherits
    try:
        with ProcessPoolExecutor(workers, multiprocessing.get_context("fork")) as pool:
            outcomes = pool.map(_run, range(len(pending)), chunksize=4)
            for done, (key, outcome) in enumerate(zip(pending, outcomes, strict=True), 1):
                checker.memory[key] = outcome
                progress(done, len(pending))
    finally:
        _work.clear()
        gc.unfreeze()
