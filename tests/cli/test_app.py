import os
import subprocess
import sys
from pathlib import Path

from accreg.cli import COMMANDS, schedule_run


def process(*arguments, **environment):
    return subprocess.run([sys.executable, *arguments], capture_output=True, env=os.environ | environment)


def test_help_lists_the_commands_and_imports_nothing_heavy():
    done = process("-X", "importtime", "-m", "accreg", "--help")
    assert done.returncode == 0
    assert all(name in done.stdout.decode() for name in COMMANDS)
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.decode().splitlines()}
    assert "typer" in imported
    assert not imported & {"sympy", "mpmath", "flint", "numpy", "scipy", "z3", "matplotlib", "hypothesis"}


def test_a_misspelt_command(refused):
    assert "solve" in refused("slove")


def test_a_fault_of_ours_is_not_mistaken_for_a_verdict(accreg, monkeypatch):
    monkeypatch.setattr(schedule_run, "schedule_of", lambda settings: 1 / 0)
    outcome = accreg("schedule prop-2.2 --L 1 --D 1 --eps 1")
    assert outcome.status == 70
    assert "ZeroDivisionError" in outcome.err


def test_an_ascii_terminal_gets_escaped_names(accreg):
    Path("t.csv").write_text("größe,y\n1,2\n", encoding="utf-8")
    done = process("-m", "accreg", "solve", "t.csv", "--loss", "squares", PYTHONIOENCODING="ascii")
    assert done.returncode == 0
    assert rb"gr\xf6\xdfe" in done.stdout


def test_the_error_of_a_claim_does_not_quote_a_long_term_in_full(refused):
    message = refused("prove tan(1e999*x)<=1")
    assert len(message) < 500 and "tan(1000" in message and "a claim takes" in message
