"""`accreg vectors`."""

from pathlib import Path
from typing import Annotated

import typer

from accreg.cli import options
from accreg.cli.common import printable

_SCHEMA = "accreg-vectors-1"


def vectors(
    folder: Annotated[
        Path, typer.Argument(metavar="DIR", help="Made if it is not there.", show_default=False)
    ],
    as_json: options.Json = False,
) -> None:
    """Write known answers for steps, schedules and whole runs, to test an implementation in any language."""
    import msgspec

    from accreg.formats.documents import to_json
    from accreg.formats.output import writable_folder, write_whole
    from accreg.formats.schemas import FOLDER
    from accreg.validation.vectors import vector_files

    writable_folder(folder)
    files = vector_files()
    for name, file in files.items():
        write_whole(folder / name, msgspec.json.format(to_json(file), indent=1) + "\n")
    write_whole(folder / "schema.json", (FOLDER / f"{_SCHEMA}.json").read_bytes())
    counts = {name: len(file.cases) for name, file in files.items()}
    if as_json:
        print(to_json({"format": "accreg-vector-index/1", "folder": str(folder), "cases": counts}))
    else:
        print("\n".join(printable(f"{folder / name}: {count} cases") for name, count in counts.items()))
