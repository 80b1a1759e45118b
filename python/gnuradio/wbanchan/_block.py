"""The base of all our blocks."""

from typing import Any

from wbanchan.log import log

from ._internals import Gateway, locks

_DEFAULT_CALL, _LONGEST_CALL, _CALL_S = 4096, 2**16, 1e-3  # GNU Radio's own buffers give calls of the first length


class Block(Gateway):
    def make_room_for_calls(self, sample_rate: float | None, items: int | None = None) -> None:
        """By default for 1 ms: long calls are quick, and at a low rate large buffers would hide a live change."""
        if (items := items or min(int(_CALL_S * (sample_rate or 0)), _LONGEST_CALL)) > _DEFAULT_CALL:
            self.ask_for_input_buffers(2 * items)
            self.ask_for_output_buffers(2 * items)

    def cannot_change(self, label: str, value: Any) -> None:
        """For GRC, when a variable moves that is bound to a field that is not live."""
        log.warning(
            "%s: %s cannot change while the flowgraph runs; restart it to use %r",
            type(self).__name__,
            label.capitalize(),
            value,
        )


class LastingBlock(Block):
    """A block whose state lasts through `lock` and `unlock`. Subclasses write `finish`, for a real stop."""

    def __init__(self, *ports: Any, **more: Any) -> None:
        super().__init__(*ports, **more)
        self._running = False

    def finish(self) -> None:
        raise NotImplementedError

    def start(self) -> bool:
        self._running = True
        return True

    def stop(self) -> bool:
        self._running = False
        if not locks.put_off(self, self._finish_if_left_out):
            self.finish()
        return super().stop()

    def _finish_if_left_out(self) -> None:
        if not self._running:
            self.finish()
