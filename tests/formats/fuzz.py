"""A bounded fuzzing campaign: each parser gets damaged samples, and may only succeed or raise its own error.

    python tests/formats/fuzz.py [--cases N] [--seed N] [PARSER ...]

A case is fixed by its parser, seed and number. One that takes more than --hang CPU seconds counts as a hang.
"""

import argparse
import gzip
import random
import signal
import sys
import tempfile
import time
from pathlib import Path

import sympy

from accreg.arithmetic.exact import exact
from accreg.errors import InputError
from accreg.formats.loading import load
from accreg_spec.parsing import FUNCTIONS, FormulaError, names_in, parse_formula, parse_relation

NUMBERS = ["0", "1", "2", "-1", "0.5", "1/3", "12", "9999", "1e300", "1e-300", "1e999", "0.123457", "2.5e-3"]
SCRAPS = [
    *NUMBERS,
    *" \t\n\r,;|:.#%\"'=-+eE/()[]{}^*<\\\0\x1b\x0c\x85\u00a0\u2028\u2212\ufeff\u0663²é",
    *["nan", "inf", "null", "true", "0x", "1e999999999", "9" * 5000, "2000000000", "sep=", "qid:", "\\ud800"],
    *[
        '"kind"',
        '"h"',
        '"data"',
        '"degree": 99',
        "[[",
        "]]",
        "{}",
        "[]",
        "```",
        "1,234",
        "1.234",
        "#N/A",
        "---",
    ],
]
SAMPLES = {
    "number": ["-12.5e-3", "1/3", "0x1.8p-3", "1.5D+03"],
    "libsvm": ["+1 1:0.5 3:1.25 # note\n-1 2:7\n-1\n", "Title\n1 qid:3 0:1e3\n2 4:1,5\n"],
    "table": [
        'Title\n\na,"b c",y\n1.5,2,1\n-3,4e2,0\n',
        "sep=;\na;y\n(m);(s)\n1.234,5;yes\n2;no\n",
        "# x y\n1 2\n3\t1\n",
        "|a|y|\n|---|---|\n|1|2|\n",
    ],
    "json": [
        '{"kind": "logistic", "A": [[1, 2], [3, "1/3"]], "b": [1, -1], "l2": "0.01", "x0": [0, 1.5]}',
        '{"kind": "quadratic", "Q": [[2, 0], [0, 1]], "h": {"kind": "box", "lower": [0, null], "upper": 1}}',
        '{"kind": "squares", "data": "t.csv", "target": "y", "features": [1], "degree": 2}',
        '{"kind": "logistic", "data": "t.csv", "encoding": "cp437", "header_line": 1, "decimal": "point"}',
        '{"kind": "power-sum", "A": {"columns": 2, "indices": [[1]], "values": [[3]]}, "b": [1], "power": 3}',
        '{"kind": "power-chain", "dimension": 4, "power": 2.5, "h": {"kind": "l1", "weight": 1}}',
    ],
    "toml": [
        'kind = "expression"\nvariables = ["x", "y"]\nf = "x^2 + exp(y)"\n[h]\nkind = "ball"\nradius = 2.5\n',
        'kind = "log-sum-exp"\nA = [[1, 0x10], [-1, 1_0.5]]\nb = [0, 1]\n',
    ],
}
PARSERS = (*SAMPLES, "formula", "relation")


class Hang(BaseException):
    pass


def damaged(text, rng):
    for _ in range(rng.choice([0, 1, 1, 1, 2, 3, 8])):
        start = rng.randrange(len(text) + 1)
        end = start + rng.choice([0, 0, 1, 1, 2, 8])
        patch = rng.choice(
            [rng.choice(SCRAPS), rng.choice(SCRAPS), "", text[start:end] * rng.choice([2, 300])]
        )
        text = text[:start] + patch + text[end:]
    return text


