"""LaTeX and MathML give each sign and letter its standard form."""

import unicodedata

import pytest

from accreg_proofs.reports.notation import LaTeX, MathML


@pytest.mark.parametrize("name", ["alpha", "delta", "theta", "kappa", "nu", "pi", "sigma", "phi"])
def test_a_greek_letter(name):
    assert LaTeX().name(name) == f"\\{name} "
    assert MathML().name(name) == f"<mi>{unicodedata.lookup(f'GREEK SMALL LETTER {name}')}</mi>"


def test_a_word_is_upright_and_a_letter_is_not():
    assert (LaTeX().name("x"), MathML().name("x")) == ("x", "<mi>x</mi>")
    assert r"\mathrm{up}" in LaTeX().name("up")
    assert MathML().name("up") == '<mi class="w">up</mi>'


@pytest.mark.parametrize(
    ("sign", "latex", "mathml"),
    [
        ("<=", r"\le ", "\N{LESS-THAN OR EQUAL TO}"),
        ("<", "< ", "&lt;"),
        ("+", "+", "+"),
        (",", r",\allowbreak ", ","),
    ],
)
def test_a_sign(sign, latex, mathml):
    assert (LaTeX().sign(sign), MathML().sign(sign)) == (latex, f"<mo>{mathml}</mo>")


def test_brackets_grow_only_around_a_fraction_or_a_sum():
    for to, mark, tall in ((LaTeX(), r"\bigl(", True), (MathML(), 'stretchy="false"', False)):
        insides = [to.fraction("1", "2"), to.sum("1", "2"), to.name("x")]
        assert [mark in to.fence("(", each, ")") for each in insides] == [tall, tall, not tall]


def test_mathml_groups_a_row_and_keeps_its_order():
    to = MathML()
    assert (to.row("a"), to.row("a", "b")) == ("a", "<mrow>ab</mrow>")
    assert to.fence("(", "<mfrac>", ")") == "<mrow><mo>(</mo><mfrac><mo>)</mo></mrow>"
