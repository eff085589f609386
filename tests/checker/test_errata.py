"""The errata list each fault, and call a repair proved only if it is."""

from dataclasses import replace

from accreg_proofs.reports import errata
from checker.made_up import audited, e, step
from checker.reported import audits


def sections(*names):
    return errata.markdown(audits(*names)).split("\n\n## ")[1:]


def test_the_table_has_a_row_for_each_of_the_papers_results():
    text = errata.markdown(audits("holds", "proof-repaired", "cited"))
    assert [line for line in text.splitlines() if line.startswith("| ")][1:] == [
        "| Lemma 3.1 | holds | none | printed |",
        "| Lemma 2.1 | holds; its proof needs a repair | 1 proved, 1 refuted | printed |",
    ]
    assert "\n\n\n" not in text
    assert "model-derived" in text


def test_a_result_that_holds_has_a_section_only_for_a_step_left_open():
    assert sections("holds", "cited") == []
    (audit,) = audits("holds")
    link = audited([], links=[step(e(0) <= 1, line=5)]).steps
    assert "## Lemma 3.1: holds\n\n- **Line 5.**" in errata.markdown([replace(audit, steps=link)])


def test_a_result_that_is_not_proved_has_a_section_even_without_a_faulty_step():
    assert errata.markdown([audited([], name="cor-3.5")]).endswith("## Corollary 3.5: undecided\n")


def test_a_refuted_link_comes_with_its_values_and_its_repair():
    assert sections("proof-repaired") == [
        "Lemma 2.1: holds; its proof needs a repair\n\n"
        r"- **Line 12.** $`k \le 2`$. It fails as an inequality between numbers, at "
        "`k = 3; it then reads 3 <= 2`.\n\n**Repair.** Write 3.\n"
    ]


def test_a_false_statement_comes_with_what_is_proved_instead():
    assert sections("false") == [
        "Proposition 2.2: false as printed\n\n"
        r"- **Line 7, the statement.** $`{e}_{1} \le 1`$. It fails in a run of the algorithm, at "
        "`e(1) = 2; it then reads 2 <= 1`. It overshoots.\n\nWhat is then proved:\n\n"
        "- $`{e}_{1} \\le 5`$, given $`x > 0`$.\n"
    ]


def test_a_repair_that_is_not_proved_says_so():
    (section,) = sections("undecided")
    assert section.endswith("e(0) \\<= 1.\n\n**Repair (not proved).** Try harder.\n")


def test_the_latex_is_a_whole_document():
    text = errata.tex(audits("proof-repaired", "false", rate=72))
    assert text.startswith(r"\documentclass") and text.endswith("\\end{document}\n")
    assert text.count("{") == text.count("}")
    assert all(part in text for part in ("rate = 72", r"\subsection*{Lemma 2.1", r"\item \textbf{Line 12.}"))
