"""Work in a process of its own ends with an answer, a time-out or the end of that process."""

import os
import signal
from functools import partial

import pytest

from accreg_proofs.deadline import within


def test_the_answer_comes_from_another_process():
    assert within(600, os.getppid) == os.getpid()


def test_work_that_never_ends_is_stopped():
    with pytest.raises(TimeoutError):
        within(0, signal.pause)


def test_a_process_may_end_without_an_answer():
    with pytest.raises(EOFError):
        within(600, partial(os._exit, 1))
