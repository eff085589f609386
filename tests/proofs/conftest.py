"""One audit for all the tests that read it. They share an xdist group, so that one worker runs it."""

import pytest

from accreg.cli import audit_run, run
from accreg_proofs.audit import audit_result
from accreg_proofs.checker import Checker
from accreg_spec import results


@pytest.fixture(scope="session")
def checker():
    return Checker()


@pytest.fixture(scope="session")
def audits(checker):
    return {name: audit_result(results.load(name), checker) for name in results.MODULES}


@pytest.fixture(scope="session")
def proved_steps(audits):
    steps = (step for audit in audits.values() for step in audit.steps if step.outcome.verdict == "proved")
    return list({step.fact: step for step in steps}.values())


@pytest.fixture
def command(capsys, tmp_path, monkeypatch, checker):
    """Runs a command in an empty folder. What the session has checked already is not checked again."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(
        audit_run.Request, "checker", lambda self: Checker(overrides=self.overrides, memory=checker.memory)
    )
    monkeypatch.setattr("accreg_proofs.parallel._MOST_WORKERS", 1)

    def call(*arguments):
        status = run(arguments)
        return status, *capsys.readouterr()

    return call
