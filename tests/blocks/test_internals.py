"""What `_internals.py` relies on in GNU Radio. If one of these fails, GNU Radio has changed, and that file must."""

import inspect
import re
import threading
import time

import numpy as np
import pytest

from gnuradio import blocks, gr
from gnuradio.wbanchan import _internals
from helpers import ROOT, finish, run_blocks, wait_until


class Spy(_internals.Gateway):
    def __init__(self):
        super().__init__(1, 1)
        self.seen, self.calls = [], []

    def stream(self, inputs, outputs):
        self.seen.append(
            (len(inputs[0]), threading.current_thread(), vars(_internals._this_thread).setdefault("n", len(self.seen)))
        )
        outputs[0][:] = 2 * inputs[0]
        return len(inputs[0]), len(inputs[0])

    def start(self):
        self.calls.append("start")
        return True

    def stop(self):
        self.calls.append("stop")
        return super().stop()


@pytest.mark.parametrize(("name", "count"), [("handle_general_work", 4), ("handle_forecast", 2)])
def test_the_gateway_still_has_the_methods_that_we_replace(name, count):
    assert len(inspect.signature(getattr(gr.basic_block, name)).parameters) == 1 + count


def test_buffers_come_as_capsules_and_the_thread_state_lasts():
    spy = Spy()
    (sink,) = run_blocks(spy, np.arange(20_000) * 1j)
    assert list(sink.data()) == list(2j * np.arange(20_000)), "the gateway no longer passes addresses in capsules"
    assert {first for *_, first in spy.seen} == {0}, "a claim no longer keeps the Python thread state"


def test_connect_asks_from_a_frame_of_the_top_block():
    graph, spy = gr.top_block(), Spy()
    graph.connect(blocks.null_source(8), spy)
    assert spy in vars(graph).get("_wbanchan_blocks", ()), "blocks would now be held for good"


def test_decimation_sizes_the_input_buffer_and_a_minimum_survives_a_restart():
    class SlowSpy(Spy):
        def stream(self, inputs, outputs):
            time.sleep(0.01)  # so that its input fills, and its output empties
            return super().stream(inputs, outputs)

    graph, spy, head = gr.top_block(), SlowSpy(), blocks.head(8, 10**6)
    spy.ask_for_input_buffers(65536), spy.ask_for_output_buffers(65536)
    graph.connect(blocks.null_source(8), head, spy, blocks.null_sink(8))
    for _ in range(2):
        graph.run()
        counts = [count for count, *_ in spy.seen]
        assert max(counts) >= 65536 // 2 and sum(counts) == 10**6  # a call gets at most half a buffer
        head.reset(), spy.seen.clear()


def test_unlock_returns_after_each_block_has_stopped_and_started():
    graph, spy, after = gr.top_block(), Spy(), []
    graph.connect(blocks.null_source(8), spy, blocks.null_sink(8))
    locks = _internals.locks
    graph.start()
    wait_until(lambda: spy.seen)
    assert not locks.put_off(spy, lambda: None)
    graph.lock()
    assert locks.put_off(spy, lambda: after.extend(spy.calls)), "`lock` no longer goes through hier_block2"
    graph.unlock()
    graph.stop()
    finish(graph)
    assert after == ["start", "stop", "start"]


def test_no_other_file_relies_on_internals():
    marks = re.compile(r"ctypes\.pythonapi|gr\.gateway|\._impl\b|\.gateway\b|gnuradio\.grc|set_history")
    assert [path.name for path in ROOT.glob("python/**/*.py") if marks.search(path.read_text())] == ["_internals.py"]
