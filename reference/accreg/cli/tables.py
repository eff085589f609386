"""Plain tables on stdout. A number is never wrapped or cut to fit the terminal."""

from collections.abc import Sequence

from rich.cells import cell_len
from rich.text import Text

from accreg.cli.common import console, printable


def show_table(headings: Sequence[str], rows: Sequence[Sequence[str]], styles: Sequence[str] = ()) -> None:
    """A heading that starts with ">" is over a right-aligned column. `styles` has one for each row."""
    if not rows:
        return
    lines = [
        [heading.lstrip(">") for heading in headings],
        *([printable(cell) for cell in row] for row in rows),
    ]
    widths = [max(map(cell_len, column)) for column in zip(*lines, strict=True)]
    output = console()
    for line, style in zip(lines, ["bold", *(styles or [""] * len(rows))], strict=True):
        cells = []
        for cell, width, heading in zip(line, widths, headings, strict=True):
            padding = " " * (width - cell_len(cell))
            cells.append(padding + cell if heading.startswith(">") else cell + padding)
        output.print(Text("  ".join(cells).rstrip(), style), soft_wrap=True)
    output.print()
