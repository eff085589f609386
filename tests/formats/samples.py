"""Valid input for each parser, and the scraps that the fuzzing damages it with."""

import json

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
# In place of a trace's value. They keep the syntax, so that the replay sees them too.
VALUES = [
    0,
    1,
    2,
    3,
    -1,
    0.5,
    9999,
    1e300,
    -1e300,
    1e-300,
    "1e9999",
    "1e-9999",
    "nan",
    None,
    True,
    "",
    [],
    [[]],
    {},
]

_PROBLEMS = [
    {"kind": "logistic", "A": [[1, 2], [3, -1]], "b": [1, -1], "l2": 0.5},
    {"kind": "quadratic", "Q": [[2, 0], [0, 1]], "c": [1, -1]},
    {"kind": "expression", "f": "x - log(x) + exp(y) - y"},
]
_BOXED = _PROBLEMS[1] | {"h": {"kind": "box", "lower": 0, "upper": 2}}
_STEP = {"y": [1, 1], "M": 2, "subgradient": [0.5, 0.25], "weight": 1}


def _trace(method, problem, parameters, *rows):
    header = {"format": "accreg-trace/1", "method": method, "precision": "float64"}
    header |= {
        "problem": problem,
        "x0": [1, 1],
        "parameters": parameters,
        "rows": len(rows),
        "finished": True,
    }
    return [header, *({"x": [1 / (k + 1), 0.75], **row} for k, row in enumerate(rows, 1))]


def _epoch(count, **keys):
    return [{"epoch": 1, "k": k, **keys} for k in range(1, count + 1)]


_PROBE = [{"round": 0, "k": k, "estimate": 2} for k in (1, 2)]
_SCHEDULE = {"L": 2, "D": 3, "eps": 20}
TRACES = [
    _trace(
        "cubic-newton", _PROBLEMS[2], {"M": 4, "eps": 0.1, "step_tolerance": 0.01}, {"k": 0}, {"k": 1}, {}
    ),
    _trace("acnm", _PROBLEMS[0], {"L": 2, "theta": 0.01}, {"k": 1}, {"k": 2, "note": {"a": 1}}),
    _trace("cubic-ar", _PROBLEMS[1], _SCHEDULE | {"early_exit": True}, *_epoch(2, sigma=1), {"epoch": 2}),
    _trace("ar", _BOXED, _SCHEDULE | {"subroutine": "agd", "order": 1}, *_epoch(2, damping=1, **_STEP)),
    _trace(
        "ar", _PROBLEMS[0], _SCHEDULE | {"subroutine": "tensor", "holder": 0.5}, *_epoch(2, T=[0, 1], **_STEP)
    ),
    _trace(
        "adaptive-ar",
        _PROBLEMS[2],
        {"sigma": 2, "L_0": 1, "C_A": 9},
        *_epoch(4, estimate=0.01, answer=[1, 0]),
    ),
    _trace("guess-and-check", _PROBLEMS[1], {"eps": 0.1}, *_PROBE, *_epoch(2, round=1, D=2, estimate=1)),
    _trace(
        "restart",
        _PROBLEMS[1],
        {"L": 2, "modulus": 1, "convexity_degree": 2, "eps": 0.1, "C_A": 4, "assumption": 2, "printed": True},
        *_epoch(2, round=1, D=2, eps=1),
        *_epoch(1, round=2),
    ),
    _trace(
        "adaptive-restart",
        _PROBLEMS[0],
        {"sigma": 9, "eps": 0.1, "order": 1},
        *_epoch(2, round=1, guess=9),
        *_epoch(1, round=2, sigma=1),
    ),
    _trace("auto", _BOXED, {"eps": 0.1}, {"k": 1, **_STEP}, *_PROBE, {"k": 2}, *_epoch(1, round=1)),
]


def json_lines(lines):
    return "".join(json.dumps(line) + "\n" for line in lines)


SAMPLES = {
    "number": ["-12.5e-3", "1/3", "0x1.8p-3", "1.5D+03"],
    "option": ["1,5", "[1, -2.5e-3]", "0,5; 1,5", "float32", "50", "comma", "x, y"],
    "setting": ["rate=72", "rate = 2*sqrt(2) - 1", "Step-Factor=5/2"],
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
    "trace": [
        *map(json_lines, TRACES),
        "Title\n" + json.dumps(TRACES[1][0], indent=1) + '\n{"X": [1, NaN]}\n',
    ],
    "trace-table": [
        "0.5,0.25\n0.4,0.2\n",
        "Run 1\nepoch;Iteration;x2;x1;sigma\n1;0;1;1;\n1;1;0,5;0,25;2\n2;1;0,4;nan;8\n",
        "# k u v\n1 0.5 0.25\n2 0.4 0.2\n",
        ",x[0],x[1],loss\n0,0.5,0.25,7\n1,0.4,0.2,6\n",
    ],
}
