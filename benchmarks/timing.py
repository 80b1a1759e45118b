"""Rates by CPU time. The machine may be noisy, so the sides of a ratio take turns, and each gives its median."""

import contextlib
import time
from pathlib import Path

import numpy as np

import wbanchan as wb

CHUNK = 16384
LTE = {"sample_rate": 30.72e6, "profile": "eva", "doppler_hz": 70, "seed": 1}
UWB = {"sample_rate": 499.2e6, "model": "4a-cm1", "block_len": 65536, "seed": 1}
BODY = {"sample_rate": 1e6, "seed": 1}


def eva(antennas=1, **changes):
    return wb.TdlChannel(**{**LTE, "num_tx": antennas, "num_rx": antennas, **changes})


def spread(paths, span_s):
    return eva(profile=wb.TdlProfile(np.linspace(1e-8, span_s, paths), [0] * paths))


def in_turns(*timers, turns=15):
    """Each timer returns a rate."""
    return np.median([[timer() for timer in timers] for _ in range(turns)], axis=0).tolist()


def call_timer(call, samples_per_call, seconds=0.05):
    def timer():
        call()
        calls, start = 0, time.thread_time()
        while (spent := time.thread_time() - start) < seconds:
            for _ in range(8):
                call()
            calls += 8
        return calls * samples_per_call / spent

    return timer


def buffers(channel, chunk):
    x = np.random.default_rng(0).standard_normal((channel.num_tx or 1, 2 * chunk), np.float32).view(np.complex64)
    return x, np.empty((channel.num_rx or 1, chunk), np.complex64)


def process_timer(channel, chunk=CHUNK):
    x, out = buffers(channel, chunk)
    return call_timer(lambda: channel.process(x, out=out), chunk)


def _thread_seconds(name):
    for task in Path("/proc/self/task").iterdir():
        with contextlib.suppress(FileNotFoundError, ProcessLookupError):  # a thread that has just ended
            if (task / "comm").read_text().startswith(name[:15]):
                return int((task / "schedstat").read_text().split()[0]) / 1e9
    raise LookupError(f"no thread is called {name}")


def flowgraph_timer(block, thread_name=None, antennas=1, zeros=False):
    """From a constant (fading zeros would be free) to null sinks: by the named thread's time, or by the process's."""
    from gnuradio import analog, blocks, gr

    graph, sinks = gr.top_block(), [blocks.null_sink(8) for _ in range(antennas)]
    for port, sink in enumerate(sinks):
        graph.connect(
            blocks.null_source(8) if zeros else analog.sig_source_c(1, analog.GR_CONST_WAVE, 0, 1), (block, port)
        )
        graph.connect((block, port), sink)

    def mark(after_s):
        time.sleep(after_s)
        return np.array([sinks[0].nitems_read(0), _thread_seconds(thread_name) if thread_name else time.process_time()])

    def timer():
        graph.start()
        start = mark(0.1)
        samples, seconds = mark(0.4) - start
        graph.stop()
        graph.wait()
        return samples / seconds

    return timer


def resident_mb(process="self"):
    return int(Path(f"/proc/{process}/statm").read_text().split()[1]) * 4096 / 1e6


def _text(cell):
    return format(cell, ".3g" if cell < 999 else ".0f") if isinstance(cell, float) else str(cell)


def row(*cells):
    print(f"| {' | '.join(map(_text, cells))} |", flush=True)


def header(*cells):
    print()
    row(*cells)
    row(*["---"] * len(cells))
