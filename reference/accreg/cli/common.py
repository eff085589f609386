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
PrintedOption = Annotated[
    bool, typer.Option("--printed", help="Follow the paper as printed, errors and all.")
]


def text_option(name: str, placeholder: str, help: str) -> object:
    """An option with a value, for `Annotated`."""
    return typer.Option(name, metavar=placeholder, help=help, show_default=False)


def flag(name: str, help: str) -> object:
    return typer.Option(name, help=help)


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


def note(message: str) -> None:
    """One line on stderr."""
    print(printable(message), file=sys.stderr, flush=True)


def report_error(message: str) -> None:
    note(f"error: {message}")
