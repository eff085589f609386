"""`python -m accreg_proofs MODULE`, the command for authors of proofs."""

import sys
import time
from itertools import count
from types import ModuleType

import pytest

from accreg_proofs.__main__ import main
from accreg_spec.language import Proof, Statement
from checker.made_up import assume, e, mended, result, step, three, x


@pytest.fixture
def run(monkeypatch, capsys):
    def call(names, *arguments, seconds=0):
        module, clock = ModuleType("trial_module"), count(100, seconds)
        vars(module).update(names)
        with monkeypatch.context() as patch:
            patch.setitem(sys.modules, module.__name__, module)
            patch.setattr(sys, "argv", ["accreg_proofs", module.__name__, *arguments])
            patch.setattr(time, "process_time", lambda: next(clock))
            status = main()
        return status, [line.strip() for line in capsys.readouterr().out.splitlines()]

    return call


def mixed():
    proof = Proof("trial")
    true = proof.step("true", e(0) <= 1, given=[e(0) <= 0], line=1)
    proof.step("false", x <= 1, witness={x: 2}, line=2)
    proof.step("open", e(0) <= 0, given=[e(0) <= 1], line=3)
    return {"proof": proof, "RESULT": result([true], links=proof.links), "other": 5}


def test_the_steps_that_are_not_proved_are_shown_and_then_the_result(run):
    assert run(mixed()) == (
        1,
        [
            "refuted   trial/false (0.00 s) {'x': '2'}",
            "undecided trial/open (0.00 s)  cannot prove the claim: e(0) <= 0",
            "1 proved, 1 refuted, 1 undecided (each step by itself)",
            "trial: proof-repaired",
            "printed: proved",
            "undecided: trial/open [printed] cannot prove the claim: e(0) <= 0",
        ],
    )


def test_a_word_picks_steps_and_only_an_undecided_one_fails_the_run(run):
    status, lines = run(mixed(), "false")
    assert (status, lines[1:]) == (0, ["0 proved, 1 refuted, 0 undecided (each step by itself)"])


def test_a_proved_step_is_shown_if_it_is_slow_or_all_are_asked_for(run):
    assert run(mixed(), "true", seconds=60)[1][0] == "proved    trial/true (60.00 s)"
    assert run(mixed(), "true", "-v")[1][0] == "proved    trial/true (0.00 s)"
    assert run(mixed(), "open", "-v")[1][1] == "e(0) <= 1"


def test_without_a_result_a_link_takes_the_printed_constants_and_another_step_the_repaired(run):
    proof, needs = Proof("trial"), {"claim": e(0) * mended >= three, "given": [e(0) >= 1]}
    foreign = step(e(1) <= 0, of="other")
    proof.step("link", **needs, line=1, by=[foreign, assume(x > 0)])
    _, lines = run({"proof": proof, "loose": proof.step("loose", **needs)}, "-v")
    assert [line.partition(" (")[0] for line in lines if "trial/" in line or "other/" in line] == [
        "undecided trial/link [printed]",
        "proved    trial/loose [repaired]",
    ]


def test_a_step_of_a_result_is_checked_only_in_the_editions_that_use_it(run):
    claim = step(e(0) * mended <= 3, given=[e(0) <= 1])
    whole = result([claim], repaired=Statement([], [step(e(0) <= 1, given=[e(0) <= 0])], {}))
    assert run({"claim": claim, "RESULT": whole})[1][0].startswith("2 proved, 0 refuted, 0 undecided")


def test_a_module_of_bare_steps_is_checked_whole(run):
    assert run({"step": step(e(0) <= 0)})[0] == 1


def test_a_step_that_is_the_same_in_both_editions_is_checked_once_and_has_no_label(run):
    claim = step(e(0) <= three, given=[e(0) <= 1])
    _, lines = run({"RESULT": result([claim], repaired=Statement([], [claim], {}))}, "-v")
    assert lines[:2] == [
        "proved    trial/step (0.00 s)",
        "1 proved, 0 refuted, 0 undecided (each step by itself)",
    ]
