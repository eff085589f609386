"""`python -m accreg` is the `accreg` command."""

from accreg.cli import main

main()
