"""Markdown and LaTeX keep text as text, and a table's rows in place."""

from accreg_proofs.reports.markup import Markdown, TeX

ROWS = [("a", "b|"), ("c", "d"), ("e", "f")]


def test_a_markdown_table():
    assert Markdown().table(ROWS).splitlines() == [r"| a | b\| |", "|---|---|", "| c | d |", "| e | f |"]
    assert Markdown().table(ROWS[:1]).splitlines() == [r"| a | b\| |", "|---|---|"]


def test_a_latex_table():
    head = [r"\begin{tabular}{ll}", r"a & b\texttt{\symbol{124}} \\", r"\hline"]
    assert TeX().table(ROWS).splitlines() == [*head, r"c & d \\", r"e & f \\", r"\end{tabular}"]
    assert TeX().table(ROWS[:1]).splitlines() == [*head, r"\end{tabular}"]


def test_special_characters_are_escaped():
    assert Markdown().bold("x_1 <a>") == r"**x\_1 \<a\>**"
    assert TeX().code("5%") == r"\texttt{5\texttt{\symbol{37}}}"
