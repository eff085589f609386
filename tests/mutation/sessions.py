"""Trying all the mutants of some files against one set of tests."""

import gc
import os
import sys
from functools import partial

import pytest

from mutation import trials

PYTEST = ["-q", "-p", "no:cacheprovider", "--tb=short", "--assert=plain"]


class Unfit(Exception):
    """The tests fail with no mutation, so a failure would say nothing about a mutant."""


def try_all(sources, tests, jobs):
    receiver, sender = trials.FORK.Pipe(duplex=False)
    session = trials.FORK.Process(target=_quietly, args=(_session, sources, tests, jobs, sender))
    session.start()
    sender.close()
    try:
        answer = receiver.recv()
    except EOFError:
        answer = Unfit(f"pytest could not run {' '.join(tests)}")
    session.join()
    if isinstance(answer, Unfit):
        raise answer
    for source, (fates, plans) in zip(sources, answer, strict=True):
        source.fates = fates
        run = partial(_quietly, trials.in_new_session, PYTEST, source.file)
        if plans:
            _control(partial(run, source.code), next(iter(plans.values())))
        _try(source, run, plans.items(), jobs)


def _session(sources, tests, jobs, sender):
    def proceed(baseline):
        try:
            sender.send(_try_functions(sources, jobs, baseline))
        except Unfit as error:
            sender.send(error)

    pytest.main([*PYTEST, *tests], plugins=[trials.Baseline([source.file for source in sources], proceed)])


def _try_functions(sources, jobs, baseline):
    """For each source, the fates of the mutants inside functions and the plans for the others."""
    if baseline.failures or not baseline.items:
        raise Unfit("\n".join(["the tests must pass unmutated", *baseline.failures]))
    runs = [partial(trials.in_session, baseline, trials.live_functions(s.file), s.code) for s in sources]
    gc.freeze()
    if not any(source.fates for source in sources):
        _control(partial(runs[0], sources[0].code), baseline.seconds)
    answer = []
    for source, run in zip(sources, runs, strict=True):
        _try(source, run, source.plans(baseline, at_import=False), jobs)
        answer.append((source.fates, dict(source.plans(baseline, at_import=True))))
    return answer


def _try(source, run, plans, jobs):
    pending = (
        (name, partial(run, source.mutants[name].compiled(str(source.file))), plan) for name, plan in plans
    )
    for name, fate, test in trials.outcomes(pending, jobs):
        source.note(name, fate, test)


def _control(run, plan):
    """The original code must survive the way in which its mutants are tried."""
    for _, fate, test in trials.outcomes([(None, run, plan)], 1):
        if fate != "survived":
            raise Unfit(f"with no mutation, a second run of {test} was {fate}")


def _quietly(function, *arguments):
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    function(*arguments)
