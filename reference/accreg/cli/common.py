"""What the commands share: exit statuses, the --json option, and the terminal."""

import sys
from enum import IntEnum
from typing import TYPE_CHECKING, Annotated

import typer

if TYPE_CHECKING:
    from rich.console import Console


class ExitStatus(IntEnum):
    DONE = 0
    FAILED = 1  # violated, refuted or not converged
    BAD_INPUT = 2
    UNDECIDED = 3
    INTERNAL_ERROR = 70
    INTERRUPTED = 130


JsonOption = Annotated[bool, typer.Option("--json", help="Print the result as JSON.")]


def console(*, stderr: bool = False) -> "Console":
    """A console that reads no markup or emoji codes, so a name from a file stays text.

    Style with `rich.text.Text`. Data goes to stdout, and the rest to stderr.
    """
    from rich.console import Console

    piped = not (sys.stderr if stderr else sys.stdout).isatty()
    return Console(stderr=stderr, markup=False, emoji=False, highlight=False, width=160 if piped else None)


def printable(text: str) -> str:
    """`text` on one line, with the characters that a terminal would obey spelt out."""
    return "".join(letter if letter.isprintable() else ascii(letter)[1:-1] for letter in text)


def report_error(message: str) -> None:
    print(f"error: {printable(message)}", file=sys.stderr)
