import json
from fractions import Fraction as F
from pathlib import Path

import numpy as np
import pytest

from accreg import problems
from accreg.arithmetic.data import Data
from accreg.arithmetic.exact import SparseRows
from accreg.errors import InputError
from accreg.formats.loading import load
from accreg.formats.problem_writing import save_problem

SHARED = Path(__file__).parents[3] / "shared" / "data"
JSON = '{"kind": "logistic",\n "A": [[0.1, 2], [3, "1/3"]], "b": [1, -1], "l2": "0.01"}\n'
TOML = 'kind = "logistic"\nA = [[0.1, 2], [3, "1/3"]]\nb = [1, -1]\nl2 = 0.01\n'
LOGISTIC = problems.logistic([[F(1, 10), 2], [3, F(1, 3)]], [1, -1], l2=F(1, 100))


def content(problem):
    arguments = {
        name: (value.exact_rows(), value.intercept, value.normalize) if isinstance(value, Data) else value
        for name, value in problem.recipe.arguments.items()
    }
    return problem.recipe.kind, arguments, problem.h, problem.x0


@pytest.mark.parametrize(
    "text",
    [
        JSON,
        JSON.encode("utf-16"),
        JSON.replace("\n", "\r\n\r\n").encode("utf-8-sig"),
        JSON.upper(),
        f"My problem\n// a {{note}}\n```json\n{JSON}```",
        JSON.replace('"0.01"', '"0,01"').replace("2]", '"0x1p1"]'),
        JSON.replace('{"kind"', '{"$schema": "problem.json", "format": "accreg-problem/1", "kind"'),
        TOML,
        TOML.upper().encode("utf-16"),
        "My problem\n" + TOML.replace("0.01", "1_0e-3").replace("\n", "\r"),
    ],
    ids=range(10),
)
def test_each_way_of_writing_gives_the_same_exact_problem(saved, text):
    assert content(load(saved(text, "problem"))) == content(LOGISTIC)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (JSON.replace("l2", "l_2"), "unknown key 'l_2'; did you mean 'l2'"),
        (JSON.replace("logistic", "logistics"), "did you mean 'logistic'"),
        (JSON.replace('"kind"', '"knid"'), "'kind' is missing"),
        (JSON.replace('"l2"', '"b"'), "'b' is given twice"),
        (JSON.replace('"l2"', '"B"'), "'b' is given twice"),
        (JSON.replace("}", ",}"), "line 2, character .*comma after the last item"),
        (JSON[:-5], "not valid JSON"),
        (JSON + JSON, "line 3"),
        (JSON.replace("0.1", "NaN"), r"A\[0\]\[0\] must be finite"),
        (JSON.replace("0.1", "null"), r"A\[0\]\[0\]: expected a number, got null"),
        (JSON.replace("0.1", "true"), r"A\[0\]\[0\]: expected a number"),
        (JSON.replace("0.1", "1e999999999"), "out of range"),
        (JSON.replace("0.1, ", ""), r"A\[1\] has 2 entries"),
        (JSON.replace('"0.01"', '"1,000"'), "ambiguous"),
        (JSON.replace('"l2"', '"target"'), "'target' says how to read a file"),
        (JSON.replace('"l2"', '"data"'), "not both"),
        ('{"kind": "squares", "A": [[1]]}', "'b' is missing"),
        ('{"kind": "squares", "data": "absent.csv"}', "absent.csv: cannot read it"),
        ('{"kind": "quadratic"}', "the key 'Q' is missing"),
        ('{"kind": "quadratic", "Q": [[1]], "h": {"kind": "ball", "radius": 1, "centre": [0]}}', "'center'"),
        ('{"kind": "quadratic", "Q": {"columns": 1, "indices": [[1]], "values": [[1]]}}', "from 0 to 0"),
        ('{"kind": "power-chain", "dimension": 2000000000}', "dimension must be"),
        ('{"kind": "power-chain", "dimension": 2, "format": "accreg-problem/2"}', "format"),
        ('{"kind": "expression", "f": "9^9^9^9 + x"}', "exponent"),
        ('{"A": ' + "[" * 100_000, "nested too deep"),
        ("[1, 2]", "expected an object"),
    ],
    ids=lambda value: value[:25],
)
def test_a_bad_problem_file_is_refused_with_its_name_and_the_cause(saved, text, message):
    with pytest.raises(InputError, match=rf"problem\.json: .*{message}"):
        load(saved(text, "problem.json"))


