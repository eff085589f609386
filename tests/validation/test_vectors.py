"""The known answers agree with closed forms and independent code, and each flag's mistake fails its case."""

import json
import math
from fractions import Fraction

import jsonschema
import mpmath
import numpy as np
import pytest

from accreg.cli import run
from validation.implementations import CUBIC, cubes, example
from validation.seeded import CUBIC_MISTAKES


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    folder = tmp_path_factory.mktemp("vectors") / "new"
    assert run(["vectors", str(folder)]) == 0
    return {path.stem: json.loads(path.read_text()) for path in folder.iterdir()}


def floats(values):
    return np.array(values, dtype=float)


def test_the_files_follow_their_schema_and_explain_their_flags(files):
    for name in ("steps", "schedules", "runs"):
        jsonschema.validate(files[name], files["schema"])
        assert {flag for case in files[name]["cases"] for flag in case["flags"]} == set(files[name]["flags"])


def test_released_ids_stay(files):
    released = {
        "step": "one-variable diagonal dense zero-hessian rank-one near-newton ill-conditioned tiny-gradient "
        "zero-gradient scaled-down scaled-up indefinite hard-case",
        "schedule": "cubic cubic-long cubic-large-eps cubic-exact-power cubic-exact-root tensor "
        "tensor-holder tensor-small-constant optimal-first-order optimal",
        "run": "cubic-newton-logistic cubic-newton-cubes acnm-logistic acnm-cubes "
        "cubic-ar-two-epochs cubic-ar-cubes",
    }
    for kind, names in released.items():
        assert {f"{kind}/{name}" for name in names.split()} <= {
            case["id"] for case in files[f"{kind}s"]["cases"]
        }


def test_each_step_is_a_global_minimiser(files):
    """That is so exactly when (H + M |h| I / 2) h = -g and that matrix is semidefinite."""
    with mpmath.workdps(50):
        for case in files["steps"]["cases"]:
            g, H, M = mpmath.matrix(case["g"]), mpmath.matrix(case["H"]), mpmath.mpf(case["M"])
            for h in map(mpmath.matrix, case["answers"]):
                shifted = H + M * mpmath.norm(h) / 2 * mpmath.eye(len(g))
                size = mpmath.mnorm(shifted, "f")
                assert mpmath.norm(shifted * h + g) <= 1e-28 * size * mpmath.norm(h), case["id"]
                assert min(mpmath.eigsy(shifted / size)[0]) >= -1e-28, case["id"]
    assert len(files["steps"]["cases"][-1]["answers"]) == 2


def test_float64_meets_the_steps_tolerances_and_a_wrong_m_does_not(files):
    for case in files["steps"]["cases"]:
        if "not convex" in case["comment"]:
            continue
        scale = np.abs(floats(case["H"])).max() or 1
        g, H, M, (h,) = (
            floats(case["g"]) / scale,
            floats(case["H"]) / scale,
            float(case["M"]) / scale,
            floats(case["answers"]),
        )
        for flag, factor in (("right", 1), ("M-is-L", 0.5), ("third-for-sixth", 2), ("plain-newton", 1e-30)):
            error = np.linalg.norm(CUBIC.cubic_step(g, H, M * factor) - h)
            assert (error > float(case["tolerance"]) * np.linalg.norm(h)) == (flag in case["flags"]), (
                case["id"],
                flag,
            )


def schedule(case, mistake=None):
    """The three schedules as the paper states them, at 60 digits."""
    with mpmath.workdps(60):
        given = {name: mpmath.mpf(value) for name, value in case["parameters"].items()}
        L, D, eps, p, q = (given.get(name) for name in ("L", "D", "eps", "p", "q"))
        C = max(given.get("C_A", 0), 0 if mistake == "least-constant" else 2)

        def ceil(t, wrong=None):
            floor = int(mpmath.floor(t + mpmath.mpf("1e-50")))
            return {"rounded-down": floor, "floor-plus-one": floor + 1}.get(
                wrong, int(mpmath.ceil(t - mpmath.mpf("1e-50")))
            )

        if case["result"] == "prop-2.2":
            growth, first, levels = 4, eps / (4 * D**2), L * D**2 / eps
        elif case["result"] == "thm-3.4":
            scale = C * 4 ** (q - 2) * D ** (q - 1)
            growth, first, levels = 2 ** (q - 1), eps / scale, scale * L / eps
        else:
            growth, first, levels = 2 ** ((3 * p + 1) / 2), eps / (C * D**p), C * D**p * L / eps
        log = math.log if mistake == "float-logarithm" else mpmath.log
        S = max(0 if mistake == "no-epoch" else 1, ceil(log(levels) / log(growth)) + 1)
        sigmas = [first * growth ** (s + (mistake == "sigma-index")) for s in range(S)]
        lengths = {
            "prop-2.2": lambda t: 4 * mpmath.cbrt(480 * (L + 4 * t * (mistake != "missing-4-sigma")) / t),
            "thm-3.4": lambda t: 4 * (2 ** (q - 2) * q * C * L / t) ** (1 / q) + 1,
            "thm-3.7": lambda t: 4 * ((p + 1) * C * L / t) ** (2 / (3 * p + 1)),
        }
        return [float(t) for t in sigmas], [ceil(lengths[case["result"]](t), mistake) for t in sigmas]


def test_the_schedules_and_their_flags(files):
    for case in files["schedules"]["cases"]:
        sigma, N = schedule(case)
        assert (N, len(N)) == (case["N"], case["S"]) and sigma == pytest.approx(
            floats(case["sigma"]), rel=1e-13, abs=0
        )
        for flag in case["flags"]:
            assert schedule(case, flag)[1] != N, (case["id"], flag)
    assert files["schedules"]["cases"][0]["N"] == [111, 76, 59]


def distance_from(case, module):
    header, problem = case["header"], case["header"]["problem"]
    A, b, x0 = (floats(problem[key]) for key in ("A", "b", "x0"))
    f = module.logistic(A, b, float(problem["l2"])) if problem["kind"] == "logistic" else cubes(A, b)
    facts = {name: float(Fraction(value)) for name, value in header["parameters"].items()}
    facts |= {} if header["method"] == "cubic-ar" else {"steps": len(case["rows"])}
    rows = getattr(module, header["method"].replace("-", "_"))(f, x0, **facts)
    return max(
        np.linalg.norm(row["x"] - floats(due["x"])) for row, due in zip(rows, case["rows"], strict=False)
    )


def test_float64_meets_the_runs_tolerances_and_each_flagged_mistake_does_not(files):
    for case in files["runs"]["cases"]:
        assert distance_from(case, CUBIC) <= float(case["tolerance"]) / 10, case["id"]
        methods = (case["header"]["method"], "acnm" if "epoch" in case["rows"][0] else None)
        seeded = {one.flag: one for one in CUBIC_MISTAKES if one.method in methods}
        for flag in case["flags"]:
            with np.errstate(all="ignore"):
                error = distance_from(case, example("cubic", *seeded[flag].changes))
            assert error > 10 * float(case["tolerance"]), (case["id"], flag)


def test_some_run_catches_each_seeded_change_to_the_iterates(files):
    others = {"other-M", "inexact-step", "float32", "few-digits", "short-epoch", "long-epoch", "epoch-count"}
    assert {one.flag for one in CUBIC_MISTAKES} - others == set(files["runs"]["flags"])


def test_a_folder_that_cannot_be_made(tmp_path, capsys):
    (tmp_path / "file").touch()
    assert run(["vectors", str(tmp_path / "file")]) == 2
    assert "cannot write in" in capsys.readouterr().err
