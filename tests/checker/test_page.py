"""What a reader sees on the web page."""

import re
from html import unescape

from accreg_proofs.reports import page
from checker.reported import audits


def text(html):
    """The words and formulas, with a bar after each block."""
    blocks = re.sub(r"</(p|h\d|summary|div)>", "|", html[html.index("<body>") :])
    plain = unescape(re.sub("<[^>]*>", "", blocks)).replace("\N{LESS-THAN OR EQUAL TO}", "<=")
    return [part.strip() for part in plain.split("|") if part.strip()]


def section(name, **overrides):
    """From the result's heading to its list of axioms."""
    blocks = text(page.html(audits(name, **overrides)))
    first, last = (
        next(i for i, each in enumerate(blocks) if mark in each) for mark in ("A title", "Axioms: ")
    )
    return blocks[first : last + 1]


def test_a_result_that_holds():
    assert section("holds") == [
        *("Lemma 3.1 holds A title", "Proved edition: printed. Printed steps: none."),
        *(
            "The printed statement: proved",
            "It assumes",
            "It claims",
            "lemma-3.1/claim",
            "e0<=1",
            "given e0<=0",
        ),
        *("The other steps (1)", "proved lemma-3.1/claim", "e0<=1", "given e0<=0", "From triangle."),
        "Axioms: triangle. Other results used: none.",
    ]


def test_a_result_whose_proof_needs_a_repair():
    slip = [
        *("refuted lemma-2.1/slip, line 12", "k<=2"),
        "It fails as an inequality between numbers, at k = 3; it then reads 3 <= 2",
    ]
    assert section("proof-repaired")[1:] == [
        *("Proved edition: printed. Printed steps: 1 proved, 1 refuted.", "What fails", *slip),
        *("Repair", "Write 3."),
        *(
            "The printed statement: proved",
            "It assumes",
            "It claims",
            "lemma-2.1/claim",
            "e0<=1",
            "given e0<=0",
        ),
        *("The printed steps (2)", "proved lemma-2.1/link, line 11", "e0<=1", "given e0<=0"),
        *("From lemma-2.1/bounded.", "It also assumes lemma-2.1/bounded.", "Plain <b>.", *slip),
        *("The other steps (1)", "proved lemma-2.1/claim", "e0<=1", "given e0<=0"),
        "Axioms: none. Other results used: none.",
    ]


def test_a_false_result_shows_each_edition_with_its_own_constants():
    bounded = ("It assumes", "lemma-2.1/bounded, line 1, for all n")
    assert section("false")[2:-1] == [
        *("What fails", "refuted prop-2.2/stated", "e1<=1"),
        *("It fails in a run of the algorithm, at e(1) = 2; it then reads 2 <= 1", "It overshoots."),
        *("The printed statement: refuted", "prop-2.2/stated is refuted", *bounded, "en<=2"),
        *("It claims", "prop-2.2/stated", "e1<=1"),
        *("The repaired statement: proved", *bounded, "en<=5"),
        *("It claims", "prop-2.2/repaired", "e1<=5", "given x>0"),
        *("The other steps (1)", "proved prop-2.2/repaired", "e1<=5", "given x>0", "From lemma-2.1/bounded."),
    ]


def test_a_readers_constant_stands_in_the_formulas():
    assert "en<=9" in section("false", trial_mended=9)


def test_the_subroutines_and_the_axioms_follow_the_papers_results():
    html = page.html(audits("cited", "holds", "false"))
    assert re.findall(r'id="([^"]*)"|(The subroutines)', html) == [
        *(("lemma-3.1", ""), ("prop-2.2", ""), ("", "The subroutines"), ("agd", ""), ("axiom-triangle", ""))
    ]
    assert "The triangle inequality." in text(html)
    assert "<p></p>" not in html
    assert "The subroutines" not in page.html(audits("holds"))


def test_a_sign_alone_in_its_element_keeps_its_spacing():
    assert '<mi></mi><mo>&gt;</mo><mi></mi></math><wbr><math displaystyle="true"><mn>0</mn>' in page.html(
        audits("false")
    )