def test_toml_errors_name_the_line(saved):
    with pytest.raises(InputError, match=r"not valid TOML.*line 4"):
        load(saved('kind = "quadratic"\n\n\nQ = [[1]] 2\n', "problem.toml"))


def test_data_is_found_beside_the_problem_file(saved):
    saved("t,u\n1,2\n3,4\n", "table.csv")
    problem = load(saved('{"kind": "squares", "data": "table.csv", "target": "t", "intercept": true}'))
    assert content(problem) == content(problems.squares([[2], [4]], [1, 3], intercept=True))


def test_open_sides_of_a_box(saved):
    toml = 'kind = "quadratic"\nQ = [[1, 0], [0, 1]]\n[h]\nkind = "box"\nlower = [0.5, -inf]\nupper = inf\n'
    assert (load(saved(toml)).h.lower, load(saved(toml)).h.upper) == ((F(1, 2), None), (None, None))


def test_arguments_replace_a_files_keys(saved):
    problem = load(saved(JSON), l2=0.5, l1="0.1", x0=np.array([1.0, 2, 3]), intercept=True)
    assert (problem.recipe.arguments["l2"], problem.h.weight, problem.x0) == (F(1, 2), F(1, 10), (1, 2, 3))


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("1,2\n", {}, "give --loss"),
        ("1,2\n", {"loss": "square"}, "did you mean 'squares'"),
        ("1,2\n", {"loss": "squares", "decimal": "coma"}, "did you mean 'comma'"),
        ("1,2\n", {"loss": "squares", "features": "x"}, "features: expected a list"),
        ("+1 2:1 2:5\n", {"loss": "logistic"}, r"data\.txt: line 1: index 2 is given twice"),
        (JSON, {"loss": "squares"}, "its kind is logistic"),
        ('{"kind": "expression", "f": "x^2"}', {"intercept": True}, "intercept does not apply"),
    ],
)
def test_an_argument_is_never_ignored(saved, text, options, message):
    with pytest.raises(InputError, match=message):
        load(saved(text), **options)


@pytest.mark.parametrize(
    "problem",
    [
        LOGISTIC,
        problems.squares(np.array([[0.1, 0], [1e-300, 2]]), [1, 2], intercept=True, normalize=True, l1="1/7"),
        problems.squares(SparseRows(((5,), (0, 9999)), ((F(1, 3),), (F(1), F(2))), 10_000), [1, 2]),
        problems.log_sum_exp([[1], [-1]], h=problems.ball(2, ["0.5"]), x0=["1e-200"]),
        problems.power_sum([[1, 2]], [3], "2.5", h=problems.box([0, None], 1)),
        problems.power_chain(4, 3, l2=1),
        problems.quadratic([[2, 0], [0, 1]], [1, -1]),
        problems.expression("é^2 + exp(a)", ["é", "a"]),
    ],
    ids=lambda problem: problem.recipe.kind,
)
def test_a_saved_problem_loads_as_itself(tmp_path, problem):
    save_problem(problem, tmp_path / "saved.json")
    assert content(load(tmp_path / "saved.json")) == content(problem)
    assert json.loads((tmp_path / "saved.json").read_text())["format"] == "accreg-problem/1"
    assert (tmp_path / "saved.json").stat().st_size < 2000


def test_python_functions_cannot_be_saved(tmp_path):
    with pytest.raises(InputError, match="Python functions"):
        save_problem(problems.from_callables(sum, list, x0=[0]), tmp_path / "saved.json")


@pytest.mark.parametrize(
    ("name", "options", "shape", "first"),
    [
        ("heart_scale", {"loss": "logistic"}, (270, 13), ("0.708333", "1")),
        ("a9a", {"loss": "logistic"}, (32_561, 123), ("1", "-1")),
        ("Norris.dat", {"loss": "squares", "intercept": True}, (36, 2), ("0.2", "0.1")),
        ("Longley.dat", {"loss": "squares", "intercept": True}, (16, 7), ("83", "60323")),
        (
            "Filip.dat",
            {"loss": "squares", "intercept": True, "degree": 10},
            (82, 11),
            ("-6.860120914", "0.8116"),
        ),
    ],
)
def test_public_data_loads_as_it_is(name, options, shape, first):
    if not (SHARED / name).exists():
        pytest.skip(f"{name} is not in ../shared/data")
    arguments = load(SHARED / name, **options).recipe.arguments
    assert (arguments["A"].rows, arguments["A"].columns) == shape
    assert (next(arguments["A"].features())[1][0], arguments["b"][0]) == tuple(map(F, first))
