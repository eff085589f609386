"""Right implementations raise no false alarm, and "conforms" is said only of what was tested."""

import importlib.util
import shutil
import subprocess
import sys
import tracemalloc
from itertools import count

import mpmath
import numpy as np
import pytest

import accreg
from accreg.validation import validate
from accreg.validation.rendering import report_text
from validation.campaign import reports_on
from validation.implementations import CUBIC, EXAMPLES, example, framework_runs, logistic_case

CASE = logistic_case()


def counts(report, check):
    (row,) = (row for row in report.contracts if row.id == check)
    return row.held, row.violated, row.undecided


@pytest.mark.parametrize("seed", [0, 1, 4, 6, 7, 13])  # each family and each method; the campaign runs 200
def test_generated_problems(seed):
    for report in reports_on(seed):
        assert (report.verdict, report.guarantee) == ("conforms", "held"), report_text(report)


def judge_output(command, folder):
    trace = folder / "run.jsonl"
    trace.write_bytes(subprocess.run(command, check=True, capture_output=True, timeout=120).stdout)
    return validate(trace)


@pytest.mark.parametrize("script", ["numpy_cubic.py", "numpy_framework.py"])
def test_the_numpy_examples_conform_and_share_no_code(script, tmp_path):
    report = judge_output([sys.executable, EXAMPLES / script], tmp_path)
    assert (report.verdict, report.unseen_mistakes) == ("conforms", [])
    assert "import accreg" not in (source := (EXAMPLES / script).read_text()) and "from accreg" not in source


@pytest.mark.skipif(not shutil.which("cc"), reason="no C compiler")
def test_the_c_example_conforms(tmp_path):
    subprocess.run(
        ["cc", "-O2", EXAMPLES / "acnm.c", "-lm", "-o", tmp_path / "acnm"], check=True, timeout=120
    )
    report = judge_output([tmp_path / "acnm"], tmp_path)
    assert (report.verdict, counts(report, "lemma-2.1/cubic-step")) == ("conforms", (60, 0, 0))


@pytest.mark.skipif(not importlib.util.find_spec("OPTAMI"), reason="OPTAMI is optional, and not installed")
def test_optami_is_inexact_and_then_plain_newton(tmp_path):
    report = judge_output([sys.executable, EXAMPLES / "optami_trace.py"], tmp_path)
    assert (report.first_deviation.mistake, report.later_deviations[0].mistake) == ("other-M", "plain-newton")


def test_late_epochs_at_rounding_level_are_undecided_and_no_alarm():
    facts = {"L": 2, "D": 8, "eps": 2}
    report = CASE.judge(CUBIC.cubic_ar(CASE.f, CASE.x0, **facts), "cubic-ar", **facts)
    held, violated, undecided = counts(report, "lemma-2.1/cubic-step")
    assert report.verdict == "conforms" and held > 50 and undecided > 50 and not violated


def test_a_gradient_that_cancels_exactly_in_balls_is_no_alarm():
    """Its terms are 1e9 times its size, which the point's own rounding does not show."""
    A, b = np.array([[1.1], [1.3], [-2.4]]), np.array([1e9 + 0.1, 1e9 + 0.7, 1e9])
    rows = CUBIC.acnm(lambda x: (A.T @ (A @ x - b), A.T @ A), np.zeros(1), 500.0, 30)
    report = validate(rows, problem=accreg.squares(A, b), method="acnm", precision="float64", L=500)
    assert report.first_deviation is None and counts(report, "lemma-2.1/cubic-step")[0]


def test_float32_conforms_when_it_is_declared():
    def f(x):
        return tuple(part.astype(np.float32) for part in CASE.f(x))

    rows = list(CUBIC.acnm(f, CASE.x0.astype(np.float32), 2, 30))
    assert np.float32(rows[-1]["x"][0]) == rows[-1]["x"][0]
    assert CASE.judge(rows, "acnm", "float32", L=2).verdict == "conforms"
    assert CASE.judge(rows, "acnm", "float64", L=2).first_deviation.mistake == "float32"
    printed = [[str(np.float32(entry)) for entry in row["x"]] for row in rows]
    assert CASE.judge(printed, "acnm", "float64", L=2).first_deviation.mistake == "float32"
    wrong = example("cubic", "M = 2 * L\n", "M = L\n").acnm(f, CASE.x0.astype(np.float32), 2, 30)
    assert CASE.judge(wrong, "acnm", "float32", L=2).first_deviation.mistake == "M-is-L"