def encoded(text, rng):
    content = text.encode(rng.choice(["utf-8"] * 8 + ["utf-16", "utf-16-be", "cp1252"]), errors="replace")
    if rng.random() < 0.05:
        content = gzip.compress(content, mtime=0)
    if content and rng.random() < 0.1:
        at = rng.randrange(len(content))
        content = content[:at] + rng.randbytes(rng.randrange(3)) + content[at + 1 :]
    return content


def formula(rng, depth):
    """A well-formed formula: damage alone seldom gets past the syntax to sympy."""
    if depth == 0 or rng.random() < 0.15:
        return rng.choice([*NUMBERS, "x", "x", "x", "y", "y", "pi"])
    if rng.random() < 0.6:
        return f"({formula(rng, depth - 1)} {rng.choice('+-*/^')} {formula(rng, depth - 1)})"
    name = rng.choice(FUNCTIONS)
    return f"{name}({', '.join(formula(rng, depth - 1) for _ in range(1 + (name in ('min', 'max'))))})"


def case(parser, seed, number):
    rng = random.Random(f"{parser}/{seed}/{number}")
    if parser in SAMPLES:
        text = damaged(rng.choice(SAMPLES[parser]), rng)
        return text if parser == "number" else encoded(text, rng)
    text = formula(rng, rng.randint(1, 6))
    if parser == "relation":
        text += f" <= {formula(rng, 2)} {rng.choice(['<', 'and x >', 'or y ='])} {formula(rng, 2)}"
    return damaged(text, rng) if rng.random() < 0.3 else text


def accepts(parser, content, folder):
    """Whether the parser takes `content`. Any error but its own, and any of several lines, is a finding."""
    own = FormulaError if parser in ("formula", "relation") else InputError
    try:
        if parser == "number":
            exact(content, "x")
        elif parser in ("formula", "relation"):
            symbols = {name: sympy.Symbol(name, real=True) for name in names_in(content)}
            read = parse_formula if parser == "formula" else parse_relation
            read(content, symbols, evaluate=parser == "formula")
        else:
            (folder / "t.csv").write_text("x,y\n1,2\n")
            (folder / f"case.{parser}").write_bytes(content)
            losses = {"libsvm": "logistic", "table": ("squares", "logistic")[len(content) % 2]}
            load(folder / f"case.{parser}", loss=losses.get(parser))
    except own as error:
        assert "\n" not in str(error) and len(str(error)) < 1000, "the message is not one short line"
        return False
    return True


def _hang(*_):
    raise Hang


def campaign(parser, options, folder):
    accepted = findings = slowest = 0
    for number in range(options.cases):
        content, start = case(parser, options.seed, number), time.process_time()
        signal.setitimer(signal.ITIMER_PROF, options.hang)
        try:
            accepted += accepts(parser, content, folder)
        except (Exception, Hang) as error:
            findings += 1
            print(f"{parser} case {number}: {type(error).__name__} {str(error)[:100]}\n  {content[:400]!r}")
        signal.setitimer(signal.ITIMER_PROF, 0)
        slowest = max(slowest, time.process_time() - start)
    print(
        f"{parser}: {options.cases} cases, {accepted} accepted, {findings} findings, slowest {slowest:.2f} s"
    )
    return findings


def main():
    arguments = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    arguments.add_argument("parsers", nargs="*", metavar="PARSER", help=", ".join(PARSERS))
    arguments.add_argument("--cases", type=int, default=10_000, help="for each parser")
    arguments.add_argument("--seed", type=int, default=0)
    arguments.add_argument("--hang", type=float, default=5.0)
    options = arguments.parse_args()
    if unknown := set(options.parsers) - set(PARSERS):
        arguments.error(f"unknown parser {unknown.pop()}")
    signal.signal(signal.SIGPROF, _hang)
    with tempfile.TemporaryDirectory() as folder:
        return sum(campaign(parser, options, Path(folder)) for parser in options.parsers or PARSERS)


if __name__ == "__main__":
    sys.exit(1 if main() else 0)
