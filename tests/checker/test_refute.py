import pytest
from sympy import Integer

from accreg_proofs import refute
from accreg_proofs.tables import Unmet
from accreg_spec.constants import Named
from accreg_spec.language import Hypothesis, Step, Witness
from checker.shorthand import obligation, read, read_all

C = Named("refuted_constant", positive=True)


def five(named):
    return Integer(5)


def step(text, *by):
    given, claim = obligation(text)
    return Step("step", claim, tuple(given), by=by)


def hypothesis(text, over=""):
    given, claim = obligation(text)
    return Hypothesis(text, claim, tuple(given), over=tuple(read_all(over)))


def verify(fact, *hypotheses, **values):
    witness = Witness({read(name): read(text) for name, text in values.items()}, "run", "a note")
    return refute.verify(fact, witness, hypotheses, five)


def test_a_witness_is_reported_with_the_claim_that_it_breaks():
    found = verify(step("x > 0 => x^2 >= x"), hypothesis("x < 1"), x="1/2")
    assert found == refute.Refutation({"x": "1/2"}, "1/4 >= 1/2", "run", "a note")


@pytest.mark.parametrize(
    ("values", "reason"),
    [
        ({}, "no value for x"),
        ({"x": "-1"}, "a condition"),
        ({"x": "1"}, "the opposite"),
        ({"x": "1/2"}, "x > 1/2"),
    ],
)
def test_a_witness_must_meet_everything_but_the_claim(values, reason):
    with pytest.raises(Unmet, match=reason):
        verify(step("x > 0 => x^3 >= x^2"), hypothesis("x > 1/2"), **values)


def test_a_family_breaks_an_o_whatever_its_constant():
    found = verify(step("x <= big_o(q)"), x="big_o(q) + 1", q="2")
    assert found.kind == "family"


def test_a_family_may_not_vary_what_the_constant_depends_on():
    with pytest.raises(Unmet, match="must give numbers"):
        verify(step("x <= big_o(q, y)"), x="big_o(q, y) + 1", q="2", y="y")


def test_the_relevant_hypotheses_are_those_linked_to_the_step():
    linked = [hypothesis(text) for text in ("x < y", "y < a(1)", "a(2) < 0")]
    apart = [hypothesis("z > 0"), hypothesis("b(x) > 0", over="x")]
    assert refute.relevant(step("x > 0", *reversed(linked), *apart)) == linked


def test_a_named_constant_links_nothing():
    fact = Step("step", read("x") > C, by=(Hypothesis("other", read("y") > C),))
    assert refute.relevant(fact) == []


def test_the_search_honours_conditions_hypotheses_and_constants():
    fact = Step("step", read("x") < C, (read("x != 10"),), by=(hypothesis("x > 5"),))
    assert refute.search(fact, five).values == {"x": "7"}


def test_the_search_passes_over_values_at_which_a_term_is_undefined():
    assert refute.search(step("Max(1/(x - 1), 0) < 1"), five).values == {"x": "2"}


def test_a_true_step_has_no_counterexample():
    assert refute.search(step("n > 0"), five) is None


@pytest.mark.parametrize(
    ("claim", "assumed", "over"),
    [
        ("x > 5", "x > -s", "s"),
        ("x > 5", "x > 0 => x > -1", ""),
        ("x > 5", "a(x) > 0", ""),
        ("x > 5 + big_o(x)", "x > 0", ""),
        ("x > value(F, u)", "x > 0", ""),
    ],
)
def test_only_plain_numbers_are_searched(claim, assumed, over, monkeypatch):
    monkeypatch.setattr(refute, "guesses", lambda formulas: pytest.fail("it was searched"))
    assert refute.search(step(claim, hypothesis(assumed, over), hypothesis("x < 9")), five) is None


def test_a_property_cannot_be_denied():
    """Its meaning speaks of all points, so it can be shown but not denied."""
    with pytest.raises(Unmet, match="deny"):
        verify(step("convex(F)"), F="Lambda(x, -x^2)")
