"""Traces and tables as people write them, through the command line."""

import json

import jsonschema
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from accreg import InputError, expression
from accreg.cli import run
from accreg.formats.schemas import FOLDER
from accreg.validation import validate
from validation.implementations import CUBIC, logistic_case

CASE = logistic_case()
PROBLEM = {"kind": "logistic", "A": [[1, 2], [3, -1], [-2, 0.5], [1, 1]], "b": [1, -1, 1, -1], "l2": 0.01}
HEADER = {"format": "accreg-trace/1", "method": "acnm", "precision": "float64", "problem": PROBLEM}
HEADER |= {"x0": [3, -2], "parameters": {"L": 2}}
ROWS = list(CUBIC.acnm(CASE.f, CASE.x0, 2, 4))
TRACE = "".join(json.dumps(line) + "\n" for line in [HEADER, *ROWS])
PLAIN = "".join(f"{row['x'][0]!r},{row['x'][1]!r}\n" for row in ROWS)
COUNTED = "".join(f"{k},{line}\n" for k, line in enumerate(PLAIN.splitlines(), 1))
FACTS = ["--method", "acnm", "--precision", "float64", "--L", "2", "--problem", "problem.json"]
START = ["--x0", "3,-2"]


@pytest.fixture
def command(tmp_path, monkeypatch, capsys):
    """Gives the exit status, and the report or the error."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "problem.json").write_text(json.dumps(PROBLEM))

    def call(content, *options):
        (tmp_path / "trace").write_bytes(content.encode() if isinstance(content, str) else content)
        status = run(["validate", "trace", *options])
        output = capsys.readouterr()
        return status, output.out or output.err

    return call


@pytest.mark.parametrize(
    "content",
    [
        TRACE.replace("\n", "\r\n\r\n").encode("utf-16"),
        "\ufeffMy run\n" + TRACE + "# the end\n",
        TRACE.replace('"x"', '"X"').replace("acnm", "ACNM"),
        json.dumps(HEADER, indent=2) + "\n" + TRACE.split("\n", 1)[1],
        "\n".join(
            json.dumps(line) for line in [HEADER, *({"x": [v.hex() for v in row["x"]]} for row in ROWS)]
        ),
        TRACE.replace('{"k": 1,', '{"k": 0, "x": [3, -2]}\n{"note": {"seconds": 0.1}, "k": 1,'),
        TRACE.replace('"k": 2', '"k": "2"').replace('"x0"', '"rows": "4", "x0"'),
    ],
    ids=["utf-16", "title", "letter-case", "long-header", "hexadecimal", "row-0", "quoted-counts"],
)
def test_a_trace_saved_another_way_gives_the_same_report(command, content):
    status, report = command(content)
    assert status == 0 and report == command(TRACE)[1]


@pytest.mark.parametrize(
    ("content", "options"),
    [
        (PLAIN, START),
        (COUNTED.replace(",", " "), START),
        ("Run 1\n\nIteration;u;v\n" + COUNTED.replace(",", ";").replace(".", ","), START),
        ("k,u,v\n0,3,-2\n" + COUNTED, []),
        (",u,v\n" + COUNTED, START),
        ("k,u,v,loss\n" + COUNTED.replace("\n", ",0.5\n"), [*START, "--columns", "u,v"]),
        (TRACE.split("\n", 1)[1], START),
        ("time,X[2],X[1]\n" + "".join(f"0.5,{row['x'][1]!r},{row['x'][0]!r}\n" for row in ROWS), START),
    ],
    ids=["bare", "counted", "decimal-comma", "row-0", "index", "columns", "no-header", "by-name"],
)
def test_a_table_with_options_gives_the_trace_s_report(command, content, options):
    assert command(content, *FACTS, *options) == command(TRACE)


def test_the_epochs_of_a_bare_table_follow_from_the_schedule(tmp_path):
    facts = {"L": 2, "D": 8, "eps": 100}
    np.savetxt(tmp_path / "x.txt", [row["x"] for row in CUBIC.cubic_ar(CASE.f, CASE.x0, **facts)])
    report = CASE.judge(tmp_path / "x.txt", "cubic-ar", **facts)
    assert (report.verdict, report.unseen_mistakes) == ("conforms", [])


def test_an_option_replaces_the_header_and_the_json_follows_its_schema(command):
    status, output = command(TRACE, "--L", "4", "--json")
    report = json.loads(output)
    jsonschema.validate(report, json.loads((FOLDER / "accreg-validation-1.json").read_text()))
    assert (status, report["format"], report["verdict"]) == (1, "accreg-validation/1", "deviates")
    assert {"k": 1, "line": 2, "mistake": "L-halved"}.items() <= report["first_deviation"].items()


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (json.dumps(HEADER), "no rows"),
        (TRACE[:-9], "cut off in line 5"),
        (TRACE.replace('"x0"', '"rows": 5, "x0"'), "4 of its 5 rows"),
        (TRACE.replace('"L": 2', '"L": 2, "eps": 1e-6'), "stops before the run's end"),
    ],
)
def test_an_empty_or_cut_off_trace_is_undecided(command, content, words):
    status, report = command(content)
    assert status == 3 and words in report


@pytest.mark.parametrize("epochs", [1, 2])
def test_a_run_that_stops_within_its_schedule_is_cut_off_unless_it_claims_to_be_finished(epochs):
    facts = {"L": 2, "D": 8, "eps": 100}
    rows = list(CUBIC.cubic_ar(CASE.f, CASE.x0, **facts))
    rows = [row for row in rows if row["epoch"] == 1] if epochs == 1 else rows[:-1]
    assert CASE.judge(rows, "cubic-ar", **facts).verdict == "undecided"
    flag = CASE.judge(rows, "cubic-ar", finished=True, **facts).first_deviation.mistake
    assert flag == ("epoch-count" if epochs == 1 else "short-epoch")


@pytest.mark.parametrize("spelling", ["NaN", "-nan", "null", '"inf"', "-nan(ind)"])
def test_a_number_that_is_not_finite_is_the_implementation_s_fault(command, spelling):
    status, report = command(TRACE + f'{{"k": 5, "x": [{spelling}, 1]}}\n')
    assert status == 1 and "k = 5 (line 6)" in report and "trace/finite" in report


def test_nan_in_a_table_and_in_memory(command):
    assert "k = 5 (line 5)" in command(PLAIN + "nan,nan\n", *FACTS, *START)[1]
    assert CASE.judge([[np.nan, 1]], "acnm", L=2).first_deviation.check == "trace/finite"


@pytest.mark.parametrize(
    ("content", "options", "words"),
    [
        ("", [], "the file is empty"),
        (json.dumps([HEADER, *ROWS], indent=1), [], "one object on each line"),
        (TRACE.replace("precision", "precison"), [], "did you mean 'precision'"),
        (TRACE.replace('"k": 3', '"epoc": 3'), [], "line 4: unknown key 'epoc'; did you mean 'epoch'"),
        (TRACE.replace("trace/1", "trace/2"), [], "accreg-trace/1"),
        (TRACE.replace('"L": 2', ""), [], "acnm needs the parameter L"),
        (TRACE.replace('"k": 3', '"k": 4'), [], "line 4: k is 4 where 3 is due"),
        (TRACE.replace('"k": 3', '"epoch": 1'), [], "acnm has no epochs"),
        (TRACE.replace("]}\n", ", 1]}\n"), [], "line 2: x has 3 entries, but the problem has 2"),
        (TRACE.replace("]}\n", "\n", 1), [], "line 2, character"),
        (TRACE.replace('"k": 3', '"k": 3, "sigma": 1e999999999'), [], "out of range"),
        (TRACE, ["--method", "ar", "--D", "1", "--eps", "1"], "give C_A"),
        (
            TRACE,
            ["--method", "restart", "--modulus", "1", "--eps", "1", "--constant", "5"],
            "needs its round",
        ),
        (TRACE, ["--l2", "1"], "--problem, which is not given"),
        (PLAIN, [], "the problem is not declared"),
        (PLAIN, FACTS[:2] + FACTS[4:], "the precision is not declared"),
        ("k,u,v,loss\n" + COUNTED.replace("\n", ",0.5\n"), FACTS, "--columns"),
        ("epoc,u,v\n" + COUNTED, FACTS, "did you mean 'epoch'"),
        (PLAIN.replace("\n", ",0.5\n"), FACTS, "not a whole number"),
    ],
)
def test_bad_input_is_refused_with_its_cause(command, content, options, words):
    status, message = command(content, *options)
    assert status == 2 and words in message and message.count("\n") == 1


PIECES = st.sampled_from(
    [*'{}[],:"\n-0e', "null", "1e400", '"k": 0, ', '"epoch": 2, ', '"round": 0, ', "99999"]
)


@settings(max_examples=60)
@given(st.sampled_from(["acnm", "cubic-ar", "auto"]), st.integers(0, len(TRACE)), st.integers(0, 4), PIECES)
def test_a_damaged_trace_gives_a_report_or_an_input_error(tmp_path_factory, method, at, length, piece):
    path = tmp_path_factory.getbasetemp() / "damaged.jsonl"
    path.write_text(TRACE[:at] + piece + TRACE[at + length :])
    try:
        assert validate(path, method=method, D=8, eps="1e-3").rows <= len(ROWS) + 1
    except InputError as error:
        assert str(error).startswith(str(path))


def test_columns_named_for_a_formula_s_variables_may_stand_in_any_order(tmp_path):
    """From (u, v) = (3, 0), cubic Newton with M = 2 on (u^2 + v^2) / 2 moves by (sqrt(13) - 1) / 2."""
    (tmp_path / "x.csv").write_text(f"v,u\n0,{3 - (13**0.5 - 1) / 2!r}\n")
    problem = expression("(u^2 + v^2) / 2", ["u", "v"], x0=[3, 0])
    report = validate(tmp_path / "x.csv", problem=problem, method="cubic-newton", precision="float64", M=2)
    assert report.verdict == "conforms"
