"""The goals that z3 closed, as files that any solver reads."""

import z3
from sympy import sqrt

from accreg_proofs.export import obligations
from checker.made_up import a, audited, e, step, x


def answer(text):
    solver = z3.Solver()
    solver.from_string(text)
    return solver.check()


def test_each_file_is_unsatisfiable_by_its_goal_and_names_its_logic():
    claim = step(x**2 + x >= 6, given=[x >= 2], by=[x >= 2, x >= 1])
    files = dict(obligations([audited([claim])]))
    assert list(files) == ["trial.step.printed.2.smt2", "trial.step.printed.3.smt2"]
    for text, goal, logic in zip(
        files.values(), ("x >= 1", "x**2 + x >= 6"), ("QF_LRA", "QF_NRA"), strict=True
    ):
        assert f"; goal: {goal}\n" in text
        assert answer(text) == z3.unsat
        assert answer(text[: text.rindex("(assert")]) == z3.sat
        assert f"(set-logic {logic})" in text


def test_a_step_that_two_results_share_is_written_once():
    audit = audited([step(e(0) <= 1, given=[e(0) <= 0])])
    assert len(list(obligations([audit, audit]))) == 1


def test_the_legend_says_what_each_variable_stands_for():
    ((_, text),) = obligations([audited([step(x <= 2 * sqrt(a), given=[x <= sqrt(a)])])])
    meanings = {line.partition(" = ")[2] for line in text.splitlines() if line.startswith(";")}
    assert {"(x)", "(a)^(1/2)"} <= meanings
