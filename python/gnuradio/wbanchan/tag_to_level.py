"""A channel's tags, made fit for a display."""

import numpy as np
import pmt

from ._block import Block


class tag_to_level(Block):
    """Puts out the number in the latest tag with one key, such as fritchman_state or path_loss_db."""

    def __init__(self, key: str = "fritchman_state") -> None:
        super().__init__(1, 1, output_type=np.float32)
        self._key, self._level = pmt.intern(key), 0.0

    def stream(self, inputs: list[np.ndarray], outputs: list[np.ndarray]) -> tuple[int, int]:
        first, done, out = self.nitems_read(0), 0, outputs[0]
        for tag in self.tags(0, len(out)):
            if pmt.eq(tag.key, self._key) and (pmt.is_real(tag.value) or pmt.is_integer(tag.value)):
                out[done : tag.offset - first] = self._level
                done, self._level = tag.offset - first, pmt.to_double(tag.value)
        out[done:] = self._level
        return len(out), len(out)
