"""`accreg vectors`."""

from pathlib import Path
from typing import Annotated

import typer

from accreg.cli.common import JsonOption, printable
from accreg.errors import InputError

_SCHEMA = "accreg-vectors-1"


def vectors(
    folder: Annotated[
        Path, typer.Argument(metavar="DIR", help="Made if it is not there.", show_default=False)
    ],
    as_json: JsonOption = False,
) -> None:
    """Write known answers for steps, schedules and whole runs, to test an implementation in any language."""
    import msgspec

    from accreg.formats.documents import to_json
    from accreg.formats.output import write_whole
    from accreg.formats.schemas import FOLDER
    from accreg.validation.vectors import vector_files

    try:
        folder.mkdir(parents=True, exist_ok=True)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot make the folder {folder}: {getattr(error, 'strerror', error)}") from None
    files = vector_files()
    for name, file in files.items():
        write_whole(folder / name, msgspec.json.format(to_json(file), indent=1) + "\n")
    write_whole(folder / "schema.json", (FOLDER / f"{_SCHEMA}.json").read_bytes())
    counts = {name: len(file.cases) for name, file in files.items()}
    if as_json:
        print(to_json({"format": "accreg-vector-index/1", "folder": str(folder), "cases": counts}))
    else:
        print("\n".join(printable(f"{folder / name}: {count} cases") for name, count in counts.items()))
