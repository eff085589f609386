import pytest

from accreg.formats.data_file import DataOptions, read_data
from accreg.formats.text import read_lines


@pytest.fixture
def saved(tmp_path):
    """Writes text or bytes to a file, with its line ends as given, and returns the path."""

    def save(content, name="data.txt"):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return save


@pytest.fixture
def dataset(saved):
    def read(content, classes=False, encoding=None, **options):
        return read_data(read_lines(saved(content), encoding), DataOptions(**options), classes=classes)

    return read


@pytest.fixture
def dense(dataset):
    """Reads a data file's content, and returns its rows and its targets as lists."""

    def read(content, **options):
        data = dataset(content, **options)
        rows = zip(data.features.indices, data.features.values, strict=True)
        entries = [dict(zip(*row, strict=True)) for row in rows]
        return [[row.get(j, 0) for j in range(data.features.columns)] for row in entries], list(data.targets)

    return read
