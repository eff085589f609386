"""The whole audit, and the command that shows it."""

import json
import re
from html.parser import HTMLParser
from pathlib import Path

import jsonschema
import pytest
from sympy import N, sqrt

from accreg.formats.schemas import FOLDER
from accreg_proofs.reports import errata, page
from accreg_spec.results import PAPER

pytestmark = pytest.mark.xdist_group("audit")

STANDING = {"lemma-2.1": "proof-repaired", "lemma-3.1": "holds", "lemma-3.2": "proof-repaired"}

# Defects that were found by direct computation, before the checker existed.
KNOWN_DEFECTS = {
    "lemma-2.1": {1287},
    "prop-2.2": {333, 334, 396},
    "thm-3.4": {628},
    "thm-3.7": {755},
    "thm-4.1": {874, 907},
    "thm-4.2": {984, 1007},
    "prop-5.1": {1071, 1109},
    "thm-5.2": {1181},
}


def test_every_result_has_a_verdict_and_a_proved_edition(audits):
    assert len(PAPER) == 15
    assert {name: audits[name].verdict for name in PAPER} == dict.fromkeys(PAPER, "false") | STANDING
    assert [(name, audit.best.reason) for name, audit in audits.items() if not audit.proved_edition] == []
    assert all(audit.result.repair for audit in audits.values() if audit.verdict != "holds")


def test_one_step_is_undecided(audits):
    undecided = [
        step.id for audit in audits.values() for step in audit.steps if step.outcome.verdict == "undecided"
    ]
    assert undecided == ["lemma-2.1/lower-estimate"]


@pytest.mark.parametrize("name", KNOWN_DEFECTS)
def test_the_known_defects_are_found(audits, name):
    assert KNOWN_DEFECTS[name] <= {step.fact.line for step in audits[name].faults if step.outcome.refutation}


def test_the_witnesses_give_the_known_figures(audits):
    fails = {step.id: step.outcome.refutation.fails for step in audits["prop-2.2"].faults}
    assert fails["prop-2.2/printed-count"] == "62344 <= 61333"
    assert fails["prop-2.2/printed-accuracy"] == "9/2 <= 4"
    assert fails["prop-2.2/drift-share"] == "25/32 <= 1/2"


def test_the_errata_page_is_current(audits):
    written = (Path(__file__).parents[2] / "docs" / "errata.md").read_text()
    assert written == errata.markdown(list(audits.values())), "run: accreg audit --report docs/errata.md"


def test_the_summary_fits_one_screen(audits, command):
    status, out, _ = command("audit")
    assert status == 0
    assert all(name in out for name in audits)
    assert len(out.splitlines()) <= 25
    assert max(map(len, out.splitlines())) <= 100


def test_json_follows_its_schema(audits, command):
    status, out, _ = command("audit", "Lemma-2.1", "prop-2.2", "agd", "--json")
    file = json.loads(out)
    jsonschema.validate(file, json.loads((FOLDER / "accreg-audit-1.json").read_text()))
    assert (status, file["format"], len(file["results"]), len(file["subroutines"])) == (
        0,
        "accreg-audit/1",
        2,
        1,
    )
    lemma = file["results"][0]
    (step,) = (each for each in lemma["steps"] if each["id"] == "lemma-2.1/weight-ratio")
    assert (step["edition"], step["line"], step["verdict"], step["witness"]) == (
        "printed",
        1287,
        "refuted",
        {"k": "3"},
    )
    assert "convexity" in lemma["axioms"]
    assert all(each["id"].startswith(f"{row['id']}/") for row in file["results"] for each in row["steps"])


@pytest.mark.parametrize(("rate", "status"), [("72", 0), ("38 + 24*sqrt(2)", 0), ("71.9", 1), ("20", 1)])
def test_a_readers_own_constant(audits, command, rate, status):
    found, out, _ = command("audit", "lemma-2.1", "--set", f"rate={rate}")
    assert found == status
    assert ("Breaks: lemma-2.1/rate-suffices is refuted" in out) == bool(status)


def test_a_constant_reaches_the_results_that_use_it(audits, command):
    status, out, _ = command("audit", "prop-2.2", "--set", "count_leading=134", "--json")
    assert (status, json.loads(out)["results"][0]["breaks"]) == (1, ["prop-2.2/count-constants"])


def test_tightest_finds_the_closed_form(audits, command):
    status, out, _ = command("audit", "lemma-2.1", "--tightest", "rate", "--json")
    file = json.loads(out)
    assert (status, file["greatest"]) == (0, None)
    assert 0 <= float(file["least"]["value"]) - N(38 + 24 * sqrt(2)) < 0.001


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("lemma-2.2", "did you mean"),
        ("lemma-2.1 --set rat=72", "did you mean 'rate'"),
        ("lemma-3.1 --set rate=72", "unknown constant"),
        ("lemma-2.1 --set rate", "NAME=VALUE"),
        ("lemma-2.1 --set rate=-1", "positive"),
        ("lemma-2.1 --set rate=9^9^9^9", "rate"),
        ("lemma-2.1 --set rate=72 --set rate=73", "twice"),
        ("lemma-2.1 --tightest speed", "unknown constant"),
        ("lemma-2.1 --report audit.pdf", ".html"),
        ("lemma-2.1 --report absent/audit.md", "folder"),
    ],
)
def test_bad_input_is_refused_in_one_line(command, arguments, cause):
    status, out, err = command("audit", *arguments.split())
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert cause in err


class Tags(HTMLParser):
    def __init__(self):
        super().__init__()
        self.open, self.ids, self.links = [], [], []

    def handle_starttag(self, tag, attributes):
        self.ids += [value for name, value in attributes if name == "id"]
        self.links += [value for name, value in attributes if name in ("href", "src")]
        self.open += [] if tag in ("meta", "link", "wbr") else [tag]

    def handle_endtag(self, tag):
        assert self.open.pop() == tag


def test_the_page_is_whole_and_needs_no_network(audits):
    tags = Tags()
    tags.feed(page.html(list(audits.values())))
    assert tags.open == []
    assert tags.ids[:15] == list(PAPER)
    assert all(link == "data:," or link.removeprefix("#") in tags.ids for link in tags.links)


def test_a_report_claims_nothing_that_was_not_proved(audits, command):
    assert command("audit", "lemma-2.1", "--set", "rate=20", "--report", "out.tex")[0] == 1
    text = Path("out.tex").read_text()
    assert "rate = 20" in text
    assert "not proved" in text
    assert "rates in eps stand" not in text
    assert len(re.findall(r"\{", text)) == len(re.findall(r"\}", text))
