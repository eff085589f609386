"""The few shapes that a document is built from, in Markdown and in LaTeX."""

import re
from collections.abc import Sequence
from typing import Protocol

from sympy import Basic

from accreg_proofs.reports.notation import LaTeX
from accreg_proofs.reports.typeset import Typesetter

_latex = Typesetter(LaTeX())


class Markup(Protocol):
    def document(self, title: str, blocks: Sequence[str]) -> str: ...
    def heading(self, text: str) -> str: ...
    def plain(self, text: str) -> str: ...
    def bold(self, text: str) -> str: ...
    def code(self, text: str) -> str: ...
    def math(self, formula: Basic) -> str: ...
    def items(self, items: Sequence[str]) -> str: ...
    def table(self, rows: Sequence[Sequence[str]]) -> str: ...


class Markdown:
    def document(self, title: str, blocks: Sequence[str]) -> str:
        return "\n\n".join([f"# {title}", *blocks]) + "\n"

    def heading(self, text: str) -> str:
        return f"## {self.plain(text)}"

    def plain(self, text: str) -> str:
        return re.sub(r"([\\`*_<>|$~\[])", r"\\\1", text)

    def bold(self, text: str) -> str:
        return f"**{self.plain(text)}**"

    def code(self, text: str) -> str:
        return f"`{text}`"

    def math(self, formula: Basic) -> str:
        text = " ".join(_latex(formula).replace(r"\allowbreak", "").split())
        return f"$`{text}`$"

    def items(self, items: Sequence[str]) -> str:
        return "\n".join(f"- {item}" for item in items)

    def table(self, rows: Sequence[Sequence[str]]) -> str:
        lines = [f"| {' | '.join(map(self.plain, row))} |" for row in rows]
        return "\n".join([lines[0], "|---" * len(rows[0]) + "|", *lines[1:]])


class TeX:
    def document(self, title: str, blocks: Sequence[str]) -> str:
        head = [
            r"\documentclass[10pt]{article}",
            r"\usepackage{amsmath}",
            r"\usepackage[margin=2cm]{geometry}",
            r"\setlength{\parindent}{0pt}\setlength{\parskip}{1ex}\setlength{\lineskip}{3pt}",
            r"\begin{document}\raggedright",
            rf"\section*{{{self.plain(title)}}}",
        ]
        return "\n".join(head) + "\n\n" + "\n\n".join([*blocks, r"\end{document}"]) + "\n"

    def heading(self, text: str) -> str:
        return rf"\subsection*{{{self.plain(text)}}}"

    def plain(self, text: str) -> str:
        return re.sub(r"[\\{}$&#%_^~<>|]", lambda found: rf"\texttt{{\symbol{{{ord(found[0])}}}}}", text)

    def bold(self, text: str) -> str:
        return rf"\textbf{{{self.plain(text)}}}"

    def code(self, text: str) -> str:
        return rf"\texttt{{{self.plain(text)}}}".replace("*", r"*\allowbreak{}")

    def math(self, formula: Basic) -> str:
        return f"${_latex(formula)}$"

    def items(self, items: Sequence[str]) -> str:
        return "\n".join([r"\begin{itemize}", *(rf"\item {item}" for item in items), r"\end{itemize}"])

    def table(self, rows: Sequence[Sequence[str]]) -> str:
        lines = [" & ".join(map(self.plain, row)) + r" \\" for row in rows]
        columns = "l" * len(rows[0])
        return "\n".join(
            [rf"\begin{{tabular}}{{{columns}}}", lines[0], r"\hline", *lines[1:], r"\end{tabular}"]
        )
