import pytest

from accreg.errors import InputError
from accreg.formats.output import whole_file, write_whole


def test_a_failure_leaves_the_old_file_and_nothing_else(saved):
    path = saved("old")
    with pytest.raises(KeyboardInterrupt), whole_file(path) as stream:
        stream.write("half" * 10_000)
        raise KeyboardInterrupt
    assert path.read_text() == "old"
    assert list(path.parent.iterdir()) == [path]


def test_the_new_content_appears_only_at_the_end(saved):
    path = saved("old")
    with whole_file(path) as stream:
        stream.write("né\n")
        stream.flush()
        assert path.read_text() == "old"
    assert path.read_bytes() == "né\n".encode()


def test_a_link_and_the_permissions_survive(saved):
    path = saved("old")
    path.chmod(0o600)
    link = path.with_name("link")
    link.symlink_to(path)
    write_whole(link, b"new")
    assert link.is_symlink()
    assert (path.read_text(), path.stat().st_mode & 0o777) == ("new", 0o600)


@pytest.mark.parametrize("name", ["missing/out.txt", "."])
def test_a_path_that_cannot_be_written_is_refused_on_entry(tmp_path, name):
    with pytest.raises(InputError, match="cannot write"), whole_file(tmp_path / name):
        pytest.fail("the block ran")
