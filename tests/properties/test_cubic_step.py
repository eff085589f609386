from fractions import Fraction

import mpmath
from hypothesis import given, settings
from hypothesis import strategies as st
from mpmath import matrix, mp

import accreg


@st.composite
def models(draw):
    size, small = draw(st.integers(1, 4)), st.integers(-3, 3)
    B = draw(st.lists(st.lists(small, min_size=size, max_size=size), min_size=size, max_size=size))
    g = draw(st.lists(small, min_size=size, max_size=size))
    g_scale, H_scale, M = (Fraction(2) ** draw(st.sampled_from([0, -300, -40, 3, 300])) for _ in range(3))
    return (
        [v * g_scale for v in g],
        [[(B[i][j] + B[j][i]) * H_scale for j in range(size)] for i in range(size)],
        M,
    )


@settings(max_examples=80)
@given(models())
@mp.workdps(90)
def test_every_answer_meets_the_condition_for_a_global_minimiser(model):
    h = matrix(accreg.cubic_step(*model))
    g, H, M = matrix(model[0]), matrix(model[1]), mpmath.mpmathify(model[2])
    shift = M * mpmath.norm(h) / 2
    size = mpmath.mnorm(H, "f") + shift
    assert mpmath.norm(H * h + shift * h + g) <= 1e-50 * (size * mpmath.norm(h) + mpmath.norm(g))
    assert mpmath.eigsy(H, eigvals_only=True)[0] + shift >= -1e-50 * size
