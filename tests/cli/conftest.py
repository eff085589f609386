import json
from dataclasses import dataclass

import pytest

from accreg.cli import run


@dataclass
class Outcome:
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def accreg(capsys, tmp_path, monkeypatch):
    """Runs a command line in this process, in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def command(line):
        status = run(line.split())
        return Outcome(status, *capsys.readouterr())

    return command


@pytest.fixture
def refused(accreg):
    """Runs a command line that must be refused in one line, and returns that line."""

    def command(line):
        outcome = accreg(line)
        assert (outcome.status, outcome.out, outcome.err.count("\n")) == (2, "", 1), outcome
        assert outcome.err.startswith("error: ")
        return outcome.err

    return command
