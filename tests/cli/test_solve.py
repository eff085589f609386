import json
import math
import re
from fractions import Fraction as F
from pathlib import Path

import pytest

from accreg.cli import progress
from accreg.cli.examples import EXAMPLES
from accreg.events import Iteration
from accreg.solving.options import Options

SHARED = Path(__file__).parents[3] / "shared" / "data"


def write(name, text):
    Path(name).write_text(text, encoding="utf-8")


def test_a_table_is_fitted_and_the_printed_bound_is_true_of_the_printed_point(accreg):
    write("line.csv", "Trial\nt;y\n0;1\n1;2,5\n3;4\n")
    outcome = accreg("solve line.csv --loss squares --intercept --eps 1e-30 --json")
    found = outcome.json
    assert (outcome.status, found["status"], found["certified"]) == (0, "converged", True)
    assert "3 rows, target column 2 ('y')" in outcome.err
    a, b = map(F, found["x"])
    assert abs(a - F(17, 14)) + abs(b - F(27, 28)) < 2 * F(found["distance"]) < 1e-28
    residuals = [(t, a + b * t - y) for t, y in ((0, 1), (1, F(5, 2)), (3, 4))]
    square = sum(r for _, r in residuals) ** 2 + sum(t * r for t, r in residuals) ** 2
    assert square <= F(found["gradient_norm"]) ** 2 <= F("1e-60")


def test_the_report_has_the_epochs_the_contracts_and_the_verdict(accreg):
    outcome = accreg("solve --example logistic --method cubic-ar --L 1 --D 1 --eps 0.1")
    assert outcome.status == 0
    assert re.findall(r"^ +(\d) +([\d.]+) +(\d+) ", outcome.out, re.M) == [
        ("1", "0.025", "111"),
        ("2", "0.1", "76"),
        ("3", "0.4", "59"),
    ]
    assert re.search(r"^prop-2.2/contraction +\d +0 ", outcome.out, re.M)
    assert "converged" in outcome.out
    assert "S = 3, 246 iterations" in outcome.err


@pytest.mark.parametrize("name", EXAMPLES)
def test_each_example_converges(accreg, name):
    outcome = accreg(f"solve --example {name} --eps 1e-10")
    assert outcome.status == 0
    assert ", certified" in outcome.out


def test_exact_zeros_and_bounds_are_printed_as_such(accreg):
    assert accreg("solve --example lasso --json").json["x"][1:] == ["0", "0"]
    assert accreg("solve --example box --float64 --json").json["x"][0] == "1"


@pytest.mark.parametrize(
    ("options", "status"),
    [
        ("--max-calls 1", "budget-exhausted"),
        ("--eps 1e-80 --digits 30", "precision-exhausted"),
        ("--method acnm --L 1e-6", "contract-violated"),
    ],
)
def test_a_run_that_does_not_converge_exits_1_with_its_point(accreg, options, status):
    outcome = accreg(f"solve --example logistic {options} --json")
    assert (outcome.status, outcome.json["status"], len(outcome.json["x"])) == (1, status, 2)
    assert f"{status}: " in accreg(f"solve --example logistic {options}").out


def test_the_printed_schedule_can_end_above_eps(accreg):
    write("f.json", '{"kind": "expression", "f": "2*x^2 + abs(x)^3/6", "x0": [1]}')
    line = "solve f.json --method cubic-ar --L 1 --D 1 --eps 4 --json"
    printed = accreg(f"{line} --printed")
    assert (printed.status, float(printed.json["gradient_norm"])) == (1, pytest.approx(4.5, rel=1e-3))
    assert accreg(line).status == 0


def test_checks_and_the_certificate_are_switched_off_separately(accreg):
    unchecked = accreg("solve --example logistic --no-check --json").json
    assert (unchecked["contracts"], unchecked["certified"]) == ([], True)
    uncertified = accreg("solve --example logistic --no-certify").out
    assert "thm-4.2/" in uncertified
    assert "not certified (eps" in uncertified


def test_ctrl_c_gives_the_best_point_after_a_long_schedule_was_announced(accreg, monkeypatch):
    norms = []

    def interrupt(self, event):
        if isinstance(event, Iteration):
            norms.append(float(event.gradient_norm))
            if event.k == 5:
                raise KeyboardInterrupt

    monkeypatch.setattr(progress.Progress, "on_event", interrupt)
    outcome = accreg("solve --example logistic --method cubic-ar --L 1 --D 1 --eps 1e-18 --json")
    assert re.search(r"134,35\d,\d+ iterations\na long schedule: 37 hours", outcome.err)
    assert (outcome.status, outcome.json["iterations"]) == (130, 5)
    assert float(outcome.json["gradient_norm"]) == pytest.approx(min(norms), rel=1e-3)


