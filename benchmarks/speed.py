"""The benchmarks of time and memory. Each checks the answers in a first run, which is not timed."""

import json
import subprocess
from collections import deque
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial
from itertools import islice
from pathlib import Path

import numpy as np
from mpmath import mp  # type: ignore[import-untyped]

import accreg
from benchmarks import mpmath_peers, scipy_peer
from benchmarks.measuring import (
    Row,
    Unavailable,
    dearer,
    faster,
    medians,
    peak_megabytes,
    python,
    require,
    seconds,
)
from benchmarks.workloads import (
    A9A_MINIMUM,
    A9A_RIDGE,
    A9A_SHAPE,
    HEART_RIDGE,
    Setup,
    dense_classification,
    libsvm_rows,
    unit_rows,
)

_OPTAMI_SECONDS = 90

in_float64 = partial(accreg.minimize, eps="1e-8", digits="float64", check=False)
to_thirty_digits = partial(accreg.minimize, eps="1e-30", check=False)


def _certified(result: accreg.Result) -> accreg.Result:
    require(result.status == "converged" and result.certified, f"not certified: {result.message}")
    return result


def cubic_step(setup: Setup) -> Iterator[Row]:
    for size, target in ((20, 70), (50, 200)):
        draw = np.random.default_rng(size)
        B = draw.standard_normal((size, size))
        with mp.workdps(50):  # a third of a float has all 50 digits
            g, *H = ([mp.mpf(entry) / 3 for entry in row] for row in [B[0], *(B @ B.T / size)])
            ours, peer = partial(accreg.cubic_step, g, H, 2), partial(mpmath_peers.cubic_step, g, H, 2)
            require(mp.norm(mp.matrix(ours()) - peer()) < 1e-45, "the cubic steps differ")
            batch, theirs = medians(partial(_repeat, ours, 20), peer, rounds=5)
        yield faster(
            f"Cubic step, 50 digits, n = {size}", batch / 20, "`eigsy` and `findroot`", theirs, target
        )


def _repeat(work: Callable[[], object], times: int) -> None:
    for _ in range(times):
        work()


def heart_scale(setup: Setup) -> Iterator[Row]:
    ours = partial(accreg.minimize, setup.heart_scale(), eps="1e-40", check=False)
    result = _certified(ours())
    with mp.workdps(42):  # findroot adds 20 bits of its own
        peer = partial(
            mpmath_peers.LogisticRoot(libsvm_rows(setup.file("heart_scale")), HEART_RIDGE).solve, "1e-40"
        )
        require(mp.norm(mp.matrix(result.x) - peer()) < 1e-37, "the minimisers differ")
        mine, theirs = medians(ours, peer, rounds=9)
    yield faster("`heart_scale` to 1e-40, certified", mine, "`findroot`", theirs, 5)


def _beside_scipy(name: str, problem: accreg.Problem, peer: scipy_peer.Logistic) -> Iterator[Row]:
    theirs = partial(peer.solve, "trust-exact", 1e-8)
    answer, result = theirs(), _certified(in_float64(problem))
    require(answer.success and abs(answer.fun - result.value) < 1e-12, "the minima differ")
    through_scipy = partial(peer.solve, accreg.scipy_method, 1e-8, check=False)
    require(abs(through_scipy().fun - answer.fun) < 1e-12, "scipy_method's minimum differs")
    # The two copies of the data alternate, so that no run finds its own in the cache.
    bare, wrapped, certified, scipy = medians(
        partial(in_float64, problem, certify=False),
        through_scipy,
        partial(in_float64, problem),
        theirs,
        rounds=15,
    )
    yield faster(f"{name} to 1e-8, float64, no certificate", bare, "`trust-exact`", scipy, 1)
    yield faster(f"{name} to 1e-8, float64, with the certificate", certified, "`trust-exact`", scipy, 1)
    yield faster(f"{name} to 1e-8, `scipy_method` on the peer's functions", wrapped, "`trust-exact`", scipy)


def a9a_float64(setup: Setup) -> Iterator[Row]:
    yield from _beside_scipy(
        "`a9a`", setup.a9a(), scipy_peer.Logistic(*unit_rows(setup.file("a9a")), float(A9A_RIDGE))
    )


def dense_float64(setup: Setup) -> Iterator[Row]:
    A, b = dense_classification(*A9A_SHAPE)
    peer = scipy_peer.Logistic(A, b, float(A9A_RIDGE))
    yield from _beside_scipy("Dense data", accreg.logistic(A, b, l2=A9A_RIDGE), peer)


