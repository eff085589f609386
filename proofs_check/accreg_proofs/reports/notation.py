"""The few shapes that formulas are built from, in LaTeX and in MathML."""

from html import escape
from typing import Protocol

# Each sign as Unicode and as LaTeX.
_SIGNS = {
    "<=": ("\u2264", r"\le "),
    ">=": ("\u2265", r"\ge "),
    "==": ("=", "="),
    "!=": ("\u2260", r"\ne "),
    "-": ("\u2212", "-"),
    "*": ("\u22c5", r"\cdot "),
    "||": ("\u2016", r"\Vert "),
    "|": ("|", r"\vert "),
    "<(": ("\u27e8", r"\langle "),
    ")>": ("\u27e9", r"\rangle "),
    "|^": ("\u2308", r"\lceil "),
    "^|": ("\u2309", r"\rceil "),
    "|_": ("\u230a", r"\lfloor "),
    "_|": ("\u230b", r"\rfloor "),
    "<": ("<", r"< "),
    ">": (">", r"> "),
}
_GREEK = "alpha beta gamma delta - zeta eta theta - kappa lambda mu nu xi - pi rho - sigma tau - phi"
_LETTERS = {
    **{name: (chr(0x3B1 + place), f"\\{name} ") for place, name in enumerate(_GREEK.split())},
    "eps": ("\u03b5", r"\varepsilon "),
    "ell": ("\u2113", r"\ell "),
    "Gamma": ("\u0393", r"\Gamma "),
    "Pi": ("\u03a0", r"\Pi "),
    "nabla": ("\u2207", r"\nabla "),
    "partial": ("\u2202", r"\partial "),
    "star": ("*", r"\ast "),
}


class Notation(Protocol):
    def number(self, digits: str) -> str: ...
    def name(self, word: str) -> str: ...
    def sign(self, sign: str) -> str: ...
    def text(self, words: str) -> str: ...
    def row(self, *parts: str) -> str: ...
    def fence(self, left: str, inside: str, right: str) -> str: ...
    def fraction(self, top: str, bottom: str) -> str: ...
    def root(self, inside: str) -> str: ...
    def above(self, base: str, script: str) -> str: ...
    def below(self, base: str, script: str) -> str: ...
    def sum(self, low: str, high: str) -> str: ...


class LaTeX:
    def number(self, digits: str) -> str:
        return digits

    def name(self, word: str) -> str:
        if word in _LETTERS:
            return _LETTERS[word][1]
        return word if len(word) == 1 else rf"\mathop{{\mathrm{{{word}}}}}\nolimits "

    def sign(self, sign: str) -> str:
        return r",\allowbreak " if sign == "," else _SIGNS.get(sign, (sign, sign))[1]

    def text(self, words: str) -> str:
        return rf"\text{{ {words} }}\allowbreak "

    def row(self, *parts: str) -> str:
        return " ".join(parts)

    def fence(self, left: str, inside: str, right: str) -> str:
        tall = (r"\bigl", r"\bigr") if r"\frac" in inside or r"\sum" in inside else ("", "")
        return f"{tall[0]}{self.sign(left)}{inside}{tall[1]}{self.sign(right)}"

    def fraction(self, top: str, bottom: str) -> str:
        return rf"\frac{{{top}}}{{{bottom}}}"

    def root(self, inside: str) -> str:
        return rf"\sqrt{{{inside}}}"

    def above(self, base: str, script: str) -> str:
        return f"{{{base}}}^{{{script}}}" if base.endswith("}") else f"{base}^{{{script}}}"

    def below(self, base: str, script: str) -> str:
        return f"{{{base}}}_{{{script}}}"

    def sum(self, low: str, high: str) -> str:
        return rf"\sum_{{{low}}}^{{{high}}}"


class MathML:
    def number(self, digits: str) -> str:
        return f"<mn>{digits}</mn>"

    def name(self, word: str) -> str:
        if word in _LETTERS:
            return f"<mi>{_LETTERS[word][0]}</mi>"
        return f"<mi>{escape(word)}</mi>" if len(word) == 1 else f'<mi class="w">{escape(word)}</mi>'

    def sign(self, sign: str) -> str:
        return f"<mo>{escape(_SIGNS.get(sign, (sign, sign))[0])}</mo>"

    def text(self, words: str) -> str:
        return f"<mtext>\u00a0{escape(words)}\u00a0</mtext>"

    def row(self, *parts: str) -> str:
        return parts[0] if len(parts) == 1 else f"<mrow>{''.join(parts)}</mrow>"

    def fence(self, left: str, inside: str, right: str) -> str:
        ends = [self.sign(left), self.sign(right)]
        if "<mfrac>" not in inside and "<msubsup>" not in inside:
            ends = [end.replace("<mo>", '<mo stretchy="false">') for end in ends]
        return self.row(ends[0], inside, ends[1])

    def fraction(self, top: str, bottom: str) -> str:
        return f"<mfrac>{top}{bottom}</mfrac>"

    def root(self, inside: str) -> str:
        return f"<msqrt>{inside}</msqrt>"

    def above(self, base: str, script: str) -> str:
        return f"<msup>{base}{script}</msup>"

    def below(self, base: str, script: str) -> str:
        return f"<msub>{base}{script}</msub>"

    def sum(self, low: str, high: str) -> str:
        return f"<msubsup><mo>\u2211</mo>{low}{high}</msubsup>"