def test_a_terminal_gets_a_bar_on_stderr_only(accreg, monkeypatch):
    ticks = iter(range(0, 10**6, 100))
    monkeypatch.setattr(progress, "monotonic", lambda: float(next(ticks)))
    monkeypatch.setenv("FORCE_COLOR", "1")
    monkeypatch.setenv("TERM", "xterm")
    outcome = accreg("solve --example logistic --method cubic-ar --L 1 --D 1 --eps 0.1 --max-calls 9 --json")
    assert "at this rate the schedule takes 6.8 hours" in outcome.err
    assert "epoch 1, iteration 1," in outcome.err
    assert outcome.json["method"] == "cubic-ar"


def test_a_trace_has_a_header_and_a_row_for_each_iterate(accreg):
    found = accreg("solve --example logistic --method acnm --eps 0.01 --trace run.jsonl --json").json
    header, *rows = map(json.loads, Path("run.jsonl").read_text().splitlines())
    assert (header["format"], header["method"]) == ("accreg-trace/1", "acnm")
    assert [row["k"] for row in rows if "k" in row] == list(range(1, found["iterations"] + 1))


def test_a_run_that_fails_on_its_input_leaves_the_old_trace(accreg):
    write("f.json", '{"kind": "expression", "f": "x^4 - x^2", "x0": [0.1]}')
    write("run.jsonl", "old")
    outcome = accreg("solve f.json --trace run.jsonl")
    assert (outcome.status, Path("run.jsonl").read_text()) == (2, "old")
    assert "convex" in outcome.err


def test_names_from_a_file_stay_text(accreg):
    write("t.csv", "[bold]a:smile:,b\x1b[2J,y\x07\n1,0,1\n0,1,2\n")
    outcome = accreg("solve t.csv --loss squares")
    assert "[bold]a:smile:" in outcome.out
    assert "b\\x1b[2J" in outcome.out
    assert not {"\x1b", "\x07"} & set(outcome.out + outcome.err)


def test_every_option_of_minimize_has_a_flag(accreg):
    flags = set(re.findall(r"--[\w-]+", accreg("solve --help").out))
    spelt = {"check": "no-check", "certify": "no-certify", "L_0": "L0"}
    assert {f"--{spelt.get(name, name).replace('_', '-')}" for name in Options.__annotations__} <= flags


@pytest.mark.parametrize("x0", ["-1.5,2", "[-1.5,2]", "-1,5;2"])
def test_x0(accreg, x0):
    assert accreg(f"solve --example logistic --x0 {x0} --max-calls 1 --json").json["x"] == ["-1.5", "2"]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("", "give a FILE or an --example"),
        ("t.csv --example box", "give a FILE or an --example"),
        ("absent.csv --loss squares", "absent.csv: cannot read it"),
        (". --loss squares", "cannot read it"),
        ("t.csv", "--loss"),
        ("t.csv --loss squares --target z", "unknown column 'z'"),
        ("t.csv --loss logistic", "t.csv: line 4: a logistic loss takes two labels"),
        ("t.csv --loss squares --trace t.csv", "different files"),
        ("--example logistc", "did you mean 'logistic'"),
        ("--example logistic --metod ar", "--method"),
        ("--example logistic --method cubic", "did you mean 'cubic-ar'"),
        ("--example logistic --eps 0", "eps must be positive"),
        ("--example logistic --eps 1e999999999", "out of range"),
        ("--example logistic --digits 1000000", "digits must be"),
        ("--example logistic --digits ten", "--digits"),
        ("--example logistic --digits 20 --float64", "not both"),
        ("--example logistic --x0 1", "x0 has 1 entries"),
        ("--example logistic --l2 -1", "l2 must not be negative"),
        ("--example logistic --plot out.gif", ".png, .svg or .pdf"),
        ("--example logistic --plot no/out.png", "cannot write"),
        ("--example formula --intercept", "does not apply"),
        ("--example formula --method cubic-ar --D 1", "--L"),
    ],
)
def test_bad_input(refused, line, message):
    write("t.csv", "x,y\n1,1\n2,2\n3,3\n")
    assert message in refused(f"solve {line}")
    assert [path.name for path in Path().iterdir()] == ["t.csv"]


@pytest.mark.parametrize(("name", "degree"), [("Norris", 1), ("Longley", 1), ("Filip", 10)])
def test_nist_files_give_their_certified_coefficients(accreg, name, degree):
    source = SHARED / f"{name}.dat"
    if not source.exists():
        pytest.skip(f"{source.name} is not in ../shared/data")
    Path("data.dat").symlink_to(source)
    certified = re.findall(r"^ +B\d+ +(\S+) +\S+\s*$", source.read_text(), re.M)
    found = accreg(f"solve data.dat --loss squares --intercept --degree {degree} --eps 1e-30 --json").json
    for ours, theirs in zip(found["x"], certified, strict=True):
        assert math.isclose(float(ours), float(theirs), rel_tol=1e-14)
