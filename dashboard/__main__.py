"""`python -m dashboard` is the `fiabo` command."""

from dashboard.cli import main

main()
