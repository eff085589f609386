"""The proof checker: decides the claims of `accreg_spec`."""

from accreg_proofs.audit import audit_result

__all__ = ["audit_result"]