def test_the_tolerance_follows_the_declared_digits():
    """Cubic Newton on x^2 / 2 has a closed form."""
    with mpmath.workdps(40):
        x, rows = mpmath.mpf(3), []
        for _ in range(5):
            x -= (mpmath.sqrt(1 + 4 * x) - 1) / 2
            rows.append([x])
    facts = {"problem": accreg.quadratic([[1]], x0=[3]), "method": "cubic-newton", "M": 2}
    assert [validate(rows, precision=digits, **facts).verdict for digits in (40, 46)] == [
        "conforms",
        "deviates",
    ]


@pytest.mark.parametrize("allowance", [{"step_tolerance": "1e-5"}, {"theta": "1e-4"}])
def test_a_declared_inexact_step(allowance):
    sloppy = example("cubic", "weight = M / 2", "weight = M / 2 * (1 + 1e-6)")
    rows = list(sloppy.acnm(CASE.f, CASE.x0, 2, 20))
    assert CASE.judge(rows, "acnm", L=2).first_deviation.mistake == "other-M"
    assert CASE.judge(rows, "acnm", L=2, **allowance).verdict == "conforms"


def test_an_allowance_that_hides_the_cubic_term_tests_nothing():
    report = CASE.judge(CUBIC.acnm(CASE.f, CASE.x0, 2, 20), "acnm", L=2, step_tolerance=10)
    assert report.verdict == "undecided" and "too easy" in report.message


def test_a_start_at_the_minimiser_is_too_easy():
    *_, last = CUBIC.cubic_newton(CASE.f, CASE.x0, 4, 80)
    x0 = np.array(last["x"])
    report = CASE.judge(CUBIC.cubic_newton(CASE.f, x0, 4, 5), "cubic-newton", M=4, x0=x0)
    assert report.verdict == "undecided" and "plain-newton" in report.unseen_mistakes


def test_a_mistake_that_the_trace_cannot_show_is_listed():
    """One epoch cannot show whether the regulariser accumulates."""
    facts = {"L": 2, "D": 8, "eps": 200}
    wrong = example("cubic", "[*terms, (sigma - before, x)]", "[(sigma, x)]")
    report = CASE.judge(wrong.cubic_ar(CASE.f, CASE.x0, **facts), "cubic-ar", **facts)
    assert report.verdict == "conforms" and "not-accumulated" in report.unseen_mistakes
    assert "M-is-L" not in report.unseen_mistakes and "too easy" in report_text(report)


def test_bare_iterates_leave_undecided_what_needs_an_estimate():
    case = logistic_case(l2=0.1)
    runs = framework_runs(case, example("framework"))

    def bare(method, **changes):
        rows, facts = runs[method]
        kept = [{key: row[key] for key in ("round", "epoch", "k", "x")} for row in rows()]
        return case.judge(kept, method, **facts | changes)

    report = bare("adaptive-ar")
    assert report.verdict == "conforms"
    assert {"thm-4.1/epoch-rule", "thm-4.1/termination"} <= {part.split(",")[0] for part in report.untested}
    assert counts(report, "thm-4.1/schedule") == (1, 0, 0)  # the window's length; sigma was not reported
    assert bare("adaptive-ar", finished=False).verdict == "undecided"
    assert bare("adaptive-restart").verdict == bare("restart", finished=False).verdict == "conforms"
    report = bare("guess-and-check")
    assert report.verdict == "undecided" and "sigma is unknown" in report.message


def test_a_point_outside_the_domain_deviates():
    problem = accreg.quadratic([[1]], [-2], h=accreg.box([0], [1]))
    report = validate([[0.5], [2]], problem=problem, method="auto", precision="float64", eps="1e-6")
    assert (report.first_deviation.k, report.first_deviation.mistake) == (2, "infeasible")


def test_memory_does_not_grow_with_the_trace():
    def peak(length):
        rows = ([(-1) ** k / (k + 1)] for k, _ in zip(count(1), range(length)))  # every row is a deviation
        tracemalloc.start()
        report = validate(rows, problem=problem, method="cubic-newton", precision="float64", M=1)
        size = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        assert report.rows == length
        return size

    problem = accreg.quadratic([[1]], x0=[1])
    peak(20)
    assert peak(900) - peak(100) < 800 * 100  # a kept row takes over 500 bytes; Python's free lists fill up


def test_a_stationary_point_of_a_model_that_is_not_convex_is_refused():
    problem = accreg.quadratic([[-2, 0], [0, 1]], [0, 3])
    with pytest.raises(accreg.NotConvexError):
        validate([[0, (1 - 13**0.5) / 2]], problem=problem, method="cubic-newton", precision="float64", M=2)
