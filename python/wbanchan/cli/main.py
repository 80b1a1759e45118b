"""The `wbanchan` command. Subcommands import the heavy libraries only when they run."""

import logging
import signal
import warnings
from typing import Any

import click

from .. import __version__
from . import apply, budget, ctl, demo, doctor, export, grc, listing, plot, serve, sweep, validate


class _OneLineErrors(click.Group):
    def invoke(self, context: click.Context) -> Any:
        try:
            return super().invoke(context)
        except ValueError as error:
            raise click.ClickException(" ".join(str(error).split())) from None
        except BrokenPipeError:
            raise
        except OSError as error:
            raise click.ClickException(
                f"{error.filename}: {error.strerror}" if error.filename else str(error)
            ) from None
        except ImportError as error:
            raise click.ClickException(f"{error}; `wbanchan doctor` says what is missing") from None


@click.group(cls=_OneLineErrors, context_settings={"help_option_names": ["-h", "--help"], "show_default": True})
@click.version_option(__version__)
def main() -> None:
    """Emulate radio channels, sample by sample."""
    logging.basicConfig(format="%(message)s")
    warnings.formatwarning = lambda message, *_, **__: f"Warning: {message}\n"
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that it cleans up as Ctrl-C does


for _module in (apply, budget, ctl, demo, doctor, export, grc, listing, plot, serve, sweep, validate):
    main.add_command(_module.command)
