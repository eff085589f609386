"""A bounded fuzzing campaign: each parser gets damaged samples, and may only succeed or raise its own error.

    python tests/formats/fuzz.py [--cases N] [--seed N] [PARSER ...]

A case is fixed by its parser, seed and number. One that takes more than --hang CPU seconds counts as a hang.
"""

import argparse
import copy
import gzip
import json
import random
import signal
import sys
import tempfile
import time
import zlib
from pathlib import Path

import sympy

from accreg import quadratic, validate
from accreg.arithmetic.exact import exact
from accreg.cli import values
from accreg.cli.audit_run import Request
from accreg.errors import InputError
from accreg.formats.loading import load
from accreg.formats.problem_reading import build_problem, problem_file
from accreg_proofs import claim
from accreg_spec.parsing import FUNCTIONS, FormulaError, names_in, parse_formula, parse_relation

if __name__ == "__main__":
    sys.path[0] = str(Path(__file__).parents[1])

from formats.samples import NUMBERS, SAMPLES, SCRAPS, TRACES, VALUES, json_lines

OF_FORMULAS = ("formula", "relation", "claim")
OF_TEXT = ("number", "option", "setting", *OF_FORMULAS, "trace-rows")  # the others read a file
PARSERS = (*SAMPLES, *OF_FORMULAS, "trace-rows")
_SLOW = ("trace", "trace-table", "trace-rows")  # a trace that can be read is also judged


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


def _places(value):
    """Each entry of nested lists and dicts, as its container and its key."""
    for key in range(len(value)) if isinstance(value, list) else value if isinstance(value, dict) else ():
        yield value, key
        yield from _places(value[key])


def altered(lines, rng):
    """A trace with values replaced, entries left out, or rows repeated."""
    lines = json.loads(json.dumps(lines))
    for _ in range(rng.choice([1, 1, 2, 3])):
        container, key = rng.choice([*_places(lines)] or [([0], 0)])
        if (chance := rng.random()) < 0.2:
            del container[key]
        elif chance < 0.5 and container is lines:
            lines.insert(key, copy.deepcopy(rng.choice(lines)))
        else:
            container[key] = copy.deepcopy(rng.choice(VALUES))
    return lines


def case(parser, seed, number):
    rng = random.Random(f"{parser}/{seed}/{number}")
    if parser == "trace-rows":
        sample = rng.randrange(len(TRACES))
        return sample, altered(TRACES[sample][1:], rng)
    if parser == "trace" and rng.random() < 0.6:
        return json_lines(altered(rng.choice(TRACES), rng)).encode()
    if parser in SAMPLES:
        text = damaged(rng.choice(SAMPLES[parser]), rng)
        return text if parser in OF_TEXT else encoded(text, rng)
    text = formula(rng, rng.randint(1, 6))
    if parser != "formula":
        text += f" <= {formula(rng, 2)} {rng.choice(['<', 'and x >', 'or y ='])} {formula(rng, 2)}"
    return damaged(text, rng) if rng.random() < 0.3 else text


def _read_formula(parser, text):
    symbols = {name: sympy.Symbol(name, real=True) for name in names_in(text)}
    if parser == "claim":
        return claim.read(text, symbols)
    return (
        parse_formula(text, symbols) if parser == "formula" else parse_relation(text, symbols, evaluate=False)
    )


def _read_option(text):
    """Each kind of value that the command line reads for itself."""
    readers = [values.point, values.precision, values.decimal_mark, lambda text: values.number(text, "--L")]
    return readers[zlib.crc32(ascii(text).encode()) % len(readers)](text)


def _read_rows(sample, rows):
    header = TRACES[sample][0]
    facts = {name: header[name] for name in ("method", "precision", "x0", "finished")} | header["parameters"]
    return validate(rows, problem=build_problem(problem_file(header["problem"])), **facts)


def _read_file(parser, content, folder):
    path, odd = folder / f"case.{parser}", len(content) % 2
    path.write_bytes(content)
    if parser == "trace":
        return validate(path)
    if parser == "trace-table":
        facts = {
            "method": "cubic-ar" if odd or b"epoch" in content else "acnm",
            "precision": "float64",
            "L": 2,
            "D": 3,
            "eps": 20,
        }
        return validate(path, problem=quadratic([[2, 0], [0, 1]], x0=[1, 1]), **facts)
    (folder / "t.csv").write_text("x,y\n1,2\n")
    return load(path, loss={"libsvm": "logistic", "table": ("squares", "logistic")[odd]}.get(parser))


_READERS = {
    "number": lambda text: exact(text, "x"),
    "option": _read_option,
    "setting": lambda text: Request.read(["lemma-2.1"], [text]),
    "trace-rows": lambda content: _read_rows(*content),
}


def accepts(parser, content, folder):
    """Whether the parser takes `content`. Any error but its own, and any of several lines, is a finding."""
    own = FormulaError if parser in OF_FORMULAS else InputError
    try:
        if parser in _READERS:
            _READERS[parser](content)
        elif parser in OF_FORMULAS:
            _read_formula(parser, content)
        else:
            _read_file(parser, content, folder)
    except own as error:
        assert "\n" not in str(error), "the message is not one line"
        # A claim's error quotes a whole term, which the command line shortens.
        assert len(str(error)) < 1000 or parser == "claim", "the message is not short"
        return False
    return True


def share(parser, cases):
    return cases // 5 if parser in _SLOW else cases


def _hang(*_):
    raise Hang


def campaign(parser, options, folder):
    accepted = findings = slowest = 0
    cases = share(parser, options.cases)
    for number in range(cases):
        content, start = case(parser, options.seed, number), time.process_time()
        signal.setitimer(signal.ITIMER_PROF, options.hang)
        try:
            accepted += accepts(parser, content, folder)
        except (Exception, Hang) as error:
            findings += 1
            print(f"{parser} case {number}: {type(error).__name__} {str(error)[:100]}\n  {content!r:.900}")
        signal.setitimer(signal.ITIMER_PROF, 0)
        slowest = max(slowest, time.process_time() - start)
    print(f"{parser}: {cases} cases, {accepted} accepted, {findings} findings, slowest {slowest:.2f} s")
    return findings


def main():
    arguments = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    arguments.add_argument("parsers", nargs="*", metavar="PARSER", help=", ".join(PARSERS))
    arguments.add_argument(
        "--cases", type=int, default=10_000, help="for each parser; a fifth of it for traces"
    )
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
