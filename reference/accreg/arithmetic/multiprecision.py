"""Arbitrary precision: mpmath's scalars, and FLINT's kernels with their error bounds dropped."""

from flint import arb_mat

from accreg.arithmetic.base import Design
from accreg.arithmetic.data import Data
from accreg.arithmetic.flint_design import FlintDesign
from accreg.arithmetic.flint_linear import FlintArithmetic
from accreg.arithmetic.real import mpf
from accreg.arithmetic.rounding import Rounding
from accreg.arithmetic.scalars import Ball, parts


class Multiprecision(Rounding, FlintArithmetic[mpf]):
    def keep(self, result: arb_mat) -> arb_mat:
        return result.mid()

    def scalar(self, result: Ball) -> mpf:
        return self.context.make_mpf(parts(result))

    def linear_solve(self, matrix: arb_mat, right: arb_mat) -> arb_mat:
        return matrix.solve(right, algorithm="approx")

    def design(self, data: Data) -> Design[mpf]:
        return FlintDesign(self, data)
