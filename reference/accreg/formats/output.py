"""Output files that are written whole or not at all."""

import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from io import TextIOWrapper
from pathlib import Path
from tempfile import TemporaryFile
from typing import BinaryIO, TextIO

from accreg.errors import InputError


@contextmanager
def whole_binary_file(path: str | os.PathLike[str]) -> Iterator[BinaryIO]:
    """A stream that replaces `path` when the block ends. After an exception, the old file is as it was.

    The stream is opened on entry, so that a path that cannot be written is refused before a long run.
    """
    try:
        if Path(path).exists() and not Path(path).is_file():
            with open(path, "wb") as stream:  # a pipe or a device cannot be replaced; a folder is refused
                yield stream
        else:
            with _draft_of(Path(os.path.realpath(path))) as draft:
                yield draft
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"cannot write {os.fspath(path)}: {error.strerror or error}") from error


@contextmanager
def whole_file(path: str | os.PathLike[str]) -> Iterator[TextIO]:
    """`whole_binary_file` for text, in UTF-8 with LF line ends."""
    with whole_binary_file(path) as binary:
        stream = TextIOWrapper(binary, encoding="utf-8", errors="backslashreplace", newline="\n")
        try:
            yield stream
        finally:
            stream.detach()


def write_whole(path: str | os.PathLike[str], content: str | bytes) -> None:
    """Replace `path` by `content`, or leave it as it was."""
    with whole_binary_file(path) as stream:
        stream.write(content.encode(errors="backslashreplace") if isinstance(content, str) else content)


def writable_folder(folder: str | os.PathLike[str]) -> Path:
    """Make a folder if it is not there, and try it, so that a bad one is refused before the work starts."""
    try:
        Path(folder).mkdir(parents=True, exist_ok=True)
        TemporaryFile(dir=folder).close()
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"cannot write in {os.fspath(folder)}: {cause}") from None
    return Path(folder)


@contextmanager
def _draft_of(target: Path) -> Iterator[BinaryIO]:
    draft = target.with_name(f".accreg-{secrets.token_hex(6)}.part")
    try:
        with open(draft, "xb") as stream:
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)
