from fractions import Fraction

import pytest


def test_the_cubic_schedule(accreg):
    # S = ceil(log_4 10) + 1, sigma_s = 4^(s-2) / 10, N_s = ceil(4 (480 (1 + 4 sigma_s) / sigma_s)^(1/3))
    expected = {"S": 3, "sigma": ["0.025", "0.1", "0.4"], "N": [111, 76, 59], "total": 246, "bound": 660}
    outcome = accreg("schedule prop-2.2 --L 1 --D 1 --eps 0.1 --printed --json")
    assert outcome.status == 0
    assert outcome.json.items() >= {"format": "accreg-schedule/1", **expected}.items()
    assert "246 iterations" in accreg("schedule prop-2.2 --L 1 --D 1 --eps 0.1").out


@pytest.mark.parametrize(("eps", "S"), [("1/64", 4), ("0.015624999999999999999999999", 5)])
def test_a_boundary_is_exact(accreg, eps, S):
    assert accreg(f"schedule prop-2.2 --L 1 --D 1 --eps {eps} --json").json["S"] == S


@pytest.mark.parametrize(
    ("eps", "broken"), [("4", "S is 0"), ("1e-8", "62,344 iterations, over the promised 61,333")]
)
def test_the_printed_proposition_fails_in_two_ways_and_the_repaired_one_in_neither(accreg, eps, broken):
    printed = accreg(f"schedule prop-2.2 --L 1 --D 1 --eps {eps} --printed")
    assert printed.status == 1
    assert broken in printed.out
    repaired = accreg(f"schedule prop-2.2 --L 1 --D 1 --eps {eps} --json")
    assert (repaired.status, repaired.json["broken"]) == (0, [])


def test_a_theorem_with_a_constant_of_ones_own(accreg):
    # p = nu = 1: S = ceil(log_2(C L D / eps)) + 1, sigma_s = 2^(s-1) eps / (C D),
    # N_s = ceil(4 sqrt(2 C L / sigma_s)) + 1
    found = accreg("schedule thm-3.4 --order 1 --constant 2 --L 1 --D 1 --eps 0.5 --json").json
    assert (found["sigma"], found["N"], found["window"]) == (["0.25", "0.5", "1"], [17, 13, 9], 9)
    assert found["total"] == 48 <= found["bound"]


def test_the_printed_count_of_theorem_3_4_leaves_out_the_window(accreg):
    outcome = accreg("schedule thm-3.4 --constant 30 --L 1 --D 1 --eps 64 --printed --json")
    assert sum(outcome.json["N"]) <= outcome.json["bound"] < outcome.json["total"]
    assert outcome.status == 0


@pytest.mark.parametrize(("result", "inner"), [("thm-3.4", "adaptive-tensor"), ("thm-3.7", "optimal")])
def test_it_is_the_schedule_that_solve_follows(accreg, result, inner):
    options = f"--subroutine {inner} --L 2 --D 3 --eps 1/3"
    found = accreg(f"schedule {result} {options} --json").json
    assert Fraction(found["sigma"][0]) > 0
    solved = accreg(f"solve --example logistic --method ar {options} --max-calls 2")
    assert f"S = {found['S']}, {found['total']:,} iterations" in solved.err


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("prop2.2 --L 1 --D 1 --eps 1", "did you mean 'prop-2.2'"),
        ("prop-2.2 --L 1 --D 1", "--eps"),
        ("prop-2.2 --L 0 --D 1 --eps 1", "L must be positive"),
        ("prop-2.2 --L 1 --D -1 --eps 1", "D must be positive"),
        ("prop-2.2 --L 1 --D 1 --eps nan", "eps must be finite"),
        ("prop-2.2 --L 1 --D 1 --eps 1e-99999", "limit"),
        ("prop-2.2 --L 1 --D 1 --eps 1 --order 3", "order 2"),
        ("prop-2.2 --L 1 --D 1 --eps 1 --constant 3", "--constant is for"),
        ("thm-3.4 --L 1 --D 1 --eps 1 --subroutine anpe", "follows thm-3.7"),
    ],
)
def test_bad_input(refused, line, message):
    assert message in refused(f"schedule {line}")
