"""Checks give the same memory in turn and on several cores."""

import os
import sys
import threading

import pytest

from accreg_proofs.checker import Checker, Outcome
from accreg_proofs.parallel import run_all

MANY = 200


@pytest.fixture(autouse=True)
def two_cores(monkeypatch):
    monkeypatch.setattr(os, "sched_getaffinity", lambda process: {0, 1} if process == 0 else {0}, False)
    monkeypatch.setattr(threading, "active_count", lambda: 1)


def run(count, **options):
    """Whether the checks ran in this process, which alone keeps their evidence."""
    checker, reported = Checker(memory={"known": Outcome("refuted")}), []
    jobs = [(i, lambda i=i: Outcome("proved", str(i), evidence=(os.getpid(),))) for i in range(count)]
    run_all([("known", None), *jobs, *jobs], checker, lambda *done: reported.append(done), **options)
    assert checker.memory.pop("known").verdict == "refuted"
    assert {key: each.reason for key, each in checker.memory.items()} == {i: str(i) for i in range(count)}
    assert reported == [(done, count) for done in range(1, count + 1)]
    return {each.evidence for each in checker.memory.values()} == {(os.getpid(),)}


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux forks")
def test_many_checks_are_shared_out():
    assert not run(MANY)


def test_a_few_checks_or_those_asked_for_in_turn_stay_in_this_process():
    assert run(3)
    assert run(MANY, in_turn=True)


@pytest.mark.parametrize(
    ("module", "name", "value"),
    [
        (os, "sched_getaffinity", lambda _: {0}),
        (threading, "active_count", lambda: 2),
        (sys, "platform", "darwin"),
    ],
    ids=["one core", "threads", "not Linux"],
)
def test_nothing_forks_where_that_is_useless_or_unsafe(monkeypatch, module, name, value):
    monkeypatch.setattr(module, name, value)
    assert run(MANY)
