"""`python -m wbanchan.dsp` compiles every kernel into the cache."""

from ..models import cluster_draws  # noqa: F401
from . import delay, doppler, filter, limiter, noise  # noqa: F401
