from fractions import Fraction

import pytest
import z3

from accreg_proofs import smt

XY = "(declare-const x Real)(declare-const y Real)"


@pytest.mark.parametrize("engine", ["linear", "lemmas", "cells"])
def test_each_engine_tells_a_strict_bound_from_a_weak_one(engine):
    assert smt.solve(f"{XY}(assert (<= x y))(assert (< y x))", engine, 10_000) == "unsat"
    assert smt.solve(f"{XY}(assert (<= x y))(assert (<= y x))", engine, 10_000) == "sat"


def test_only_cells_find_an_irrational_root():
    script = f"{XY}(assert (= (* x x) 2.0))"
    assert smt.solve(script, "cells", 5_000) == "sat"
    assert smt.solve(script, "lemmas", 5_000) == "unknown"


def test_running_out_of_steps_is_unknown():
    script = f"{XY}(assert (< (+ (* x x) (* y y)) (* 2.0 x y)))"
    assert smt.solve(script, "cells", 100_000) == "unsat"
    assert smt.solve(script, "cells", 1) == "unknown"


def test_a_query_gets_the_sixty_seconds_that_the_manual_promises(monkeypatch):
    settings = {}
    monkeypatch.setattr(z3.Solver, "set", lambda solver, name, value: settings.update({name: value}))
    smt.solve("", "cells", 5)
    assert settings == {"rlimit": 5, "timeout": 60_000}


def test_a_sample_is_exact_where_it_is_rational_and_close_where_it_is_not():
    values = smt.sample(f"{XY}(assert (= (* x x) 2.0))(assert (= (* 3.0 y) 1.0))")
    assert values["y"] == Fraction(1, 3)
    assert abs(values["x"] ** 2 - 2) < Fraction(1, 10**20)


def test_there_is_no_sample_of_a_contradiction():
    assert smt.sample(f"{XY}(assert (< (* x x) 0.0))") is None


def test_a_session_keeps_what_is_added_and_forgets_each_question():
    session = smt.Session(f"{XY}(assert (>= x 0.0))")
    assert session.refutes("(assert (< x 0.0))")
    assert not session.refutes("(assert (<= x 0.0))")
    session.add("(assert (> x 1.0))")
    assert session.refutes("(assert (<= x 0.0))")
    assert not session.refutes("(assert (= x 2.0))")
    assert session.script == f"{XY}(assert (>= x 0.0))(assert (> x 1.0))"
