"""How many samples to take at a time, so that a stop or a command is answered soon whatever the channel costs."""

import time

_FIRST, _GOAL_S = 16, 0.05


class Pace:
    """`most` grows while calls are quick. Chunking does not change a channel's output, so neither does this."""

    def __init__(self, limit: int) -> None:
        self._limit, self._began = limit, 0.0
        self.restart()

    def restart(self) -> None:
        """The channel was changed, and may now cost far more."""
        self.most = _FIRST

    def begin(self, available: int) -> int:
        self._began = time.perf_counter()
        return min(available, self.most)

    def end(self, count: int) -> None:
        spent_s = time.perf_counter() - self._began
        if spent_s > _GOAL_S or count >= self.most:
            self.most = int(min(count * _GOAL_S / max(spent_s, 1e-9), 16 * count, self._limit)) or 1
