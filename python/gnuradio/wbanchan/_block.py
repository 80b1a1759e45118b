"""What all our blocks need of GNU Radio's Python gateway: to be fast, to fail cleanly, and to stay alive."""

import ctypes
import logging
import sys
import threading
from typing import Any

import numpy as np
from gnuradio.gr.gateway import py_io_signature

from gnuradio import gr

log = logging.getLogger("wbanchan")

WORK_DONE = -1

_address_of = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.py_object, ctypes.c_char_p)(
    ("PyCapsule_GetPointer", ctypes.pythonapi)
)
_ANY_BUFFER: Any = ctypes.c_char * 2**30
_held_for_good: set["Block"] = set()
_this_thread = threading.local()


class Block(gr.basic_block):
    """Subclasses write `stream`. Inputs are complex64."""

    def __init__(
        self,
        inputs: int,
        outputs: int,
        optional_outputs: int = 0,
        buffer_items: int = 65536,
        output_type: type = np.complex64,
    ) -> None:
        out_sig = py_io_signature(outputs, outputs + optional_outputs, [output_type] * (outputs + optional_outputs))
        super().__init__(type(self).__name__, [np.complex64] * inputs, out_sig)
        self._output_type = output_type
        self.set_tag_propagation_policy(gr.TPP_DONT)
        # A call costs as much as filtering thousands of samples, so calls must be long. Our input buffer belongs to the
        # block upstream, but GNU Radio sizes it from our history: we claim one, and never read it.
        self._unread = buffer_items if inputs else 0
        self.set_history(self._unread + 1)
        self._output_ports = range(outputs + optional_outputs)
        for port in self._output_ports:
            self.set_min_output_buffer(port, 2 * buffer_items)

    def stream(self, inputs: list[np.ndarray], outputs: list[np.ndarray]) -> tuple[int, int]:
        """All arrays have one length. Return how many samples were read and how many written."""
        raise NotImplementedError

    def handle_forecast(self, wanted: int, ports: int) -> list[int]:
        return [self._unread + 1] * ports

    def handle_general_work(self, room: int, waiting: list[int], inputs: list[Any], outputs: list[Any]) -> int:
        """In place of the gateway's own, which makes a new class for each buffer in each call."""
        if not hasattr(_this_thread, "gil_state"):
            # GNU Radio makes and frees a Python thread state, stack and all, around each call. This claim keeps one.
            _this_thread.gil_state = ctypes.pythonapi.PyGILState_Ensure()
        count = min([*(items - self._unread for items in waiting), *([room] if outputs else [])])
        try:
            read, written = self.stream(
                [_samples(port, self._unread, count) for port in inputs],
                [_samples(port, 0, count, self._output_type) for port in outputs],
            )
        except Exception:  # left to the gateway, it would hang the flowgraph
            log.exception("%s failed, and ends the flowgraph", type(self).__name__)
            return WORK_DONE
        self.gateway.consume_each(read)
        return written if outputs else read

    def stop(self) -> bool:
        """The last call on the block's own thread."""
        # GNU Radio notes each buffer's size as its maximum, and at a restart any maximum cancels our minimum.
        for port in self._output_ports:
            if self.max_output_buffer(port) >= self.min_output_buffer(port):
                self.set_max_output_buffer(port, -1)
        if hasattr(_this_thread, "gil_state"):
            ctypes.pythonapi.PyGILState_Release(vars(_this_thread).pop("gil_state"))
        return True

    def tags(self, port: int, count: int) -> list[Any]:
        """The tags on the next `count` samples of an input, in order."""
        first = self.gateway.nitems_read(port)
        return sorted(self.gateway.get_tags_in_range(port, first, first + count), key=lambda tag: tag.offset)

    def to_basic_block(self) -> Any:
        """`connect` calls this. The flowgraph holds no reference to a Python block, and crashes if it is collected, so
        we attach ourselves to the top block that is connecting us, and go when it goes."""
        caller = sys._getframe(1)
        while caller.f_back and "self" not in caller.f_code.co_varnames:
            caller = caller.f_back
        in_gnu_radio = caller.f_globals.get("__name__", "").startswith("gnuradio.gr.")
        if in_gnu_radio and isinstance(graph := caller.f_locals.get("self"), gr.top_block):
            vars(graph).setdefault("_wbanchan_blocks", set()).add(self)
        else:
            _held_for_good.add(self)
        return super().to_basic_block()


def _samples(port: Any, skip: int, count: int, dtype: type = np.complex64) -> np.ndarray:
    return np.frombuffer(_ANY_BUFFER.from_address(_address_of(port, None)), dtype, count, 8 * skip)
