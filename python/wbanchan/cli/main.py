"""The `wbanchan` command. Subcommands import the heavy libraries only when they run."""

import logging
import signal
import warnings
from typing import Any

import click

from .. import __version__
from ..log import printable
from . import apply, budget, ctl, demo, doctor, export, grc, listing, loop, plot, ranging, serve, sweep, validate
from .options import on_stop_signals

_LONGEST_ERROR = 3000  # characters


def _failure(cause: Any) -> click.ClickException:
    text = printable(" ".join(str(cause).split()))
    return click.ClickException(text[:_LONGEST_ERROR] + "..." * (len(text) > _LONGEST_ERROR))


class _OneLineErrors(click.Group):
    def invoke(self, context: click.Context) -> Any:
        try:
            return super().invoke(context)
        except ValueError as error:
            raise _failure(error) from None
        except MemoryError:
            raise _failure("this needs more memory than there is; use a smaller file or fewer antennas") from None
        except BrokenPipeError:
            raise
        except OSError as error:
            raise _failure(f"{error.filename}: {error.strerror}" if error.filename else error) from None
        except ImportError as error:
            raise _failure(f"{error}; `wbanchan doctor` says what is missing") from None


@click.group(cls=_OneLineErrors, context_settings={"help_option_names": ["-h", "--help"], "show_default": True})
@click.version_option(__version__)
def main() -> None:
    """Emulate radio channels, sample by sample."""
    logging.basicConfig(format="%(message)s")
    warnings.formatwarning = lambda message, *_, **__: f"Warning: {message}\n"
    on_stop_signals(signal.default_int_handler)  # so that each cleans up as Ctrl-C does


for _module in (apply, budget, ctl, demo, doctor, export, grc, listing, loop, plot, ranging, serve, sweep, validate):
    main.add_command(_module.command)
