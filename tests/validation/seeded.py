"""Mistakes as edits to the source of the examples, each with the flag that should name it."""


class Seeded:
    def __init__(self, method, flag, *changes):
        self.method, self.flag, self.changes = method, flag, changes

    def __str__(self):
        return f"{self.method}-{self.flag}"


NEWTON = ("h: Array = -vectors @ (slopes / (values + weight * high))", "h = -np.linalg.solve(H, g)")
THIRD = ("weight = M / 2", "weight = M")
HALF_M = ("M = 2 * L\n", "M = L\n")
TERMS = "terms = [*terms, (sigma - before, x)]"

CUBIC_MISTAKES = [
    Seeded("cubic-newton", "plain-newton", *NEWTON),
    Seeded("cubic-newton", "third-for-sixth", *THIRD),
    Seeded("cubic-newton", "M-is-L", "cubic_step(*f(x), M)", "cubic_step(*f(x), M / 2)"),
    Seeded("cubic-newton", "other-M", "cubic_step(*f(x), M)", "cubic_step(*f(x), 3 * M)"),
    Seeded("cubic-newton", "inexact-step", "np.linalg.eigh(H)", "np.linalg.eigh(np.diag(np.diag(H)))"),
    Seeded("cubic-newton", "float32", "x + cubic_step(*f(x), M)", "np.float32(x + cubic_step(*f(x), M))"),
    Seeded("cubic-newton", "few-digits", "x + cubic_step(*f(x), M)", "np.round(x + cubic_step(*f(x), M), 5)"),
    Seeded("acnm", "M-is-L", *HALF_M),
    Seeded("acnm", "third-for-sixth", *THIRD),
    Seeded("acnm", "plain-newton", *NEWTON),
    Seeded("acnm", "half-model", "weight = M / 2", "weight = M / 4"),
    Seeded("acnm", "first-step-2L", "cubic_step(*f(x0), L)", "cubic_step(*f(x0), M)"),
    Seeded("acnm", "L-doubled", "    M = 2 * L\n", "    L *= 2\n    M = 2 * L\n"),
    Seeded("acnm", "L-halved", "    M = 2 * L\n", "    L /= 2\n    M = 2 * L\n"),
    Seeded("acnm", "index-off-by-one", "a = (k + 1) * (k + 2) / 2", "a = k * (k + 1) / 2"),
    Seeded("acnm", "index-off-by-one", "a = (k + 1) * (k + 2) / 2", "a = (k + 2) * (k + 3) / 2"),
    Seeded("acnm", "index-off-by-one", "alpha = a / A", "alpha = a / (A - a)"),
    Seeded("acnm", "index-off-by-one", "alpha = a / A", "alpha = 3 / (k + 2)"),
    Seeded("acnm", "prox-weight", "sqrt(2 / (C * norm(slope)))", "sqrt(1 / (C * norm(slope)))"),
    Seeded("acnm", "shares-swapped", "(1 - alpha) * x + alpha * nu", "alpha * x + (1 - alpha) * nu"),
    Seeded("acnm", "no-extrapolation", "(1 - alpha) * x + alpha * nu", "x"),
    Seeded("acnm", "tangent-at-y", "a * f(x)[0]", "a * f(y)[0]"),
    Seeded("acnm", "float32", "x = x0 + cubic_step(*f(x0), L)", "x = np.float32(x0 + cubic_step(*f(x0), L))"),
    Seeded("cubic-ar", "M-is-L", *HALF_M),
    Seeded("cubic-ar", "missing-4-sigma", "x, L + 4 * sigma, N)", "x, L, N)"),
    Seeded("cubic-ar", "not-accumulated", TERMS, "terms = [(sigma, x)]"),
    Seeded("cubic-ar", "not-accumulated", TERMS, "terms = [(sigma - before, x)]"),
    Seeded("cubic-ar", "wrong-centre", TERMS, "terms = [*terms, (sigma - before, x0)]"),
    Seeded("cubic-ar", "wrong-centre", "d = x - center", "d = x"),
    Seeded("cubic-ar", "whole-sigmas", TERMS, "terms = [*terms, (sigma, x)]"),
    Seeded("cubic-ar", "half-regulariser", TERMS, "terms = [*terms, ((sigma - before) / 2, x)]"),
    Seeded("cubic-ar", "no-regulariser", "acnm(regularized(f, terms),", "acnm(f,"),
    Seeded("cubic-ar", "flat-regulariser", "H = H + weight * (r", "H = H + 0 * (r"),
    Seeded(
        "cubic-ar",
        "tangent-of-f",
        *("a * f(x)[0]", "a * f.plain(x)[0]"),
        *("return g, H\n\n", "return g, H\n\n    derivatives.plain = f\n"),
    ),
    Seeded("cubic-ar", "cold-start", "terms), x, L", "terms), x0, L"),
    Seeded("cubic-ar", "sigma-index", "4.0 ** (s - 2)", "4.0 ** (s - 1)"),
    Seeded("cubic-ar", "short-epoch", "sigma, N):", "sigma, N // 2):"),
    Seeded("cubic-ar", "short-epoch", "math.ceil(4 * (480", "math.floor(4 * (480"),
    Seeded("cubic-ar", "long-epoch", "sigma, N):", "sigma, N + 1):"),
    Seeded("cubic-ar", "epoch-count", "/ 2) + 1)", "/ 2) + 2)"),
    Seeded("cubic-ar", "epoch-count", "/ 2) + 1)", "/ 2))"),
]

