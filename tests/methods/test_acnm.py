"""The two cubic methods on x^2 / 2, where a step has a closed form."""

from itertools import islice

from accreg.methods.acnm import acnm
from accreg.methods.cubic_newton import cubic_newton
from subproblems import FINE, close, number, subproblem, vector


def T(y, M):
    """The length r of the step solves |y| = r + M r^2 / 2."""
    return y - FINE.sign(y) * (FINE.sqrt(1 + 2 * M * abs(y)) - 1) / M


def test_cubic_newton_repeats_the_step():
    found = list(islice(cubic_newton(subproblem("x^2/2"), vector(12), number(2)), 2))
    assert [(each.k, each.sequence) for each in found] == [(1, "newton"), (2, "newton")]
    assert close([each.x[0] for each in found], [9, T(9, 2)])


def test_acnm_follows_algorithm_2_1():
    L, start, slope = 2, 12, 0
    C, expected = 12 * L / (FINE.sqrt(2) - 1) ** 2, [T(start, L)]
    for k in range(1, 4):
        v = start - FINE.sqrt(2 * slope / C)
        expected.append(T((k * expected[-1] + 3 * v) / (k + 3), 2 * L))
        slope += (k + 1) * (k + 2) * expected[-1] / 2
    found = list(islice(acnm(subproblem("x^2/2"), vector(start), number(L)), 4))
    assert [each.k for each in found] == [1, 2, 3, 4]
    assert close([each.x[0] for each in found], expected)
