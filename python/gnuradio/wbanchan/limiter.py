"""Fading peaks, kept inside the converter's range."""

import numpy as np

from wbanchan.dsp.limiter import limit
from wbanchan.log import log
from wbanchan.settings import ANTENNAS, POSITIVE

from ._block import Block


class limiter(Block):
    """Shrinks each sample whose I or Q is beyond the ceiling, keeping its phase. `clipped` counts them."""

    def __init__(self, ceiling: float = 1.0, num_antennas: int = 1) -> None:
        antennas = ANTENNAS("num_antennas", num_antennas)
        super().__init__(antennas, antennas)
        self._ceiling, self.clipped = POSITIVE("ceiling", ceiling), 0

    def stream(self, inputs: list[np.ndarray], outputs: list[np.ndarray]) -> tuple[int, int]:
        for port, (x, out) in enumerate(zip(inputs, outputs)):
            out[:] = x
            self.clipped += limit(out, self._ceiling, True)
            for tag in self.tags(port, len(x)):
                self.add_item_tag(port, tag)
        return len(inputs[0]), len(inputs[0])

    def stop(self) -> bool:
        if self.clipped:
            log.warning("limiter clipped %d samples; lower the level before it", self.clipped)
        return super().stop()