_ADDED = "[*terms, (sigma - before, x)], sigma"
_RULE = "while 8 * math.sqrt"

# With the round, the epoch and the k of the first deviation. Where the subroutine is free, a wrong
# subproblem shows at its epoch's end.
# The right run of `ar` has N = 49, 25, 13, and that of `adaptive-ar` has N = 44.
FRAMEWORK_MISTAKES = [
    (
        Seeded("ar", "not-accumulated", _ADDED, "[*((0, c) for _, c in terms), (sigma, x)], sigma"),
        (None, 2, 25),
    ),
    (Seeded("ar", "wrong-centre", _ADDED, "[*terms, (sigma - before, 0 * x)], sigma"), (None, 1, 49)),
    (Seeded("ar", "short-epoch", "N = math.ceil(4 *", "N = math.ceil(2 *"), (None, 1, 25)),
    (Seeded("ar", "short-window", "self.window(steps, N)[0]", "x"), (None, 3, 13)),
    (
        Seeded(
            "ar",
            "slow-subroutine",
            "T = (M * y - g + pull) / (M + sigma)",
            "T = x - (g + sigma * x - pull) / 900",
        ),
        (None, 1, 49),
    ),
    (Seeded("adaptive-ar", "epoch-rule", _RULE, "while 4 * math.sqrt"), (None, 1, 23)),
    (Seeded("adaptive-ar", "epoch-rule", _RULE, "while 9 * math.sqrt"), (None, 1, 45)),
    (Seeded("adaptive-ar", "stopping-test", "** 1.5:", "** 1.5 and s > 1:"), (None, 1, 88)),
    (Seeded("adaptive-ar", "wrong-parameter", "2.0 ** (s - 1) * sigma_1", "2.0**s * sigma_1"), (None, 1, 1)),
    (Seeded("guess-and-check", "wrong-parameter", "4 * D", "2 * D"), (1, 1, 1)),
    (Seeded("guess-and-check", "long-probe", "L_0), 2)", "L_0), 3)"), (0, None, 3)),
    (Seeded("guess-and-check", "wrong-answer", "return min(points,", "return max(points,"), (1, 1, 266)),
    (
        Seeded("restart", "stopping-test", "self.gradient(x)))) > eps:", "self.gradient(x)))) > 20 * eps:"),
        (1, 5, 18),
    ),
    (
        Seeded("restart", "stopping-test", "self.gradient(x)))) > eps:", "self.gradient(x)))) > eps / 20:"),
        (3, 1, 1),
    ),
    (Seeded("adaptive-restart", "wrong-parameter", "sigma /= 4", "sigma /= 2"), (2, 1, 1)),
]
