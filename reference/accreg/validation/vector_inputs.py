"""The inputs of the known-answer cases. Released ids keep their inputs: add a case, and never change one."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

FLAGS = {
    "hard-case": "a stationary point of the model is taken for its minimiser",
    "absolute-threshold": "a fixed threshold, or a square that overflows, breaks the step at another scale",
    "zero-gradient": "a division by the norm of a zero gradient or a zero step",
    "singular-hessian": "H itself is factorised, although only H + M |h| I / 2 is definite",
    "rounded-down": "N_s is rounded down",
    "floor-plus-one": "floor(t) + 1 stands in for the ceiling of t",
    "float-logarithm": "S comes from a rounded logarithm, which misses an exact power",
    "no-epoch": "S is zero or negative, as printed, when eps is large",
    "least-constant": "the schedule is built from a C_A below 2, for which the theorems fail",
}


@dataclass(frozen=True)
class StepInput:
    """`mirror` is the entry whose sign is free in the hard case."""

    comment: str
    g: Sequence[str]
    H: Sequence[Sequence[str]]
    M: str
    flags: Sequence[str] = ()
    tolerance: str = "1e-12"
    mirror: int | None = None


def _scaled(c: str) -> StepInput:
    comment = f"a step of length 5, with g, H and M multiplied by 1{c}"
    H = [[f"1{c}", "0"], ["0", f"3{c}"]]
    return StepInput(comment, [f"18{c}", f"32{c}"], H, f"2{c}", ["absolute-threshold"])


STEPS = {
    "one-variable": StepInput("the root of a quadratic equation", ["-6"], [["1"]], "2"),
    "diagonal": StepInput("a step of length 5", ["18", "32"], [["1", "0"], ["0", "3"]], "2"),
    "dense": StepInput(
        "a definite H", ["1", "-2", "0.5"], [["4", "1", "-1"], ["1", "3", "0.5"], ["-1", "0.5", "2"]], "3"
    ),
    "zero-hessian": StepInput("H is zero", ["3", "4"], [["0", "0"], ["0", "0"]], "10", ["singular-hessian"]),
    "rank-one": StepInput("H is singular", ["1", "2"], [["1", "1"], ["1", "1"]], "1", ["singular-hessian"]),
    "near-newton": StepInput(
        "the cubic term moves the step by a millionth",
        ["1e-6", "2e-6"],
        [["2", "1"], ["1", "2"]],
        "4",
        ["absolute-threshold"],
    ),
    "ill-conditioned": StepInput(
        "H has the condition number 4e8",
        ["1e-6", "-1e-6"],
        [["1", "1"], ["1", "1.00000001"]],
        "1e-6",
        (),
        "1e-8",
    ),
    "tiny-gradient": StepInput(
        "a tiny gradient along the null space of H",
        ["1e-60", "0"],
        [["0", "0"], ["0", "1"]],
        "2",
        ["absolute-threshold", "singular-hessian"],
    ),
    "zero-gradient": StepInput(
        "the step is zero", ["0", "0"], [["1", "0"], ["0", "1"]], "2", ["zero-gradient"]
    ),
    "scaled-down": _scaled("e-200"),
    "scaled-up": _scaled("e200"),
    "indefinite": StepInput(
        "not convex, so needed only beyond the paper", ["1", "1"], [["-1", "0"], ["0", "2"]], "2"
    ),
    "hard-case": StepInput(
        "not convex, and g is orthogonal to the negative curvature",
        ["0", "3"],
        [["-2", "0"], ["0", "1"]],
        "2",
        ["hard-case"],
        "1e-7",
        mirror=0,
    ),
}


@dataclass(frozen=True)
class ScheduleInput:
    comment: str
    result: str
    values: Mapping[str, str]
    flags: Sequence[str]


def _cubic(comment: str, L: str, D: str, eps: str, *flags: str) -> ScheduleInput:
    return ScheduleInput(comment, "prop-2.2", {"L": L, "D": D, "eps": eps}, flags)


def _framework(comment: str, result: str, p: str, q: str, C_A: str, *flags: str) -> ScheduleInput:
    values = {"L": "3", "D": "2", "eps": "0.001", "p": p, "q": q, "C_A": C_A}
    return ScheduleInput(comment, result, values, (*flags, "rounded-down", "sigma-index"))


SCHEDULES = {
    "cubic": _cubic("three epochs", "1", "1", "0.1", "missing-4-sigma", "rounded-down", "sigma-index"),
    "cubic-long": _cubic("many epochs", "2.5", "7", "1e-6", "missing-4-sigma", "rounded-down", "sigma-index"),
    "cubic-large-eps": _cubic("eps is above 4 L D^2", "1", "1", "20", "no-epoch", "missing-4-sigma"),
    "cubic-exact-power": _cubic("L D^2 / eps is 4^29", str(4**29), "1", "1", "float-logarithm"),
    "cubic-exact-root": _cubic("the cube root in N_1 is exactly 60", "446", "1", "4", "floor-plus-one"),
    "tensor": _framework("order 2", "thm-3.4", "2", "3", "27"),
    "tensor-holder": _framework("order 2 with the exponent 1/2", "thm-3.4", "2", "2.5", "9.32"),
    "tensor-small-constant": _framework("C_A is raised to 2", "thm-3.4", "1", "2", "1.01", "least-constant"),
    "optimal-first-order": _framework("order 1", "thm-3.7", "1", "2", "5"),
    "optimal": _framework("order 2", "thm-3.7", "2", "3", "54"),
}


@dataclass(frozen=True)
class RunInput:
    """`steps` ends a method that has no end of its own."""

    comment: str
    method: str
    problem: Mapping[str, object]
    parameters: Mapping[str, str] = field(default_factory=dict)
    steps: int | None = None


_LOGISTIC = {
    "kind": "logistic",
    "A": [[1, 2], [3, -1], [-2, "0.5"], [1, 1]],
    "b": [1, -1, 1, -1],
    "l2": "0.01",
    "x0": [3, -2],
}
# The Hessian vanishes at the minimiser, so the cubic term matters in every step.
_CUBES = {"kind": "power-sum", "A": [[1, 0], [1, 1]], "b": [1, -1], "power": 3, "x0": [2, 1]}

RUNS = {
    "cubic-newton-logistic": RunInput("into the quadratic phase", "cubic-newton", _LOGISTIC, {"M": "4"}, 50),
    "cubic-newton-cubes": RunInput("a singular minimiser", "cubic-newton", _CUBES, {"M": "16"}, 20),
    "acnm-logistic": RunInput("the first 40 steps", "acnm", _LOGISTIC, {"L": "2"}, 40),
    "acnm-cubes": RunInput("a singular minimiser", "acnm", _CUBES, {"L": "8"}, 40),
    "cubic-ar-two-epochs": RunInput(
        "a short first epoch leaves the second enough to do",
        "cubic-ar",
        _LOGISTIC,
        {"L": "2", "D": "8", "eps": "100"},
    ),
    "cubic-ar-cubes": RunInput(
        "three epochs, with a generous L", "cubic-ar", _CUBES, {"L": "100", "D": "4", "eps": "150"}
    ),
}
