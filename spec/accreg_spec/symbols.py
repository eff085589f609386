"""The symbols that the formulas share. A formula is evaluated by binding these names."""

from sympy import Symbol

k = Symbol("k", integer=True, positive=True)  # iteration within an epoch
s = Symbol("s", integer=True, positive=True)  # epoch
S = Symbol("S", integer=True)  # number of epochs; the printed formulas can make it negative
N = Symbol("N", integer=True, positive=True)  # length of an epoch

p = Symbol("p", integer=True, positive=True)  # order of the derivatives used
q = Symbol("q", positive=True)  # p + nu, the power of the regulariser
nu = Symbol("nu", nonnegative=True)  # Hoelder exponent of the p-th derivative

L = Symbol("L", positive=True)  # Hoelder constant of the p-th derivative
L_0 = Symbol("L_0", positive=True)  # first value of a line search
M = Symbol("M", positive=True)  # weight of a step's regularisation
theta = Symbol("theta", nonnegative=True)  # inexactness of a step, in the units of L
C_A = Symbol("C_A", positive=True)  # a subroutine's constant, in any of the three assumptions

eps = Symbol("eps", positive=True)  # gradient norm asked for
D = Symbol("D", positive=True)  # upper bound on, or guess of, dist
dist = Symbol("dist", nonnegative=True)  # distance from the first start to the minimisers
R = Symbol("R", nonnegative=True)  # distance from an epoch's start to its subproblem's minimiser
r = Symbol("r", nonnegative=True)  # length of a step

sigma = Symbol("sigma", positive=True)  # sigma_s, the accumulated weight of the regulariser
sigma_1 = Symbol("sigma_1", positive=True)  # its value in the first epoch

gap = Symbol("gap", nonnegative=True)  # a value minus the minimum
grad = Symbol("grad", nonnegative=True)  # norm of a gradient or subgradient
grad_0 = Symbol("grad_0", positive=True)  # that norm at the first start
