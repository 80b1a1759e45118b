"""What the tests share."""

import contextlib
import site
import socket
import subprocess
import sys
import threading
import time
from pathlib import Path

import numpy as np
import pmt
import pytest
from scipy import stats

import wbanchan as wb
from gnuradio import blocks, gr
from wbanchan.doubts import collecting

ROOT = Path(__file__).resolve().parents[1]
DATA = Path(__file__).with_name("data")
WBANCHAN = [sys.executable, "-m", "wbanchan"]


def tones(samples, antenna=0, edge=0.4):
    """Seven, out to `edge` of the sample rate, and exact at any time between the samples too."""
    cycles = np.outer(samples, np.linspace(-edge, edge, 7))
    return np.exp(2j * np.pi * cycles + 1j * (antenna + 1) * np.arange(7) ** 2).sum(axis=1)


def noise(count, rows=1, seed=0):
    """Unit power, (rows, count)."""
    return np.random.default_rng(seed).normal(0, 0.5**0.5, (rows, 2 * count)).view(complex).astype(np.complex64)


def error_db(got, wanted):
    assert np.shape(got) == np.shape(wanted)
    return 10 * np.log10(np.mean(abs(got - wanted) ** 2) / np.mean(abs(wanted) ** 2) + 1e-30)


def gains(channel, count):
    return channel.process(np.ones(count + channel.delay_samples))[channel.delay_samples :].astype(complex)


def power_db(values):
    return 10 * np.log10(np.mean(abs(values) ** 2, dtype=float))


def assert_mean(draws, expected, expected_error=0.0):
    """Within five standard errors. The draws must be independent."""
    assert abs(np.mean(draws) - expected) <= 5 * np.hypot(stats.sem(draws), expected_error)


def tag(offset, key, value=True):
    made = gr.tag_t()
    made.offset, made.key, made.value = (
        offset,
        pmt.intern(key),
        value if isinstance(value, pmt.pmt_base) else pmt.to_pmt(value),
    )
    return made


def time_tag(offset, whole_s, fraction_s, key="rx_time"):
    return tag(offset, key, pmt.make_tuple(pmt.from_uint64(whole_s), pmt.from_double(fraction_s)))


def tags_of(sink, key=None):
    found = [(each.offset, str(each.key), pmt.to_python(each.value)) for each in sink.tags()]
    return sorted((row for row in found if key in (None, row[1])), key=lambda row: row[:2])


def samples_of(sink):
    return np.array(sink.data(), np.complex64)


def finish(graph, seconds=60):
    """Wait for a started flowgraph to end by itself."""
    waiter = threading.Thread(target=graph.wait, daemon=True)
    waiter.start()
    waiter.join(seconds)
    if waiter.is_alive():
        graph.stop()
        raise AssertionError("the flowgraph did not end")


def run_blocks(chain, x, outputs=1, tags=(), most_items=10**8, graph=None):
    """Each row of x, with the same tags, through blocks in a row. Returns the sinks."""
    graph, chain = graph or gr.top_block(), chain if isinstance(chain, list) else [chain]
    sinks = [blocks.vector_sink_c() for _ in range(outputs)]
    for port, row in enumerate(np.atleast_2d(x)):
        graph.connect(blocks.vector_source_c(row.tolist(), False, 1, list(tags)), (chain[0], port))
    for port, sink in enumerate(sinks):
        graph.connect(*((block, port) for block in chain), sink)
    graph.start(most_items)
    finish(graph)
    return sinks


@contextlib.contextmanager
def no_doubts():
    with collecting() as doubts:
        yield
    assert doubts == []


def doubt(pattern):
    return pytest.warns(wb.OutsideModelWarning, match=pattern)


def _can_bind(sock, port):
    try:
        sock.bind(("127.0.0.1", port))
    except OSError:
        return False
    return True


def _own_ports():
    """Yield TCP ports that are unused now, and that no other test process will be given.

    A test often binds its port much later, or in another process, so a probe alone is not enough. A process claims a
    hundred ports at a time by holding the UDP port of the first, which the system frees however the process ends. All
    lie below the range from which the system picks ports by itself.
    """
    with contextlib.ExitStack() as claims:
        for first in range(20_000, 32_000, 100):
            claim = claims.enter_context(socket.socket(type=socket.SOCK_DGRAM))
            if not _can_bind(claim, first):
                continue
            for port in range(first, first + 100):
                with socket.socket() as probe:
                    is_unused = _can_bind(probe, port)
                if is_unused:
                    yield port
    raise RuntimeError("the tests have used up their ports")


_ports = _own_ports()


def free_address():
    """Return a loopback address that no other test has, in this process or in another."""
    return f"tcp://127.0.0.1:{next(_ports)}"


class Greeter(gr.basic_block):
    """Holds a stream back and sends single zeros, until `is_heard()` says that one has reached the far end.

    A publisher drops what it sends before a subscription arrives, and cannot know when that is. `greetings` counts the
    zeros. The stream then passes with its tags.
    """

    def __init__(self, is_heard):
        super().__init__("greeter", [np.complex64], [np.complex64])
        self.set_tag_propagation_policy(gr.TPP_DONT)
        self._is_heard = is_heard
        self.greetings = 0

    def general_work(self, inputs, outputs):
        if not self._is_heard():
            time.sleep(0.01)  # so that the greetings do not fill a queue
            outputs[0][0] = 0
            self.greetings += 1
            return 1
        count = min(len(inputs[0]), len(outputs[0]))
        outputs[0][:count] = inputs[0][:count]
        for each in self.get_tags_in_window(0, 0, count):
            self.add_item_tag(0, each.offset + self.greetings, each.key, each.value, each.srcid)
        self.consume_each(count)
        return count


def wait_until(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.01)


def run(*command, ok=True, **options):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, timeout=350, **options)
    assert not ok or done.returncode == 0, done.stdout + done.stderr
    return done


def python_with_only_the_dependencies(folder):
    """A path in a .pth file does not bring along the .pth files in it, so the checkout stays out of sight."""
    run(sys.executable, "-m", "venv", "--without-pip", folder)
    (packages,) = folder.glob("lib/python*/site-packages")
    (packages / "dependencies.pth").write_text("\n".join(site.getsitepackages()))
    assert run(folder / "bin/python", "-c", "import wbanchan", ok=False, cwd="/").returncode
    return folder / "bin/python", packages
