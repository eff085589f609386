from fractions import Fraction as F

import pytest

from accreg.errors import InputError

EXPECTED = ([[0, 5, 0], [0, 0, 7]], [1, -1])


@pytest.mark.parametrize(
    "content",
    [
        "+1 2:5\n-1 3:7\n",
        "+1 2:5 \r\n\r\n-1\t3:7",
        "+1 2:5\n-1 3:7\n".encode("utf-16"),
        "Trial 7\n# by hand\n1.0 qid:4 2:5e0\n-1 qid:4 3:7 1:0\n",
        "+1 1:5 0:0\n-1 2:7\n",
        "+1 2:5,0\n-1 3:7\n",
    ],
)
def test_missing_indices_are_zeros(dense, content):
    assert dense(content) == EXPECTED


def test_a_comment_and_a_lone_label(dense):
    assert dense("+1 1:0.1 # note\n-1\n") == ([[F(1, 10)], [0]], [1, -1])
    assert dense("-1\n-1\n+1 1:2\n") == ([[0], [0], [2]], [-1, -1, 1])


def test_indices_may_come_in_any_order(dataset):
    rows = dataset("1 3:30 1:10\n").features
    assert (rows.indices, rows.values) == (((0, 2),), ((10, 30),))


@pytest.mark.parametrize(("low", "high"), [(0, 1), (1, 2), (2, 4), (-1, 1)])
def test_two_labels_become_signs(dense, low, high):
    assert dense(f"{high} 1:1\n{low} 1:2\n", classes=True)[1] == [1, -1]
    assert dense(f"{high} 1:1\n{low} 1:2\n")[1] == [high, low]


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("+1 2:", "index 2 has no value"),
        ("+1 2:1 2:5", "index 2 is given twice"),
        ("+1 2:0 2:5", "index 2 is given twice"),
        ("+1 2:nan", "must be finite"),
        ("+1 2:1 7", "'7' is not index:value"),
        ("+1 -2:1", "'-2:1' is not index:value"),
        ("+1 2000000000:1", "above the limit"),
        ("+1 2:1e999999999", "out of range"),
        ("2:1 3:1", "the label must be a number"),
        ("NaN 1:1", "the label must be finite"),
        ("#N/A 1:1", "the label must be a number"),
    ],
)
@pytest.mark.parametrize("line", [1, 3])
def test_a_bad_row_is_named(dataset, row, message, line):
    rows = ["-1 1:1", "+1 1:2"]
    rows.insert(line - 1, row)
    with pytest.raises(InputError, match=f"line {line}: .*{message}"):
        dataset("\n".join(rows))


def test_a_third_label_is_named(dataset):
    with pytest.raises(InputError, match=r"line 4: a logistic loss takes two labels, but '3' \(line 4\)"):
        dataset("1 1:1\n2 1:1\n\n3 1:1\n", classes=True)


def test_a_table_option_is_not_ignored(dataset):
    with pytest.raises(InputError, match="target is for tables"):
        dataset("1 1:1\n", target="y")


def test_equal_values_share_one_object(dataset):
    first, second = dataset("1 1:0.5\n1 2:0.5\n").features.values
    assert first[0] is second[0]


def test_a_file_from_scikit_learn_reads_as_it_was_written(dense, tmp_path):
    datasets = pytest.importorskip("sklearn.datasets")
    rows, targets = [[0.5, 0, -3], [0, 0, 0], [0, 1024, 0.25]], [1.5, -2, 0]
    datasets.dump_svmlight_file(rows, targets, str(tmp_path / "dump"), comment="a note")
    assert dense((tmp_path / "dump").read_bytes()) == (rows, targets)
