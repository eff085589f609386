"""Mistakes seeded into the independent implementations are caught where they first matter, and named."""

from itertools import islice

import numpy as np
import pytest

from validation.implementations import example, framework_runs, logistic_case
from validation.seeded import CUBIC_MISTAKES, FRAMEWORK_MISTAKES

CASE = logistic_case()
FACTS = {"cubic-newton": {"M": 4}, "acnm": {"L": 2}, "cubic-ar": {"L": 2, "D": 8, "eps": 100}}


def cubic_rows(method, module):
    run = getattr(module, method.replace("-", "_"))
    steps = {} if method == "cubic-ar" else {"steps": 8}
    return list(run(CASE.f, CASE.x0, **FACTS[method], **steps))


RIGHT = {method: cubic_rows(method, example("cubic")) for method in FACTS}


def first_difference(rows, right):
    """Where the two runs part, found without the validator."""
    for index, (row, due) in enumerate(zip(rows, right, strict=False)):
        if row.get("epoch") != due.get("epoch"):  # the last row of a short epoch, or a long one's extra row
            row = row if row["k"] > 1 else rows[index - 1]
            return row["epoch"], row["k"]
        if np.linalg.norm(np.subtract(row["x"], due["x"])) > 1e-13:
            return row.get("epoch"), row["k"]
    row = rows[min(len(right), len(rows) - 1)]
    return row["epoch"], row["k"]


@pytest.mark.parametrize("seeded", CUBIC_MISTAKES, ids=str)
def test_a_mistake_in_a_cubic_method(seeded):
    rows = cubic_rows(seeded.method, example("cubic", *seeded.changes))
    epoch, k = first_difference(rows, RIGHT[seeded.method])
    if seeded.method == "cubic-ar" and seeded.flag != "epoch-count":  # a few more rows settle the cause
        rows = [
            row
            for row in rows
            if row["epoch"] < epoch + 1 + (k > 20) and (row["epoch"] < epoch or row["k"] < k + 8)
        ]
    report = CASE.judge(rows, seeded.method, finished=seeded.flag == "epoch-count", **FACTS[seeded.method])
    first = report.first_deviation
    assert report.verdict == "deviates"
    assert (first.epoch, first.k, first.kind, first.mistake) == (epoch, k, "algorithm", seeded.flag)


@pytest.mark.parametrize(("seeded", "place"), FRAMEWORK_MISTAKES, ids=lambda value: str(value))
def test_a_mistake_in_the_framework(seeded, place):
    case = logistic_case(l2=0.1)
    rows, facts = framework_runs(case, example("framework", *seeded.changes))[seeded.method]
    report = case.judge(rows(), seeded.method, **facts)
    first = report.first_deviation
    assert report.verdict == "deviates"
    assert ((first.round, first.epoch, first.k), first.mistake) == (place, seeded.flag)


def test_the_cause_is_worded_as_the_format_promises():
    rows = cubic_rows("acnm", example("cubic", "M = 2 * L\n", "M = L\n"))
    first = CASE.judge(rows, "acnm", L=2).first_deviation
    assert (first.check, first.likely_cause) == ("lemma-2.1/cubic-step", "M is L, not 2L")
    assert float(first.size) > 1e9 * float(first.tolerance)


def test_a_harmless_mistake_differs_and_a_harmful_one_breaks_the_guarantee():
    harmless = cubic_rows("cubic-ar", example("cubic", "M = 2 * L\n", "M = L\n"))
    report = CASE.judge(harmless, "cubic-ar", **FACTS["cubic-ar"])
    assert (report.verdict, report.guarantee) == ("deviates", "held")
    assert "differs from the algorithm, but breaks no guarantee" in report.message

    harmful = cubic_rows("cubic-newton", example("cubic", "weight = M / 2", "weight = M / 1e9"))
    report = CASE.judge(harmful, "cubic-newton", M=4)
    assert (report.guarantee, report.first_deviation.mistake) == ("broken", "plain-newton")
    assert "lemma-2.1/descent" in [later.check for later in report.later_deviations]


def test_a_mistake_in_one_late_step_is_found_there():
    """Beyond the steps in which the rivals are followed, the step itself shows its M."""
    module = example("cubic", "cubic_step(*f(y), M)", "cubic_step(*f(y), L if k == 29 else M)")
    report = CASE.judge(module.acnm(CASE.f, CASE.x0, 2, 40), "acnm", L=2)
    assert (report.first_deviation.k, report.first_deviation.mistake) == (30, "M-is-L")
    assert {row.id: row.violated for row in report.contracts}["lemma-2.1/cubic-step"] == 1


def test_a_tiny_error_is_found_in_an_epoch_at_rounding_level():
    rows = list(example("cubic").cubic_ar(CASE.f, CASE.x0, L=2, D=8, eps=10))
    assert rows[-1]["epoch"] == 3
    rows[-20]["x"][0] += 1e-9
    first = CASE.judge(rows, "cubic-ar", L=2, D=8, eps=10).first_deviation
    assert (first.epoch, first.k) == (3, rows[-20]["k"])


def test_a_first_row_that_repeats_the_start():
    report = CASE.judge([CASE.x0, *(row["x"] for row in RIGHT["acnm"])], "acnm", L=2)
    assert (report.first_deviation.k, report.first_deviation.mistake) == (1, "index-off-by-one")


def test_a_short_epoch_in_rows_without_labels():
    rows = cubic_rows("cubic-ar", example("cubic", "sigma, N):", "sigma, N - 1):"))
    report = CASE.judge([row["x"] for row in islice(rows, 90)], "cubic-ar", **FACTS["cubic-ar"])
    assert (report.first_deviation.epoch, report.first_deviation.mistake) == (1, "epoch-length")


@pytest.mark.parametrize(
    ("facts", "flag"),
    [({"L": 0.01, "D": 8, "eps": 1}, "L-too-small"), ({"L": 2, "D": 1, "eps": 0.2}, "D-too-small")],
)
def test_right_code_with_a_wrong_constant_is_not_blamed(facts, flag):
    report = CASE.judge(example("cubic").cubic_ar(CASE.f, CASE.x0, **facts), "cubic-ar", **facts)
    assert (report.first_deviation.kind, report.first_deviation.mistake) == ("premise", flag)