def optami(setup: Setup) -> Iterator[Row]:
    """OPTAMI needs L, and gets the rigorous bound that accreg derives from the data. It runs once."""
    if setup.optami is None:
        raise Unavailable("give --optami a Python that has torch and OPTAMI")
    problem = setup.a9a()
    L = float(problem.objective.smoothness(2, Fraction(3)) or 0)
    arguments = (
        Path(__file__).with_name("optami_peer.py"),
        setup.file("a9a"),
        A9A_RIDGE,
        L,
        1e-8,
        _OPTAMI_SECONDS,
    )
    report = json.loads(
        subprocess.run([setup.optami, *map(str, arguments)], check=True, capture_output=True).stdout
    )
    _certified(in_float64(problem))
    name = f"OPTAMI, at {report['gradient_norm']:.1e} after {report['steps']} steps"
    bare, certified = medians(
        partial(in_float64, problem, certify=False), partial(in_float64, problem), rounds=9
    )
    yield faster("`a9a` to 1e-8, float64, no certificate", bare, name, report["seconds"], 50)
    yield faster("`a9a` to 1e-8, float64, with the certificate", certified, name, report["seconds"], 50)


def a9a_certified(setup: Setup) -> Iterator[Row]:
    problem = setup.a9a()
    for run in (in_float64, to_thirty_digits):
        require(abs(_certified(run(problem)).value - A9A_MINIMUM) < 1e-16, "not the published minimum")
    precise, bare = medians(
        partial(to_thirty_digits, problem), partial(in_float64, problem, certify=False), rounds=5
    )
    yield dearer("`a9a` to 1e-30, certified", precise, "float64, no certificate", bare, 50)
    load = f"accreg.load({str(setup.file('a9a'))!r}, loss='logistic', l2={A9A_RIDGE!r}, normalize=True)"
    peak = peak_megabytes(f"import accreg; accreg.minimize({load}, eps='1e-30', check=False)")
    yield Row("`a9a` to 1e-30, peak memory", f"{peak:.0f} MB", "", "", "under 1000 MB", peak < 1000)


def contracts(setup: Setup) -> Iterator[Row]:
    run = partial(accreg.minimize, setup.heart_scale(), method="cubic-ar", eps="0.1")
    iterations = _certified(run(check=False)).iterations
    on, off = medians(run, partial(run, check=False), rounds=3)
    yield dearer(f"`cubic-ar` on `heart_scale`, {iterations:,} iterations, contracts on", on, "off", off, 1.5)


def more_rows(setup: Setup) -> Iterator[Row]:
    rows, columns = A9A_SHAPE
    large, small = (
        accreg.logistic(*dense_classification(m, columns), l2=A9A_RIDGE) for m in (rows, rows // 10)
    )
    for name, run in (("float64", in_float64), ("to 1e-30", to_thirty_digits)):
        _certified(run(large)), _certified(run(small))
        tenfold, once = medians(partial(run, large), partial(run, small), rounds=3)
        yield dearer(
            f"Ten times the rows, dense, {name}, certified", tenfold, f"{rows // 10:,} rows", once, 12
        )


def iterate_chain(iterations: int) -> None:
    """The chain is long enough that ACNM is still far from rounding level at the end."""
    deque(islice(accreg.iterate(accreg.power_chain(12), method="acnm"), iterations), maxlen=0)


def more_iterations(setup: Setup) -> Iterator[Row]:
    iterate_chain(1)
    tenfold, once = medians(partial(iterate_chain, 3000), partial(iterate_chain, 300), rounds=3)
    yield dearer("Ten times the iterations, `acnm`, contracts on", tenfold, "300 iterations", once, 12)
    late, early = (
        peak_megabytes(f"from {__name__} import iterate_chain; iterate_chain({k})") for k in (3000, 300)
    )
    peer, ratio = f"300 iterations: {early:.1f} MB", f"{late / early:.3f} times the memory"
    yield Row(
        "Ten times the iterations, peak memory",
        f"{late:.1f} MB",
        peer,
        ratio,
        "at most 1.02",
        late <= 1.02 * early,
    )


def start_up(setup: Setup) -> Iterator[Row]:
    ours, peer = partial(python, "-m", "accreg", "--help"), partial(python, "-c", "import sympy")
    require("solve" in ours(), "no help text")
    mine, theirs = medians(ours, peer, rounds=9)
    yield faster("`accreg --help`", mine, "`import sympy`", theirs, 1)


def command_line(setup: Setup) -> Iterator[Row]:
    """All that a user waits for: imports, reading, solving, the monitor and the certificate."""
    a9a = str(setup.file("a9a")), "--loss", "logistic", "--l2", A9A_RIDGE, "--normalize"
    variants = [(), ("--no-check",), ("--float64",), ("--float64", "--no-check")]
    times = medians(*(partial(python, "-m", "accreg", "solve", *a9a, *flags) for flags in variants), rounds=3)
    for flags, time in zip(variants, times, strict=True):
        yield Row(f"`{' '.join(('accreg solve a9a ...', *flags))}`", seconds(time), "", "")


BENCHMARKS: list[Callable[[Setup], Iterator[Row]]] = [
    cubic_step,
    heart_scale,
    a9a_float64,
    dense_float64,
    optami,
    a9a_certified,
    contracts,
    more_rows,
    more_iterations,
    start_up,
    command_line,
]
