"""`falsify` is repeatable on any executor, its witnesses replay, and it finds what is really false."""

import json
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from pathlib import Path

import jsonschema
import pytest

from accreg.cli import run
from accreg.formats.documents import to_json
from accreg.formats.schemas import FOLDER
from accreg.methods.catalog import METHODS
from accreg.testing import falsify

QUICK = "lemma-2.1/taylor-bound --examples 9 --length 10"


@pytest.fixture
def command(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def status_and_output(line):
        status = run(line.split())
        return status, "".join(capsys.readouterr())

    return status_and_output


def replayed(capsys, witness, contract):
    status = run(["solve", witness["file"], *witness["arguments"], "--json"])
    (row,) = [row for row in json.loads(capsys.readouterr().out)["contracts"] if row["id"] == contract]
    return status, row


def test_a_seed_gives_one_report_in_a_process_in_threads_and_in_a_pool(command):
    options = {"examples": 9, "length": 10, "seed": 3, "folder": "accreg-witnesses"}
    alone = to_json(falsify(["lemma-2.1/taylor-bound"], **options))
    with ThreadPoolExecutor(2) as threads:
        assert to_json(falsify(["lemma-2.1/taylor-bound"], executor=threads, **options)) == alone
    assert command(f"falsify {QUICK} --seed 3 --jobs 2 --json") == (0, alone + "\n")
    assert json.loads(command(f"falsify {QUICK} --json")[1])["contracts"] != json.loads(alone)["contracts"]


def test_the_worst_ratio_stands_beside_the_constant_and_replays(command, capsys):
    status, output = command("falsify lemma-2.1/rate --examples 8 --length 10 --json")
    report = json.loads(output)
    jsonschema.validate(report, json.loads((FOLDER / "accreg-falsification-1.json").read_text()))
    (row,) = report["contracts"]
    assert (status, report["verdict"], report["runs"], row["constant"]) == (0, "held", 8, "80")
    assert float(row["reached"]) == pytest.approx(80 * float(row["worst_ratio"]), rel=2e-3)
    assert 0 < Fraction(row["worst_ratio"]) < 1
    assert replayed(capsys, row["witness"], "lemma-2.1/rate")[1]["worst_ratio"] == row["worst_ratio"]


def test_it_refutes_the_printed_proposition(command, capsys):
    """Where L D^2 / eps is small, the printed S is negative, and so is the promised count."""
    status, output = command("falsify prop-2.2/count --printed --examples 10 --length 10 --json")
    row = json.loads(output)["contracts"][0]
    assert (status, row["id"]) == (1, "prop-2.2/count") and row["violated"]
    status, again = replayed(capsys, row["witness"], row["id"])
    assert (status, again["violated"]) == (1, 1)


def test_a_contract_that_no_run_decided_is_undecided(command):
    status, output = command("falsify prop-2.2/closer-start --examples 1 --length 10")
    assert status == 3 and "undecided: 0 of 1 contracts violated in 1 run, 1 never decided" in output


def test_an_error_in_the_library_is_a_finding_and_not_the_end(monkeypatch):
    monkeypatch.setitem(METHODS, "cubic-newton", lambda *arguments: 1 / 0)
    report = falsify(["lemma-2.1/descent"], examples=4)
    assert (report.verdict, report.runs) == ("violated", 4)
    assert report.errors[0].failure.startswith("ZeroDivisionError")


def test_an_interrupted_search_reports_what_it_has():
    def interrupt(done):
        raise KeyboardInterrupt

    report = falsify(["lemma-2.1/taylor-bound"], examples=6, length=10, progress=interrupt)
    assert (report.complete, report.verdict, report.runs) == (False, "undecided", 2)


def test_the_contracts_are_listed(command):
    listed = [row["id"] for row in json.loads(command("falsify --list --json")[1])["contracts"]]
    assert len(listed) == len(set(listed)) and "prop-2.2/contraction" in listed
    assert "lemma-2.1/rate" not in command("falsify --list thm-3.4")[1]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("prop-2.2/contracton", "did you mean 'prop-2.2/contraction'"),
        ("--examples 0", "examples must be"),
        ("--jobs 0", "--jobs must be"),
        ("--seed -1", "seed must be"),
        ("--out file/inside", "cannot write in file/inside"),
    ],
)
def test_bad_input_is_refused_before_the_search(command, line, cause):
    Path("file").touch()
    status, output = command(f"falsify {line}")
    assert status == 2 and cause in output and output.count("\n") == 1
