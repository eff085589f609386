"""What `solve --trace` writes conforms, for every method and every way in which an epoch can end."""

import json

import jsonschema
import pytest

import accreg
from accreg.formats.schemas import FOLDER
from accreg.formats.trace_writing import writing_trace
from accreg.solving.solver import Solver
from accreg.validation import validate
from accreg.validation.rendering import report_text

A, b = [[1, 2], [3, -1], [-2, "0.5"], [1, 1]], [1, -1, 1, -1]
TERMS = {
    "none": None,
    "l1": accreg.l1("0.05"),
    "box": accreg.box(["-0.1", "0.1"], [2, 2]),
    "ball": accreg.ball("0.3"),
}

RUNS = [
    ("none", {"method": "auto", "eps": "1e-30", "digits": 40}),
    ("l1", {"method": "auto", "eps": "1e-6", "order": 1}),
    ("none", {"method": "auto", "eps": "1e-60"}),
    ("none", {"method": "cubic-newton", "eps": "1e-10"}),
    ("none", {"method": "acnm", "eps": "1e-2", "digits": 20}),
    ("none", {"method": "cubic-ar", "eps": 100}),
    ("none", {"method": "cubic-ar", "eps": "1e-3", "early_exit": True}),
    ("box", {"method": "ar", "eps": 2, "order": 1, "digits": 20}),
    ("none", {"method": "ar", "eps": "0.1", "subroutine": "optimal"}),
    ("none", {"method": "ar", "eps": "1e-2", "subroutine": "hyperfast", "early_exit": True}),
    ("l1", {"method": "adaptive-ar", "eps": 1, "sigma": 1, "order": 1}),
    ("none", {"method": "adaptive-ar", "eps": "1e-3", "early_exit": True}),
    ("ball", {"method": "guess-and-check", "eps": "1e-3", "order": 1}),
    ("none", {"method": "guess-and-check", "eps": "1e-3", "early_exit": True}),
    ("none", {"method": "restart", "eps": "1e-3"}),
    ("none", {"method": "restart", "eps": "1e-60", "early_exit": True}),
    ("none", {"method": "restart", "eps": "1e-2", "printed": True}),
    ("ball", {"method": "adaptive-restart", "eps": "1e-3", "order": 1, "early_exit": True}),
]


def write(path, term, options):
    problem = accreg.logistic(A, b, l2="0.1", h=TERMS[term], x0=[1, 1])
    with writing_trace(path, problem) as writer:
        Solver(problem, {"digits": "float64", "check": False} | options, writer.on_plan).run(writer.on_event)
    return [json.loads(line) for line in path.read_text().splitlines()]


def rewrite(path, lines):
    path.write_text("".join(json.dumps(line) + "\n" for line in lines))
    return validate(path)


def schema(name):
    return jsonschema.Draft202012Validator(json.loads((FOLDER / f"accreg-{name}-1.json").read_text()))


@pytest.mark.parametrize(
    ("term", "options"),
    RUNS,
    ids=lambda value: "-".join(map(str, value.values())) if isinstance(value, dict) else value,
)
def test_a_whole_run_conforms_and_a_cut_one_does_not(term, options, tmp_path):
    header, *rows = write(path := tmp_path / "run.jsonl", term, options)
    report = validate(path)
    assert report.verdict == "conforms", report_text(report)
    schema("trace").validate(header)
    for row in (rows[0], rows[-1]):
        schema("trace-row").validate(row)

    bare = rewrite(
        path,
        [header, *({key: row[key] for key in row.keys() & {"round", "epoch", "k", "x"}} for row in rows)],
    )
    assert bare.verdict == ("undecided" if options["method"] == "guess-and-check" else "conforms"), (
        report_text(bare)
    )

    cut = rewrite(path, [header, *rows[: min(len(rows) - 1, 20)]])
    assert (cut.verdict, cut.complete) == ("undecided", False), report_text(cut)


def test_a_stalled_epoch_is_short_but_only_at_rounding_level(tmp_path):
    header, *rows = write(
        path := tmp_path / "run.jsonl", "none", {"method": "ar", "eps": "0.1", "subroutine": "anpe"}
    )
    assert any("rounding level" in part for part in validate(path).untested)
    del header["rows"]
    report = rewrite(path, [header, *(row for row in rows if row["epoch"] > 1 or row["k"] < 3)])
    assert (report.first_deviation.epoch, report.first_deviation.k, report.first_deviation.mistake) == (
        1,
        2,
        "short-epoch",
    )


def test_an_early_exit_must_be_declared_and_certified(tmp_path):
    options = {"method": "cubic-ar", "eps": "1e-3", "early_exit": True}
    header, *rows = write(path := tmp_path / "run.jsonl", "none", options)
    del header["rows"]
    hasty = [row for row in rows if row["k"] < 3] + [rows[0] | {"epoch": rows[-1]["epoch"] + 1}]
    hasty[-1].pop("sigma")
    assert rewrite(path, [header, *hasty]).first_deviation.check == "prop-2.2/early-exit"
    del header["parameters"]["early_exit"]
    assert rewrite(path, [header, *rows[:-1], hasty[-1]]).first_deviation.mistake == "short-epoch"


def test_the_steps_of_a_built_in_subroutine_are_checked_when_given(tmp_path):
    header, *rows = write(path := tmp_path / "run.jsonl", "none", {"method": "ar", "eps": 2, "order": 1})
    rows[4]["y"][0] = float(rows[4]["y"][0]) + 1e-8
    first = rewrite(path, [header, *rows[:10]]).first_deviation
    assert (first.k, first.check) == (5, "cor-3.5/step")


def test_a_run_that_needs_no_step_has_an_empty_trace(tmp_path):
    write(path := tmp_path / "run.jsonl", "none", {"eps": 100})
    assert (validate(path).verdict, validate(path).rows) == ("undecided", 0)


def test_a_moved_point_of_newton_s_sequence_no_longer_has_its_reported_gradient(tmp_path):
    header, *rows = write(path := tmp_path / "run.jsonl", "none", {"method": "auto", "eps": "1e-10"})
    rows[1]["x"][0] = float(rows[1]["x"][0]) + 1e-8
    first = rewrite(path, [header, *rows]).first_deviation
    assert (first.k, first.check) == (2, "thm-4.2/newton-subgradient")
