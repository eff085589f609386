"""The package as a user gets it: installed outside the checkout, and seen through a type checker."""

import json
import os
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]

PROGRAM = """
import accreg

problem = accreg.logistic([[1, 2], ["3", 0.5]], [1, -1], l2="0.01", h=accreg.box(-1, [1, None]))
try:
    result = accreg.minimize(problem, eps="1e-20", digits=50)
except accreg.ContractViolation as violation:
    result = violation.result
first: accreg.mpf = 2 * result.x[0] + result.value - abs(result.gradient_norm) ** 2
calls: int = result.calls.hessian + result.contracts[0].held
for event in accreg.iterate(accreg.load("data", loss="squares"), method="acnm"):
    if isinstance(event, accreg.Iteration):
        size: float = float(event.x[0] * event.gradient_norm) + event.k
step: accreg.mpf = accreg.cubic_step([1], [[2]], 3, digits="float64")[0]
"""
MISTAKES = """
import accreg

result = accreg.minimize(accreg.power_chain(2), epsilon=1)
word: str = result.x[0]
accreg.minimise
"""


def run(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def install(source, folder):
    """A new environment with accreg alone. It borrows the dependencies of this one, but not its accreg."""
    run(sys.executable, "-m", "venv", "--without-pip", folder)
    python = folder / "bin" / "python"
    run(
        sys.executable,
        "-m",
        "pip",
        "--python",
        python,
        "install",
        "--no-deps",
        "--no-build-isolation",
        "--no-index",
        source,
        env=os.environ | {"PYTHONPATH": sysconfig.get_path("purelib")},
    )
    (packages,) = folder.glob("lib/*/site-packages")
    (packages / "dependencies.pth").write_text(sysconfig.get_path("purelib"))
    return python


@pytest.fixture(scope="module")
def from_wheel(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    run(sys.executable, "-m", "hatchling", "build", "--target", "wheel", "--directory", folder, cwd=ROOT)
    return install(next(folder.glob("*.whl")), folder / "venv")


def assert_runs_the_example(python, folder):
    assert str(python.parents[1]) in run(python, "-c", "import accreg; print(accreg.__file__)", cwd=folder)
    result = json.loads(
        run(python.with_name("accreg"), "solve", "--example", "logistic", "--json", cwd=folder)
    )
    assert (result["status"], result["certified"]) == ("converged", True)


def test_a_wheel_runs_the_example(from_wheel, tmp_path):
    assert_runs_the_example(from_wheel, tmp_path)


@pytest.mark.skipif(not (ROOT / ".git").exists(), reason="this copy is not a git checkout")
def test_a_git_url_runs_the_example(tmp_path):
    assert_runs_the_example(install(f"git+{ROOT.as_uri()}", tmp_path / "venv"), tmp_path)


def test_a_users_program_is_typed_with_no_any(from_wheel, tmp_path):
    (tmp_path / "program.py").write_text(PROGRAM)
    (tmp_path / "mistakes.py").write_text(MISTAKES)
    (tmp_path / "mypy.ini").write_text("[mypy]\nstrict = True\n[mypy-program]\ndisallow_any_expr = True\n")
    command = [sys.executable, "-m", "mypy", "--python-executable", from_wheel, "program.py", "mistakes.py"]
    output = subprocess.run(command, capture_output=True, text=True, cwd=tmp_path).stdout
    errors = [line.split(": ")[0] for line in output.splitlines() if ": error: " in line]
    assert errors == ["mistakes.py:4", "mistakes.py:5", "mistakes.py:6"], output


def test_every_public_name_exists_and_high_precision_needs_no_numpy():
    program = (
        "import sys, accreg; accreg.minimize(accreg.power_chain(2)); assert 'numpy' not in sys.modules;"
        "print(len([getattr(accreg, name) for name in accreg.__all__]))"
    )
    assert int(run(sys.executable, "-c", program)) > 30
