"""Everything that relies on how GNU Radio works inside. tests/blocks/test_internals.py holds each point."""

import ctypes
import functools
import sys
import threading
import types
import weakref
from collections.abc import Callable
from dataclasses import dataclass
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


# Telling a pause from a stop
#
# `lock` and `unlock` call each block's `stop` and `start`, and nothing tells a block that this is only a pause. Nor can
# a block ask which flowgraph it is in. So importing this file wraps four methods of GNU Radio's flowgraph classes:
# `connect` and `msg_connect` note what lies inside what, and `lock` and `unlock` note which flowgraphs are locked.


@dataclass(eq=False)
class Member:
    """The place of a block, a hier block or a top block in its flowgraph.

    It is an object of its own because users may drop a hier block's Python object while its flowgraph runs on.
    """

    parent: "Member | None" = None
    top_block: "weakref.ref[gr.top_block] | None" = None  # set only in the member that stands for a top block

    @staticmethod
    def of(block: "Gateway | gr.hier_block2") -> "Member":
        """Return the block's member, which is made when it is first asked for."""
        top_block = weakref.ref(block) if isinstance(block, gr.top_block) else None
        return block.__dict__.setdefault("_wbanchan_member", Member(top_block=top_block))

    def outermost(self) -> "Member":
        """Return the top block's member, or the outermost one that we saw being connected."""
        member = self
        while member.parent is not None:
            member = member.parent
        return member

    def may_share_flowgraph_with(self, other: "Member") -> bool:
        """Return False only if the two are known to lie in different top blocks.

        A hier block that was connected before the import has an unknown top block. A pause taken for a stop loses
        samples, while a stop taken for a pause only frees a port later, so the doubt counts as True.
        """
        mine, theirs = self.outermost(), other.outermost()
        return mine is theirs or mine.top_block is None or theirs.top_block is None


@dataclass(eq=False)
class WaitingJob:
    """A job to run once `flowgraph` is unlocked."""

    flowgraph: Member
    run: Callable[[], None]


class Locks:
    """Knows which flowgraphs are locked, and keeps the jobs that wait for them. Any thread may call it."""

    def __init__(self) -> None:
        self._guard = threading.Lock()
        self._held: list[Member] = []  # a flowgraph is here once for each `lock` that it has not undone
        self._waiting: list[WaitingJob] = []

    def put_off(self, block: Gateway, job: Callable[[], None]) -> bool:
        """If the block's flowgraph is locked, keep the job until it is unlocked, and return True."""
        flowgraph = Member.of(block).outermost()
        with self._guard:
            if not self._is_locked(flowgraph):
                return False
            self._waiting.append(WaitingJob(flowgraph, job))
            return True

    def note_lock(self, flowgraph: Member) -> None:
        """Count one more lock on the flowgraph."""
        with self._guard:
            self._held.append(flowgraph)

    def note_unlock(self, flowgraph: Member) -> None:
        """Count one lock less on the flowgraph, and run the jobs that have no more to wait for."""
        with self._guard:
            candidates = [held for held in self._held if held.may_share_flowgraph_with(flowgraph)]
            if flowgraph in candidates:
                self._held.remove(flowgraph)
            elif candidates:  # it was locked through a hier block whose top block is unknown
                self._held.remove(candidates[0])
            due = [job for job in self._waiting if not self._is_locked(job.flowgraph)]
            self._waiting = [job for job in self._waiting if job not in due]
        for job in due:
            job.run()

    def _is_locked(self, flowgraph: Member) -> bool:
        return any(held.may_share_flowgraph_with(flowgraph) for held in self._held)


locks = Locks()
_stock_top_block_unlock = gr.top_block.unlock


def _lock(graph: gr.hier_block2) -> None:
    """Pause the flowgraph, so that its connections can be changed."""
    locks.note_lock(Member.of(graph).outermost())  # first, because the blocks' threads call `stop` at once
    graph._impl.lock()


def _unlock(graph: gr.hier_block2) -> None:
    """Release the lock. If it was the last, return once every block of the flowgraph has started again."""
    flowgraph = Member.of(graph).outermost()
    top_block = flowgraph.top_block() if flowgraph.top_block else None
    try:
        if top_block is None:
            graph._impl.unlock()
        else:
            # A hier block's own `unlock` keeps the GIL while it waits for the blocks, so any Python block hangs it.
            _stock_top_block_unlock(top_block)
    finally:
        locks.note_unlock(flowgraph)


def _noting_members(connect: Callable[..., None]) -> Callable[..., None]:
    """Wrap `connect` or `msg_connect`, so that it notes which of our blocks and which hier blocks lie in a graph."""

    @functools.wraps(connect)
    def connect_and_note(graph: gr.hier_block2, *endpoints: object, **named_endpoints: object) -> None:
        connect(graph, *endpoints, **named_endpoints)
        for endpoint in (*endpoints, *named_endpoints.values()):
            block = endpoint[0] if isinstance(endpoint, tuple | list) else endpoint  # a block, or (block, port)
            if block is not graph and isinstance(block, Gateway | gr.hier_block2):
                Member.of(block).parent = Member.of(graph)

    return connect_and_note


class _MethodOfEveryGraph:
    """A method that also reaches the graphs that were made before it was put on their class.

    From 3.10.6, each graph copies its C++ methods into its own `__dict__` when it is made, where they hide a plain
    method of the class. Python prefers a descriptor that has `__set__` to the `__dict__`.
    """

    def __init__(self, name: str, method: Callable[[gr.hier_block2], None]) -> None:
        self._name, self._method = name, method

    def __get__(self, graph: "gr.hier_block2 | None", owner: type | None = None) -> object:
        if graph is None:
            return self._method
        if self._name in vars(graph):
            own = vars(graph)[self._name]
            if own != getattr(vars(graph).get("_impl"), self._name, None):
                return own  # not GNU Radio's copy but the user's own attribute, such as a mutex named `lock`
        return types.MethodType(self._method, graph)

    def __set__(self, graph: gr.hier_block2, value: object) -> None:
        vars(graph)[self._name] = value

    def __delete__(self, graph: gr.hier_block2) -> None:
        del vars(graph)[self._name]


gr.hier_block2.connect = _noting_members(gr.hier_block2.connect)
gr.hier_block2.msg_connect = _noting_members(gr.hier_block2.msg_connect)
gr.hier_block2.lock = _MethodOfEveryGraph("lock", _lock)
gr.hier_block2.unlock = _MethodOfEveryGraph("unlock", _unlock)
gr.top_block.unlock = _unlock
