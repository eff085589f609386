"""A right trace, changed in a way that the monitor's own contracts cannot see, no longer conforms."""

import pytest

import accreg
from accreg.validation import ration, validate
from validation.test_own_traces import rewrite, write

AUTO = {"method": "auto", "eps": "1e-10"}
EARLY = {"eps": "1e-3", "early_exit": True}
FAR = [5, 5]


@pytest.fixture
def trace(tmp_path):
    """Gives a run's rows, and a function that judges other rows under its header."""

    def make(options):
        header, *rows = write(path := tmp_path / "run.jsonl", "none", options)
        del header["rows"]
        return rows, lambda changed: rewrite(path, [header, *changed])

    return make


def method(options):
    return options["method"]


@pytest.mark.parametrize(
    "options", [AUTO, {"method": "adaptive-ar", **EARLY}, {"method": "guess-and-check", **EARLY}], ids=method
)
def test_a_line_search_that_blows_up_is_no_stall_at_rounding_level(trace, options):
    rows, judge = trace(options)
    report = judge([*rows[:2], rows[2] | {"M": 1e300}])
    assert report.verdict == "undecided" and "own large M" in report.message


@pytest.mark.parametrize(
    "options",
    [
        AUTO,
        {"method": "cubic-newton", "eps": "1e-3"},
        {"method": "guess-and-check", "eps": 1},  # the probe is enough
        {"method": "adaptive-ar", **EARLY},
    ],
    ids=method,
)
def test_a_named_answer_is_judged(trace, options):
    (*rows, last), judge = trace(options)
    assert judge([*rows, last | {"answer": last["x"]}]).verdict == "conforms"
    assert judge([*rows, last | {"answer": FAR}]).first_deviation.check == "trace/answer"


@pytest.mark.parametrize(
    "options", [AUTO, {"method": "ar", "eps": "0.1", "subroutine": "optimal"}], ids=method
)
def test_a_right_step_does_not_cover_for_a_wrong_iterate(trace, options):
    (*rows, last), judge = trace(options)
    assert judge([*rows, last | {"x": FAR, "T": last["x"]}]).first_deviation.check == "trace/point"


def test_no_row_with_k_0_is_passed_over(trace):
    rows, judge = trace(AUTO)
    stray, start = {"k": 0, "x": FAR}, {"k": 0, "x": [1, 1]}
    assert judge([start, *rows]).verdict == "conforms"
    assert judge([stray, *rows]).first_deviation.check == "trace/start"
    assert "no iterate follows" in judge([*rows, stray]).message
    with pytest.raises(accreg.InputError, match="both have k = 0"):
        judge([stray, start, *rows])
    rows, judge = trace({"method": "cubic-newton", "eps": "1e-3"})
    with pytest.raises(accreg.InputError, match="does not begin a loop"):
        judge([rows[0], stray, *rows[1:]])


def test_an_answer_from_epochs_that_could_not_be_judged_is_undecided():
    """Newton's sequence is short of eps, and with no estimate the round's sigma is unknown."""
    rows = [{"x": [1]}, {"round": 0, "x": [2]}, {"round": 0, "x": [2]}, {"round": 1, "epoch": 1, "x": [0]}]
    problem = accreg.quadratic([[1]], x0=[3])
    report = validate(rows, problem=problem, method="auto", precision="float64", eps="1e-6", finished=True)
    assert report.verdict == "undecided" and "sigma is unknown" in report.message


def test_a_fact_that_is_false_replaces_the_header_s_too(trace, tmp_path):
    trace({"method": "ar", "subroutine": "anpe", **EARLY})
    assert validate(tmp_path / "run.jsonl").verdict == "conforms"
    assert validate(tmp_path / "run.jsonl", early_exit=False).verdict == "deviates"


def test_a_search_for_a_minimiser_that_is_given_up_leaves_the_trace_undecided(trace, monkeypatch):
    rows, judge = trace({"method": "acnm", "eps": "0.1"})
    monkeypatch.setattr(ration, "_MOST_POINTS", 4)
    report = judge(rows)
    assert report.verdict == "undecided" and "given up" in report.message


def test_the_trials_inside_a_step_are_rationed_too(trace, monkeypatch):
    rows, judge = trace({"method": "cubic-ar", **EARLY})
    monkeypatch.setattr(ration, "_MOST_TRIALS", 1)
    report = judge(rows)
    assert report.verdict == "undecided" and "given up" in report.message


def test_a_counter_that_stays_at_1_does_not_make_an_epoch_of_every_row():
    facts = {"method": "cubic-ar", "precision": "float64", "L": 2, "D": 3, "eps": 20}
    rows = [{"epoch": epoch, "k": 1, "x": [0.5]} for epoch in range(1, 501)]
    report = validate(rows, problem=accreg.quadratic([[2]], x0=[1]), **facts)
    (steps,) = [each for each in report.contracts if each.id == "lemma-2.1/cubic-step"]
    assert report.verdict == "deviates" and steps.held + steps.violated + steps.undecided == 24
