"""Every way to each verdict on a reader's own inequality."""

import pytest
import sympy

from accreg_proofs import claim as claims
from accreg_proofs import deadline
from accreg_proofs.claim import Decision, decide_in_time, decide_text
from accreg_spec.parsing import FormulaError, names_in, parse_relation


def decide(line):
    """The line is `claim; hypothesis; ...`, in which k is an integer."""
    claim, *hypotheses = line.split(";")
    return decide_text(claim, hypotheses, ["k"] * ("k" in names_in(line.replace(";", " and "))))


@pytest.fixture
def no_guesses(monkeypatch):
    """What is left when no counterexample and no example turns up."""
    monkeypatch.setattr(claims, "guesses", lambda formulas: [])


@pytest.mark.parametrize(
    "line", ["1 < 2", "x < 2 and x < 3; x <= 1", "k >= 1; k > 0", "x/x = 1; x > 0", "x < 3/2; x^2 = 2"]
)
def test_a_true_claim_is_proved(line):
    assert decide(line) == Decision("proved")


@pytest.mark.parametrize("line", ["2 < 1", "x >= 1; x > 0", "x^2 + y^2 > 2*x*y", "1/x > 0", "sqrt(x^2) = x"])
def test_a_witness_breaks_the_claim_in_exact_arithmetic(line):
    decision = decide(line)
    values = {sympy.Symbol(name): sympy.Rational(text) for name, text in decision.witness.items()}
    claim, *hypotheses = (
        parse_relation(text, {each.name: each for each in values}) for text in line.split(";")
    )
    truths = [each.func(*(side.xreplace(values) for side in each.args)) for each in (claim, *hypotheses)]
    assert (decision.verdict, truths) == ("refuted", [False, *[True] * len(hypotheses)])


def test_a_formula_is_simplified_after_its_domain_is_noted():
    x, y = sympy.symbols("x y", real=True)
    assert claims.read("x/x + 1 <= y + y", {"x": x, "y": y}) == [
        claims.Typed((sympy.Ne(x, 0),), sympy.Le(2, 2 * y))
    ]


def test_a_refutation_says_which_part_fails_and_how():
    assert decide("k < 9 and k < 3; k = 3") == Decision("refuted", "there it reads 3 < 3", {"k": "3"})


def test_a_variable_that_cancels_still_gets_a_value():
    assert set(decide("x - x > k; k = 2").witness) == {"x", "k"}


def test_a_claim_that_is_neither_proved_nor_refuted_is_undecided(no_guesses):
    decision = decide("x < 2 and x < 1; x <= 1")
    assert decision == Decision("undecided", "neither a proof nor a counterexample was found")


@pytest.mark.parametrize("line", ["x/x = 1", "sqrt(x)^2 = x", "0*log(x) = 0"])
def test_a_claim_must_be_defined_as_it_was_typed(line):
    decision = decide(line)
    assert (decision.verdict, decision.reason[:23]) == ("undecided", "a term may be undefined")


@pytest.mark.parametrize(
    "line",
    [
        "x >= 0; x^(2*k) <= 1; k = 1",
        "x > 0; x <= 0 or log(x) > 0",
        "x != 0; x = 0 or 1/x > 0",
        "x > 0; log(x) > y; log(y) > x",
    ],
)
def test_a_hypothesis_does_not_grant_its_own_domain(line, no_guesses):
    assert "may be undefined" in decide(line).reason


def test_hypotheses_may_show_each_other_defined_in_any_order():
    assert decide("z > 0; z*y/y > 0; y*x/x > 0; x > 0").verdict == "proved"


@pytest.mark.parametrize(
    "line", ["x > 5; x < 0; x > 1", "1 = 2; x^2 < 0", "k = 7; 2*k = 1", "x = 3; 2^x < 0"]
)
def test_contradictory_hypotheses_are_an_error(line, no_guesses):
    with pytest.raises(FormulaError, match="contradict"):
        decide(line)


@pytest.mark.parametrize(
    ("line", "verdict"),
    [
        ("x > 0; x^3 - x*y/2 = 2; x > 1 or x > 2", "proved"),
        ("k > 0; k > 1", "undecided"),
        ("x > 0; x > 1; k^2 > x", "undecided"),
        ("x > 0; x > 1; exp(x) > 2", "undecided"),
        ("x > 0; x > 1; (x + 1)^2 > 2", "undecided"),
        ("x > 0; x > 1; sqrt(x) > 2", "undecided"),
        ("x > 0; x > 1; x^100 > 2", "undecided"),
    ],
)
def test_only_for_real_polynomials_does_the_solvers_word_show_the_hypotheses_consistent(
    line, verdict, no_guesses
):
    decision = decide(line)
    assert (decision.verdict, "no values were found" in decision.reason) == (verdict, verdict == "undecided")


def test_hypotheses_that_the_solver_cannot_meet_prove_nothing(monkeypatch, no_guesses):
    monkeypatch.setattr(claims.smt, "sample", lambda script: None)
    assert decide("x > 0; x > 1").verdict == "undecided"


def test_hypotheses_too_large_for_the_solver_prove_nothing(monkeypatch, no_guesses):
    def refuse(*_):
        raise claims.TooLarge

    monkeypatch.setattr(claims, "Encoding", refuse)
    assert decide("x > 0; x > 1").verdict == "undecided"


@pytest.mark.parametrize(
    ("claim", "integers", "words"),
    [("x > 0", ["k"], "'k' is declared"), ("sin(x) <= 1", [], "a claim takes")],
)
def test_bad_input_is_an_error_in_the_callers_process(claim, integers, words):
    with pytest.raises(FormulaError, match=words):
        decide_in_time(claim, [], integers)


def test_the_decision_reaches_the_callers_process():
    assert decide_in_time("k > 2", ["k = 2"], ["k"]).witness == {"k": "2"}


@pytest.mark.parametrize(("failure", "words"), [(TimeoutError, "limit of 30 seconds"), (EOFError, "stopped")])
def test_a_prover_that_gives_no_answer_is_undecided(monkeypatch, failure, words):
    def fail(seconds, work):
        raise failure

    monkeypatch.setattr(deadline, "within", fail)
    decision = decide_in_time("1 < 2", [], [])
    assert (decision.verdict, words in decision.reason) == ("undecided", True)
