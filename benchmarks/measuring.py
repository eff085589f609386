"""Timing rivals side by side, and a row of the report."""

import gc
import resource
import subprocess
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from statistics import median


class Unavailable(Exception):
    """A benchmark lacks its data or its peer."""


class WrongAnswer(Exception):
    """A time means nothing if the answer is wrong."""


def require(condition: object, what: str) -> None:
    if not condition:
        raise WrongAnswer(what)


@dataclass(frozen=True)
class Row:
    work: str
    ours: str
    peer: str
    ratio: str
    target: str = ""
    met: bool | None = None

    def cells(self) -> list[str]:
        verdict = {None: "", True: "met", False: "**missed**"}[self.met]
        return [self.work, self.ours, self.peer, self.ratio, self.target, verdict]


def seconds(value: float) -> str:
    return f"{value * 1000:.3g} ms" if value < 0.9995 else f"{value:.3g} s"


def faster(work: str, ours: float, peer_name: str, peer: float, least: float | None = None) -> Row:
    row = work, seconds(ours), f"{peer_name}: {seconds(peer)}", f"{peer / ours:.3g} times the speed"
    return Row(*row) if least is None else Row(*row, f"at least {least:g}", peer / ours >= least)


def dearer(work: str, ours: float, peer_name: str, peer: float, most: float | None = None) -> Row:
    row = work, seconds(ours), f"{peer_name}: {seconds(peer)}", f"{ours / peer:.3g} times the time"
    return Row(*row) if most is None else Row(*row, f"at most {most:g}", ours / peer <= most)


def _cpu_time() -> float:
    """Of this process and its finished children. Other work on the machine moves it less than wall time."""
    children = resource.getrusage(resource.RUSAGE_CHILDREN)
    return time.process_time() + children.ru_utime + children.ru_stime


def medians(*rivals: Callable[[], object], rounds: int) -> list[float]:
    """The rivals take turns, so that a change in the machine's speed meets them all. Warm them up first."""
    times: list[list[float]] = [[] for _ in rivals]
    for _ in range(rounds):
        for rival, record in zip(rivals, times, strict=True):
            gc.collect()
            start = _cpu_time()
            rival()
            record.append(_cpu_time() - start)
    return list(map(median, times))


def python(*arguments: str) -> str:
    """The output of a fresh interpreter."""
    return subprocess.run([sys.executable, *arguments], check=True, capture_output=True, text=True).stdout


def peak_megabytes(program: str) -> float:
    """Of a fresh interpreter. On Linux a child's `ru_maxrss` starts at its parent's, so /proc is read."""
    if sys.platform != "linux":
        raise Unavailable("peak memory is measured on Linux only")
    status = python("-c", f"{program}\nprint(open('/proc/self/status').read())")
    return int(status.partition("VmHWM:")[2].split()[0]) * 1024 / 1e6
