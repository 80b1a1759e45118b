"""Everything that relies on how GNU Radio works inside. tests/blocks/test_internals.py holds each point."""

import ctypes
import functools
import sys
import threading
from collections.abc import Callable
from typing import Any

import numpy as np
from gnuradio.gr.gateway import py_io_signature

from gnuradio import gr
from wbanchan.log import log

WORK_DONE = -1

_address_of = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.py_object, ctypes.c_char_p)(
    ("PyCapsule_GetPointer", ctypes.pythonapi)
)
_buffer_at: Any = (ctypes.c_char * 2**30).from_address
_COMPLEX64 = np.dtype(np.complex64)
_held_for_good: set["Gateway"] = set()
_this_thread = threading.local()


class Gateway(gr.basic_block):
    """A Python block that is quick to call, fails cleanly and stays alive. Subclasses write `stream`."""

    def __init__(self, inputs: int, outputs: int, optional_outputs: int = 0, output_type: type = np.complex64) -> None:
        out_sig = py_io_signature(outputs, outputs + optional_outputs, [output_type] * (outputs + optional_outputs))
        super().__init__(type(self).__name__, [np.complex64] * inputs, out_sig)
        self._output_type: np.dtype = np.dtype(output_type)
        self._output_ports = range(outputs + optional_outputs)
        self._one_each, self._consume = [1] * inputs, self.gateway.consume_each
        # Bound once: each call through the gateway's `__getattr__` would cost microseconds.
        self.nitems_read, self.add_item_tag = self.gateway.nitems_read, self.gateway.add_item_tag
        self.alias_pmt, self._tags_in_range = self.gateway.alias_pmt, self.gateway.get_tags_in_range
        self.set_tag_propagation_policy(gr.TPP_DONT)

    def stream(self, inputs: list[np.ndarray], outputs: list[np.ndarray]) -> tuple[int, int]:
        """All arrays have one length. Return how many samples were read and how many written."""
        raise NotImplementedError

    def tags(self, port: int, count: int) -> list[Any]:
        """The tags on the next `count` samples of an input, in order."""
        first = self.nitems_read(port)
        tags = self._tags_in_range(port, first, first + count)
        return sorted(tags, key=lambda tag: tag.offset) if tags else tags

    def ask_for_output_buffers(self, items: int) -> None:
        for port in self._output_ports:
            self.set_min_output_buffer(port, items)

    def ask_for_input_buffers(self, items: int) -> None:
        """They belong to the blocks upstream, but GNU Radio sizes them from our decimation, which has no other effect
        on a block with an output. A history would size them too, but loses as many samples at each `unlock`."""
        self.set_relative_rate(2 / items)

    def handle_forecast(self, wanted: int, ports: int) -> list[int]:
        return self._one_each

    def handle_general_work(self, room: int, waiting: list[int], inputs: list[Any], outputs: list[Any]) -> int:
        """In place of the gateway's own, which makes a new class for each buffer in each call."""
        if not hasattr(_this_thread, "gil_state"):
            # GNU Radio makes and frees a Python thread state, stack and all, around each call. This claim keeps one.
            _this_thread.gil_state = ctypes.pythonapi.PyGILState_Ensure()
        count = min([room, *waiting]) if outputs else min(waiting)
        try:
            read, written = self.stream(
                [np.frombuffer(_buffer_at(_address_of(port, None)), _COMPLEX64, count) for port in inputs],
                [np.frombuffer(_buffer_at(_address_of(port, None)), self._output_type, count) for port in outputs],
            )
        except Exception:  # left to the gateway, it would hang the flowgraph
            log.exception("%s failed, and ends the flowgraph", type(self).__name__)
            return WORK_DONE
        self._consume(read)
        return written if outputs else read

    def stop(self) -> bool:
        """The last call on the block's own thread."""
        # GNU Radio notes each buffer's size as its maximum, and at a restart any maximum cancels our minimum.
        for port in self._output_ports:
            if 0 < self.min_output_buffer(port) <= self.max_output_buffer(port):
                self.set_max_output_buffer(port, -1)
        if hasattr(_this_thread, "gil_state"):
            ctypes.pythonapi.PyGILState_Release(vars(_this_thread).pop("gil_state"))
        return True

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


class Locks:
    """`lock` and `unlock` call each block's `stop` and `start`, and nothing tells a block that it is only a pause. So
    the two methods are wrapped, from when the first block that needs to know is made."""

    def __init__(self) -> None:
        self._held, self._guard = 0, threading.Lock()
        self._waiting: list[Callable[[], None]] = []
        gr.hier_block2.lock = lambda graph: self._lock(graph._impl.lock)
        gr.hier_block2.unlock = lambda graph: self._unlock(graph._impl.unlock)
        unlock_top = gr.top_block.unlock
        gr.top_block.unlock = lambda graph: self._unlock(functools.partial(unlock_top, graph))

    def put_off(self, job: Callable[[], None]) -> bool:
        """If a flowgraph is locked, keep the job until it runs again, and return True."""
        with self._guard:
            self._waiting += [job] * bool(self._held)
            return bool(self._held)

    def _lock(self, lock: Callable[[], None]) -> None:
        with self._guard:
            self._held += 1
        lock()

    def _unlock(self, unlock: Callable[[], None]) -> None:
        try:
            unlock()  # returns once every block of the new flowgraph has started
        finally:
            with self._guard:
                self._held = max(self._held - 1, 0)
                jobs, self._waiting = ([], self._waiting) if self._held else (self._waiting, [])
            for job in jobs:
                job()


locks = functools.cache(Locks)
