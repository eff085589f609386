"""The event for one iteration of an envelope."""

from dataclasses import replace

from accreg.events import Iteration
from accreg.steps.subproblem import Step, Visit


def iteration_at(k: int, visit: Visit, step: Step | None = None) -> Iteration:
    """Iterate k at `visit`, reached by `step`, or by `visit` itself if that is a step."""
    return Iteration(
        k=k,
        x=visit.x,
        gradient_norm=visit.gradient_norm,
        subgradient=visit.subgradient,
        step=step or (visit if isinstance(visit, Step) else None),
    )


def candidate(iteration: Iteration) -> Iteration:
    """The point of an iteration that the gradient bounds speak of: the end of its step."""
    step = iteration.step
    return (
        iteration
        if step is None or step.x is iteration.x
        else replace(iteration_at(iteration.k, step), epoch=iteration.epoch)
    )
