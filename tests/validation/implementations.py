"""The independent implementations of examples/, as they are or with a mistake seeded into their source."""

import math
from dataclasses import dataclass
from pathlib import Path
from types import ModuleType

import numpy as np
from numpy.linalg import norm

import accreg
from accreg.validation import validate

EXAMPLES = Path(__file__).parents[2] / "examples"
FAMILIES = ("logistic", "log-sum-exp", "cubes", "squares")


def example(name, *changes):
    """`changes` alternate between a piece of the source and what replaces it."""
    source = (EXAMPLES / f"numpy_{name}.py").read_text()
    for old, new in zip(changes[::2], changes[1::2], strict=True):
        assert source.count(old) == 1, f"{old!r} stands {source.count(old)} times in the example"
        source = source.replace(old, new)
    module = ModuleType(name)
    exec(compile(source, name, "exec"), vars(module))
    return module


CUBIC = example("cubic")


@dataclass
class Case:
    """A problem for accreg, and the same one in NumPy with valid constants."""

    problem: accreg.Problem
    f: object
    x0: np.ndarray
    L: float  # of the Hessian
    D: float
    L_1: float | None = None  # of the gradient
    modulus: float = 0.0

    def gradient(self, x):
        return self.f(x)[0]

    def judge(self, rows, method, precision="float64", **facts):
        return validate(rows, problem=self.problem, method=method, precision=precision, **facts)


def logistic_case(l2=0.01):
    A, b, x0 = np.array([[1, 2], [3, -1], [-2, 0.5], [1, 1]]), np.array([1, -1, 1, -1]), np.array([3.0, -2.0])
    return Case(accreg.logistic(A, b, l2=l2, x0=x0), CUBIC.logistic(A, b, l2), x0, 2, 8, 1.2, l2)


def cubes(A, b, l2=0.0):
    def derivatives(x):
        r = A @ x - b
        return A.T @ (r * abs(r)) + l2 * x, (A.T * (2 * abs(r))) @ A + l2 * np.eye(len(x))

    return derivatives


def _log_sum_exp(A, b, l2):
    def derivatives(x):
        t = A @ x - b
        p = np.exp(t - t.max())
        p /= p.sum()
        centred = A - p @ A
        return p @ A + l2 * x, (centred.T * p) @ centred + l2 * np.eye(len(x))

    return derivatives


def _squares(A, b, l2):
    return lambda x: (A.T @ (A @ x - b) + l2 * x, A.T @ A + l2 * np.eye(len(x)))


def generated(seed):
    """1 to 8 variables, in units from 1e-6 to 1e6, with columns that differ by up to a factor 1000."""
    random = np.random.default_rng(seed)
    family, n = FAMILIES[seed % len(FAMILIES)], int(random.integers(1, 9))
    m, unit = n + int(random.integers(1, 12)), 10.0 ** random.integers(-6, 7)
    A = random.normal(size=(m, n)) * 10.0 ** random.uniform(-random.choice([0, 3]), 0, size=n) / unit
    x0, lengths = random.normal(size=n) * unit * random.choice([0, 1, 3]), norm(A, axis=1)
    l2, b = 10.0 ** random.uniform(-3, 0) * lengths.max() ** 2, random.normal(size=m)
    if family == "logistic":
        b = np.sign(b)
        problem, f = accreg.logistic(A, b, l2=l2, x0=x0), CUBIC.logistic(A, b, l2)
        L, L_1 = np.mean(lengths**3) / (6 * math.sqrt(3)), np.mean(lengths**2) / 4 + l2
    elif family == "log-sum-exp":
        problem, f = accreg.log_sum_exp(A, b, l2=l2, x0=x0), _log_sum_exp(A, b, l2)
        L, L_1 = lengths.max() ** 3, lengths.max() ** 2 + l2
    elif family == "squares":
        problem, f = accreg.squares(A, b, l2=l2, x0=x0), _squares(A, b, l2)
        L, L_1 = lengths.max() ** 3, norm(A, 2) ** 2 + l2
    else:  # the minimiser is singular, and may lie far from the origin
        center = random.normal(size=n) * unit * random.choice([1, 100])
        b, x0 = A @ center, center + random.normal(size=n) * unit
        problem = accreg.power_sum(A, b, 3, x0=x0)
        return Case(problem, cubes(A, b), x0, 2.01 * np.sum(lengths**3), 1.1 * norm(x0 - center))
    *_, last = CUBIC.cubic_newton(f, x0, L, 300)
    x = np.array(last["x"])
    return Case(problem, f, x0, 1.01 * L, 1.01 * norm(x - x0) + norm(f(x)[0]) / l2, 1.01 * L_1, l2)


def cubic_runs(case, ratio, module=CUBIC):
    """For each method, a function that gives its rows, and its parameters. `ratio` is L D^2 / eps."""
    f, x0, L, D = case.f, case.x0, case.L, case.D
    eps = L * D**2 / ratio
    return {
        "cubic-newton": (lambda: module.cubic_newton(f, x0, 2 * L, 40), {"M": 2 * L}),
        "acnm": (lambda: module.acnm(f, x0, L, 40), {"L": L}),
        "cubic-ar": (lambda: module.cubic_ar(f, x0, L, D, eps), {"L": L, "D": D, "eps": eps}),
    }


def framework_runs(case, module):
    """Likewise at order 1."""
    L, x0, slope = case.L_1, case.x0, norm(case.gradient(case.x0))
    promise = {"order": 1, "C_A": module.C_A, "assumption": 2}

    def run(method, **parameters):
        def rows():
            state = module.Run(case.gradient)
            getattr(state, method.replace("-", "_"))(x0, *parameters.values())
            return state.rows

        return method, (
            rows,
            {"finished": True, **parameters, **(promise if "L" in parameters else {"order": 1})},
        )

    return dict(
        [
            run("ar", L=L, D=case.D, eps=L * case.D / 3),
            run("adaptive-ar", sigma=L / 4, L_0=L / 8),
            run("guess-and-check", eps=slope / 8, L_0=L / 8),
            run("restart", L=L, modulus=case.modulus, eps=slope / 200),
            run("adaptive-restart", sigma=2000 * L, eps=slope / 20, L_0=L / 8),
        ]
    )
