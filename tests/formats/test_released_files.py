"""Files that a release wrote open whole in every later one. released/N holds version N of the formats."""

import json
from pathlib import Path

import jsonschema
import pytest

import accreg
from accreg.formats.schemas import FOLDER

FIRST = Path(__file__).parent / "released" / "1"


@pytest.mark.parametrize("name", ["problem.json", "formula.json"])
def test_a_problem_loses_nothing(name, tmp_path):
    accreg.save_problem(accreg.load(FIRST / name), tmp_path / name)
    assert json.loads((tmp_path / name).read_text()) == json.loads((FIRST / name).read_text())


@pytest.mark.parametrize("path", sorted(FIRST.glob("*.jsonl")), ids=lambda path: path.stem)
def test_a_trace_still_conforms(path):
    assert accreg.validate(path).verdict == "conforms"


def test_a_result_obeys_its_schema():
    schema = json.loads((FOLDER / "accreg-result-1.json").read_text())
    jsonschema.validate(json.loads((FIRST / "result.json").read_text()), schema)
