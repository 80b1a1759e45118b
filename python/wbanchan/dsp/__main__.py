"""`python -m wbanchan.dsp` compiles every kernel into the cache."""

from . import clusters, delay, doppler, filter, limiter, noise  # noqa: F401
