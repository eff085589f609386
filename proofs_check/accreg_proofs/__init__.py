"""The proof checker: decides the claims of `accreg_spec`."""
