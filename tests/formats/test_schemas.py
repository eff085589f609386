import json

import jsonschema
import pytest

from accreg.cli import run
from accreg.cli.examples import EXAMPLES
from accreg.formats.schemas import FOLDER, FORMATS, schema_text


def validator(name):
    return jsonschema.Draft202012Validator(json.loads((FOLDER / f"{name}.json").read_text()))


@pytest.mark.parametrize("name", FORMATS)
def test_the_shipped_schema_is_current(name):
    shipped = validator(name)
    shipped.check_schema(shipped.schema)
    assert shipped.schema == json.loads(schema_text(name)), "run python -m accreg.formats.schemas"


def test_the_problem_schema_admits_the_examples_and_no_other_key():
    for document in EXAMPLES.values():
        validator("accreg-problem-1").validate({**document, "l2": 0.5})
        assert not validator("accreg-problem-1").is_valid({**document, "l3": 1})


@pytest.mark.parametrize(
    ("name", "line"),
    [
        ("accreg-result-1", "solve --example lasso"),
        ("accreg-result-1", "solve --example formula --float64 --max-calls 2"),
        ("accreg-schedule-1", "schedule thm-3.7 --L 1 --D 1 --eps 0.1"),
    ],
)
def test_output_obeys_its_schema(capsys, name, line):
    run([*line.split(), "--json"])
    validator(name).validate(json.loads(capsys.readouterr().out))
