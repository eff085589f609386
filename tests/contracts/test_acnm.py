"""Lemma 2.1 on x^2 / 2, against Algorithm 2.1 written out in one variable."""

from math import sqrt

import pytest

from contracts.scripted import HAIR, Run, U, near, parabola

STEP, LOWER, UPPER, RATE = (
    f"lemma-2.1/{words}" for words in ("cubic-step", "lower-relation", "upper-relation", "rate")
)
L, X0 = 2, 6
C = 12 * L / (sqrt(2) - 1) ** 2


def acnm(x0=X0, problem=None, **values):
    return Run(problem or parabola(), "acnm", x0, **{"p": 2, "L": L} | values)


def T(M, y):
    """The root of x = M (y - x)^2 / 2."""
    return y - 2 * y / (1 + sqrt(1 + 2 * M * y))


def term(x):
    return x**1.5 / sqrt(3 * L)


def A(k):
    return k * (k + 1) * (k + 2) / 6


def estimate(xs, x):
    """f_k(x), after the iterates xs."""
    tangents = sum(j * (j + 1) / 2 * (t * t / 2 + t * (x - t)) for j, t in enumerate(xs[1:], 2))
    return xs[0] ** 2 / 2 + term(xs[0]) + tangents + C / 6 * abs(x - X0) ** 3


def nu(xs):
    return X0 - sqrt(2 * sum(j * (j + 1) / 2 * t for j, t in enumerate(xs[1:], 2)) / C)


def base(xs):
    alpha = 3 / (len(xs) + 3)
    return (1 - alpha) * xs[-1] + alpha * nu(xs)


def iterates(count):
    xs = [T(L, X0)]
    while len(xs) < count:
        xs.append(T(2 * L, base(xs)))
    return xs


def shown(xs, **values):
    run = acnm(**values)
    for x in xs:
        run.iterate(x)
    return run


def test_the_papers_iterates_hold_every_contract():
    run = shown(iterates(4))
    assert run.made() == {STEP: 4, "lemma-2.1/taylor-bound": 4, LOWER: 3, UPPER: 8, RATE: 4}
    assert {check.verdict for check in run.judge.ledger.checks} == {"held"}


@pytest.mark.parametrize("k", [1, 2, 3])
def test_an_iterate_that_is_off_by_a_hair_is_not_the_step(k):
    *earlier, x = iterates(k)
    assert shown([*earlier, x + HAIR]).verdicts(STEP) == ["held"] * (k - 1) + ["violated"]


@pytest.mark.parametrize("k", [2, 3])
def test_the_lower_relation(k):
    xs = iterates(k)
    terms = term(xs[0]) + (2 * sqrt(2) - 2) * sum(A(j) * term(x) for j, x in enumerate(xs[1:], 2))
    assert shown(xs).last(LOWER).sides == near((terms, estimate(xs, nu(xs)) - A(k) * xs[-1] ** 2 / 2))


@pytest.mark.parametrize("k", [1, 3])
def test_the_upper_relation_at_the_iterate_and_at_the_minimiser(k):
    xs = iterates(k)
    for check, x in zip(shown(xs).checks(UPPER)[-2:], (xs[-1], 0), strict=True):
        left = estimate(xs, x) - A(k) * x * x / 2 - term(xs[0])
        assert check.sides == near((left, (2 * L + C) / 6 * (X0 - x) ** 3))


@pytest.mark.parametrize("k", [1, 3])
def test_the_rate(k):
    """The least value is 7, and the start is 6 from the minimiser."""
    x = iterates(k)[-1]
    run = acnm(X0 + 2, parabola(c=[-2]))
    for t in iterates(k):
        run.iterate(t + 2)
    assert run.last(RATE).sides == near((x * x / 2 + term(x), 80 * L * X0**3 / (k * (k + 1) * (k + 2))))


def test_a_far_iterate_violates_the_rate():
    assert shown([100, 100]).verdicts(RATE) == ["held", "violated"]


def test_with_many_minimisers_the_checks_that_need_one_are_undecided():
    run = acnm(problem=parabola(0)).iterate(4)
    assert (run.verdicts(UPPER), run.verdicts(RATE)) == (["held", "undecided"], ["undecided"])


def test_each_steps_allowance_adds_to_the_doubt_with_the_weight_A_k():
    xs, theta = iterates(2), 0.25
    doubt = theta * ((X0 - xs[0]) ** 3 + A(2) * (base(xs[:1]) - xs[1]) ** 3)
    run = shown(xs, theta=theta)
    assert [run.last(contract).doubt for contract in (LOWER, UPPER, RATE)] == near(
        [doubt, doubt, doubt / A(2)]
    )


def test_rounding_at_both_ends_of_a_step_adds_to_the_doubt():
    """The end is made from numbers as large as the base, 6."""
    assert shown([4]).last(UPPER).doubt == near((6 + 6) * U * 2)


def test_at_rounding_level_the_doubt_is_the_rounding_error_squared():
    """A step of no length may be as long as its base is uncertain, and so may the way to the minimiser."""
    run = acnm(4, parabola(c=[-4])).iterate(4)
    noise = 4 * U
    step = run.last(UPPER).doubt
    assert step > 2 * noise * noise
    assert run.last(RATE).doubt - step == near(noise * noise, 1e-3)
    assert run.verdicts(RATE) == ["undecided"]
