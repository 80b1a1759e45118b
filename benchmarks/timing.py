"""Rates by CPU time. The machine may be noisy, so each is the best of several repeats."""

import time
from pathlib import Path

import numpy as np

REPEATS = 8
CHUNK = 16384


def best_rate(call, samples_per_call, seconds=0.06):
    """Samples a CPU second."""
    call()
    rates = []
    for _ in range(REPEATS):
        calls, start = 0, time.thread_time()
        while (spent := time.thread_time() - start) < seconds:
            for _ in range(8):
                call()
            calls += 8
        rates.append(calls * samples_per_call / spent)
    return max(rates)


def buffers(channel, chunk):
    x = np.random.default_rng(0).standard_normal((channel.num_tx or 1, 2 * chunk), np.float32).view(np.complex64)
    out = np.empty((channel.num_rx or 1, chunk), np.complex64)
    return x, out


def process_rate(channel, chunk=CHUNK, seconds=0.06):
    x, out = buffers(channel, chunk)
    return best_rate(lambda: channel.process(x, out=out), chunk, seconds)


def _thread_seconds(name):
    for task in Path("/proc/self/task").iterdir():
        if (task / "comm").read_text().startswith(name[:15]):
            return int((task / "schedstat").read_text().split()[0]) / 1e9
    raise LookupError(f"no thread is called {name}")


def flowgraph_rates(block, thread_name, antennas=1):
    """Between null sources and sinks, with no buffer tuning: by the block's own thread, and by the whole process."""
    from gnuradio import blocks, gr

    graph, sinks = gr.top_block(), [blocks.null_sink(8) for _ in range(antennas)]
    for port, sink in enumerate(sinks):
        graph.connect(blocks.null_source(8), (block, port))
        graph.connect((block, port), sink)
    graph.start()
    marks = []
    for _ in range(REPEATS + 1):
        time.sleep(0.25)
        marks.append((sinks[0].nitems_read(0), _thread_seconds(thread_name), time.process_time()))
    graph.stop()
    graph.wait()
    samples, own_s, all_s = np.diff(marks, axis=0).T
    return (samples / own_s).max(), (samples / all_s).max()


def resident_mb():
    return int(Path("/proc/self/statm").read_text().split()[1]) * 4096 / 1e6


def row(*cells):
    print(
        "| "
        + " | ".join(
            f"{cell:.3g}"
            if isinstance(cell, float) and cell < 1000
            else f"{cell:.0f}"
            if isinstance(cell, float)
            else str(cell)
            for cell in cells
        )
        + " |",
        flush=True,
    )


def header(*cells):
    print()
    row(*cells)
    row(*["---"] * len(cells))
