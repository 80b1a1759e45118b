"""`python -m wbanchan` is the `wbanchan` command."""

from .cli.main import main

main(prog_name="wbanchan")
