"""`solve --plot`: gradient norm and gap against oracle calls, and each epoch's contraction."""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING

from accreg.arithmetic.scalars import text
from accreg.cli.curves import Curve, Curves, curves_of
from accreg.cli.history import History
from accreg.errors import InputError
from accreg.formats.output import whole_binary_file
from accreg.solving.plan import Plan
from accreg_spec.formulas import framework

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_FORMATS = ("png", "svg", "pdf")
_BLUE, _ORANGE, _GREEN, _RED = "#0072b2", "#e69f00", "#009e73", "#d55e00"
_ONE_ANSWER = ("cubic-ar", "ar", "adaptive-ar")  # the others with epochs have rounds
_SEQUENCES = {"accelerated": _BLUE, "newton": _ORANGE}


@contextmanager
def plotting(path: Path) -> Iterator[History]:
    """A history that is drawn when the block ends. Whatever can be refused is refused before the run."""
    kind = path.suffix.lower().lstrip(".")
    if kind not in _FORMATS:
        raise InputError(f"the name of --plot must end in .png, .svg or .pdf, and is {path.name}")
    if find_spec("matplotlib") is None:
        raise InputError("--plot needs matplotlib: install accreg with its extra, as accreg[plot]")
    with whole_binary_file(path) as stream:
        history = History()
        yield history
        figure(history.plan, curves_of(history)).savefig(stream, format=kind, dpi=130)


def figure(plan: Plan | None, curves: Curves) -> Figure:
    from matplotlib.figure import Figure

    panels = 3 if curves.epoch_starts else 2
    page = Figure(figsize=(5 * panels, 4.8), layout="constrained")
    axes = [page.add_subplot(1, panels, place + 1) for place in range(panels)]
    _gradient_panel(axes[0], plan, curves)
    _gap_panel(axes[1], curves)
    if curves.epoch_starts:
        _contraction_panel(axes[2], curves)
    for panel in axes:
        _finish(panel)
    if plan:
        inner, edition = plan.settings.inner, plan.settings.edition
        name = plan.settings.method + (f" with {inner.name}" if inner else "")
        page.suptitle(f"{name}, {edition} edition")
    return page


def _gradient_panel(panel: Axes, plan: Plan | None, curves: Curves) -> None:
    panel.set(title="Gradient norm", xlabel="oracle calls")
    _sequences(panel, curves.gradients, "gradient of f")
    for gradients in curves.subproblem_gradients:
        _draw(panel, gradients, "gradient of $f_s$", _GREEN, "-")
    of = " on that of $f_s$" if curves.subproblem_gradients else ""
    for bound in curves.gradient_bounds:
        _draw(panel, bound, f"proved bound{of}", _RED, "--")
    whose = "the answer" if plan and plan.settings.method in _ONE_ANSWER else "a round's answer"
    _mark(panel, curves.answers, whose, _BLUE, "o")
    _mark(panel, curves.answer_bounds, f"proved bound on {whose}", _RED, "v")
    if plan:
        eps = plan.settings.values["eps"]
        height = math.log10(eps.numerator) - math.log10(eps.denominator)
        promised = ""
        if count := curves.iterations_to_eps:
            kind = "accelerated " * (plan.settings.method == "auto")
            promised = f", proved within\n{text(count, 6 if count < 10**6 else 2, 'up')} {kind}iterations"
        panel.axhline(height, color="black", linestyle=":", label=f"eps = {text(eps)}{promised}")
    _mark_epochs(panel, curves)


def _gap_panel(panel: Axes, curves: Curves) -> None:
    panel.set(title="Gap", xlabel="oracle calls")
    _sequences(panel, curves.gaps, "$f - f^*$")
    for gaps in curves.subproblem_gaps:
        _draw(panel, gaps, "$f_s - f_s^*$", _GREEN, "-")
    of = " on $f_s - f_s^*$" if curves.subproblem_gaps else ""
    for bound in curves.gap_bounds:
        _draw(panel, bound, f"proved bound{of}", _RED, "--")
    _mark_epochs(panel, curves)


def _contraction_panel(panel: Axes, curves: Curves) -> None:
    from matplotlib.ticker import MaxNLocator

    panel.set(
        title="Contraction $|x_s - x_s^*| \\,/\\, |x_{s-1} - x_s^*|$",
        xlabel="epoch (blank where undecided)",
    )
    _mark(panel, curves.contractions, "measured", _BLUE, "o")
    _mark(panel, curves.contraction_limits, "at most this: $x_s$ rounds to $x_s^*$", _BLUE, "v")
    bound = framework.contraction
    panel.axhline(math.log10(bound.p / bound.q), color=_RED, linestyle="--", label=f"proved bound {bound}")
    panel.set_xlim(0.5, len(curves.epoch_starts) + 0.5)
    panel.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))


def _sequences(panel: Axes, curves: dict[str, Curve], label: str) -> None:
    for name, curve in curves.items():
        which = f", {name} sequence".replace("newton", "Newton") if "newton" in curves else ""
        _draw(panel, curve, label + which, _SEQUENCES[name], "-")


def _draw(panel: Axes, curve: Curve, label: str, color: str, style: str) -> None:
    if curve:
        calls, heights = zip(*curve, strict=True)
        panel.plot(calls, heights, style, color=color, label=label, marker="." if len(curve) < 40 else "")


def _mark(panel: Axes, points: Curve, label: str, color: str, marker: str) -> None:
    if points:
        places, heights = zip(*points, strict=True)
        panel.plot(places, heights, marker, color=color, label=label)


def _mark_epochs(panel: Axes, curves: Curves) -> None:
    if not panel.lines:
        panel.text(0.5, 0.5, "nothing could be measured", ha="center", transform=panel.transAxes)
        return
    for calls in curves.epoch_starts[:200]:
        panel.axvline(calls, color="0.8", linewidth=0.8, zorder=0, label="start of an epoch")


def _finish(panel: Axes) -> None:
    """The heights are logarithms, so that 1e-1000 can be drawn, and the ticks are powers of ten."""
    from matplotlib.ticker import FuncFormatter, MaxNLocator

    low, high = panel.get_ylim()
    panel.set_ylim(math.floor(low), math.ceil(high))
    panel.yaxis.set_major_locator(MaxNLocator(8, integer=True))
    panel.yaxis.set_major_formatter(FuncFormatter(lambda height, _: f"$10^{{{round(height)}}}$"))
    panel.spines[["top", "right"]].set_visible(False)
    if named := {line.get_label(): line for line in panel.lines}:
        panel.legend(
            handles=named.values(),
            loc="upper center",
            bbox_to_anchor=(0.5, -0.14),
            ncols=2,
            frameon=False,
            fontsize=9,
        )
