"""How the cost grows, how long the slowest calls take, what threads give, and whether the hot loops vectorise."""

import hashlib
import re
import threading
import time

import numba
import numpy as np

import wbanchan as wb
from timing import LTE, buffers, header, in_turns, process_timer, resident_mb, row
from wbanchan.dsp import convolve, noise


def eva(antennas=1, **changes):
    return wb.TdlChannel(**{**LTE, "num_tx": antennas, "num_rx": antennas, **changes})


def spread(paths, span_s):
    return eva(profile=wb.TdlProfile(np.linspace(1e-8, span_s, paths), [0] * paths))


def growth():
    def costs(name, values, make):
        header(name, *(f"{value:g}" for value in values))
        row("ns a sample", *(1e9 / rate for rate in in_turns(*(process_timer(*make(value)) for value in values))))

    chunks = (64, 256, 1024, 4096, 16384, 65536)
    costs("Chunk, 1x1", chunks, lambda chunk: (eva(), chunk))
    costs("Chunk, 4x4", chunks, lambda chunk: (eva(4), chunk))
    costs("Paths over 2.5 us", (2, 8, 32, 128, 1024), lambda paths: (spread(paths, 2.5e-6),))
    costs("Span of 9 paths, us", (0.1, 1, 10, 100, 1000, 10000), lambda span: (spread(9, span * 1e-6),))
    costs("Doppler, Hz", (0, 70, 300, 1e3, 1e4, 1e5, 1e6, 3.072e6), lambda hz: (eva(doppler_hz=hz),))
    costs("Antennas a side", (1, 2, 4, 8, 16), lambda antennas: (eva(antennas),))


def stream_length():
    header("Samples so far", "ns a sample", "Resident MB")
    chain = wb.Chain([eva(), wb.Awgn(seed=1)])
    x, out = buffers(chain, 65536)
    for goal in (10**7, 10**8, 10**9):
        while chain.sample_index < goal:
            chain.process(x, out=out)
        row(f"{goal:.0e}", 1e9 / in_turns(process_timer(chain))[0], resident_mb())
    chain.seek(10**12)
    row("1e+12, by `seek`", 1e9 / in_turns(process_timer(chain))[0], resident_mb())


def slowest_calls():
    header("Time a call, us (4096 samples)", "Median", "99.9th percentile", "Longest")
    for name, channel in {
        "EVA 1x1": eva(),
        "EVA 4x4": eva(4),
        "`4a-cm1`": wb.UwbChannel(sample_rate=499.2e6, seed=1),
        "`4a-cm8`": wb.UwbChannel(sample_rate=499.2e6, model="4a-cm8", seed=1),
        "`nicta`, 1 MS/s": wb.BodyFading(sample_rate=1e6, seed=1),
        "Fritchman, 1 MS/s": wb.FritchmanChannel(sample_rate=1e6, seed=1),
        "`s4-2g4`, 1 MS/s": wb.scenario("s4-2g4", sample_rate=1e6, distance_m=0.3, seed=1),
    }.items():
        (x, out), spent_s = buffers(channel, 4096), np.empty(20_000)
        for call in range(len(spent_s)):
            start = time.thread_time()
            channel.process(x, out=out)
            spent_s[call] = time.thread_time() - start
        row(name, *(1e6 * np.quantile(spent_s, [0.5, 0.999, 1])).tolist())


class Hasher:
    """Work that is known to release the GIL, in the shape of a channel."""

    num_tx = num_rx = 1

    def process(self, x, out):
        hashlib.sha256(x)


def threads():
    """By the wall clock, as the point is to use more CPU at once."""

    def rate(channels, calls):
        def work(channel):
            x, out = buffers(channel, 65536)
            for _ in range(calls):
                channel.process(x, out=out)

        workers, start = [threading.Thread(target=work, args=(each,)) for each in channels], time.perf_counter()
        for worker in workers:
            worker.start()
        for worker in workers:
            worker.join()
        return len(channels) * calls / (time.perf_counter() - start)

    def gain(one, two, calls):
        return float(np.divide(*in_turns(lambda: rate(two, calls), lambda: rate(one, calls))))

    header("Two threads", "Times one thread")
    row("the machine's limit: SHA-256 twice", gain([Hasher()], [Hasher(), Hasher()], 400))
    row("two EVA 1x1 channels", gain([eva()], [eva(), eva()], 400))
    row("two EVA 4x4 channels", gain([eva(4)], [eva(4), eva(4)], 80))
    row("one EVA 8x8 channel, `threads=2`", gain([eva(8)], [eva(8, threads=2)], 30))
    row("one EVA 16x16 channel, `threads=2`", gain([eva(16)], [eva(16, threads=2)], 10))


def vectorisation():
    """A cached kernel cannot be inspected, so each is compiled again."""
    header("Kernel", "Operations on vectors", "On single numbers")
    for kernel in (convolve.convolve_by_fft, convolve.convolve_directly, noise.add_noise, noise.shaped_noise):
        again = numba.njit(kernel.signatures[0], fastmath=kernel.targetoptions["fastmath"], error_model="numpy")(
            kernel.py_func
        )
        operations = re.findall(r"= f(?:mul|add|sub) [a-z ]*(<\d+ x )?float", again.inspect_llvm(again.signatures[0]))
        row(f"`{kernel.__name__}`", sum(map(bool, operations)), operations.count(""))


if __name__ == "__main__":
    growth()
    stream_length()
    slowest_calls()
    threads()
    vectorisation()
