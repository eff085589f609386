"""Trying mutants against tests, each in a forked process that stops at the first failure.

A mutant inside a function replaces that function's code in a session that has already collected and run the
tests, so it costs a fork. Any other needs a fresh import, and so a session of its own.
"""

import gc
import multiprocessing
import os
import resource
import signal
import sys
import time
from importlib.machinery import SourceFileLoader
from multiprocessing.connection import wait
from pathlib import Path
from types import CodeType, FunctionType

import coverage
import pytest

FORK = multiprocessing.get_context("fork")
_SURVIVED, _FAILED = 10, 11  # exit statuses; pytest's own are lower
_MEMORY = 6 << 30


class Baseline:
    """A pytest plugin. It runs every test unmutated, notes what each executes, then calls `proceed`."""

    def __init__(self, files, proceed):
        self.files, self.proceed = files, proceed
        self.seconds, self.failures = {}, []

    def pytest_runtest_logreport(self, report):
        if report.failed:
            self.failures.append(f"{report.nodeid}\n{report.longreprtext}")

    pytest_collectreport = pytest_runtest_logreport

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtestloop(self, session):
        self.items = {item.nodeid: item for item in session.items}
        tracer = coverage.Coverage(data_file=None, config_file=False, include=list(map(str, self.files)))
        tracer.start()
        for name, item in self.items.items():
            tracer.switch_context(name)
            _forget()
            start = time.process_time()
            item.ihook.pytest_runtest_protocol(item=item, nextitem=None)
            self.seconds[name] = time.process_time() - start
        tracer.stop()
        self.reach = {file: tracer.get_data().contexts_by_lineno(str(file)) for file in self.files}
        self.config = session.config
        self.proceed(self)
        return True

    def tests_for(self, file, mutant):
        """Those that run the mutant's statement; the tests named for its file first, then the quickest."""
        reach = self.reach[file]
        lines = reach if mutant.at_import else mutant.lines
        names = {name for line in lines for name in reach.get(line, []) if name}
        own = f"/test_{file.stem}.py"
        if mutant.at_import:
            names |= {name for name in self.items if own in name}
        return sorted(names, key=lambda name: (own not in name, self.seconds[name]))


def _forget():
    """Empty the caches of the code under test, which would hide from a test the lines that it rests on."""
    for name, module in list(sys.modules.items()):
        if name.startswith(("accreg_proofs", "accreg.contracts", "accreg.methods", "accreg.steps")):
            for value in list(vars(module).values()):
                if type(value).__name__ == "_lru_cache_wrapper" and value.__module__ == name:
                    value.cache_clear()


class _Verdict:
    """A pytest plugin that ends the process at a failure, or when a test takes far longer than it did."""

    def __init__(self, plan, progress):
        self.plan, self.progress = plan, progress
        self.order = {name: index for index, name in enumerate(plan)}

    def pytest_collection_modifyitems(self, items):
        items[:] = sorted((i for i in items if i.nodeid in self.order), key=lambda i: self.order[i.nodeid])

    def pytest_collectreport(self, report):
        if report.failed:
            os._exit(_FAILED)

    def pytest_runtest_logstart(self, nodeid):
        self.progress.value = self.order[nodeid]
        _allow(2 + 4 * self.plan[nodeid])

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtest_makereport(self, call):
        if call.excinfo is not None and not call.excinfo.errisinstance(pytest.skip.Exception):
            os._exit(_FAILED)


def _allow(seconds):
    """Processor time, so that a busy machine kills no mutant. The alarm is for one that waits for ever."""
    signal.signal(signal.SIGALRM, signal.SIG_DFL)
    signal.setitimer(signal.ITIMER_PROF, seconds)
    signal.alarm(int(60 + 20 * seconds))


def live_functions(file):
    gc.unfreeze()  # the collector does not list frozen objects
    return [
        each
        for each in gc.get_objects()
        if isinstance(each, FunctionType) and each.__code__.co_filename == str(file)
    ]


def in_session(baseline, functions, original, mutated, plan, progress):
    changed = dict(zip(_codes(original), _codes(mutated), strict=True))
    for function in functions:
        function.__code__ = changed.get(function.__code__, function.__code__)
    _forget()
    baseline.config.pluginmanager.register(_Verdict(plan, progress))
    items = [baseline.items[name] for name in plan]
    for item, following in zip(items, [*items[1:], None], strict=True):
        item.ihook.pytest_runtest_protocol(item=item, nextitem=following)
    os._exit(_SURVIVED)


def _codes(code):
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield constant
            yield from _codes(constant)


def in_new_session(options, file, mutated, plan, progress):
    usual = SourceFileLoader.get_code
    SourceFileLoader.get_code = lambda self, name: mutated if Path(self.path) == file else usual(self, name)
    _allow(60)
    paths = dict.fromkeys(name.split("::")[0] for name in plan)
    status = pytest.main([*options, *paths], plugins=[_Verdict(plan, progress)])
    os._exit(_SURVIVED if status == pytest.ExitCode.OK else _FAILED)


def outcomes(trials, jobs):
    """For each (key, run, plan): the key, what became of the mutant, and the last test that it met."""
    running, trials = {}, iter(trials)
    while True:
        while len(running) < jobs and (trial := next(trials, None)):
            key, run, plan = trial
            progress = FORK.RawValue("i", 0)
            process = FORK.Process(target=_confined, args=(run, plan, progress))
            process.start()
            running[process.sentinel] = process, key, list(plan), progress
        if not running:
            return
        for sentinel in wait(running, timeout=1) or [s for s in running if not running[s][0].is_alive()]:
            process, key, names, progress = running.pop(sentinel)
            process.join()
            _end_group(process.pid)
            yield key, _fate(process.exitcode), names[progress.value]


def _confined(run, plan, progress):
    os.setpgrp()
    resource.setrlimit(resource.RLIMIT_AS, (_MEMORY, _MEMORY))
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    run(plan, progress)


def _end_group(leader):
    try:
        os.killpg(leader, signal.SIGKILL)
    except ProcessLookupError:
        return


def _fate(status):
    """A Python exception in the runner itself (status 1) must not pass for a kill."""
    if status in (-signal.SIGPROF, -signal.SIGALRM):
        return "timed out"
    return {_SURVIVED: "survived", _FAILED: "killed"}.get(status, "killed" if status < 0 else "not tried")
