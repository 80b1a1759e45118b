"""`python -m wbanchan.dsp` compiles every kernel into the cache."""

from . import delay, doppler, filter, limiter, noise  # noqa: F401
