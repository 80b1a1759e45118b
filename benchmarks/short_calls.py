"""Short calls, silence, bursts, stalls and threads: each target as a ratio within this run."""

import functools
import hashlib
import itertools
import sys
import threading
import time

import numpy as np

import wbanchan as wb
from timing import BODY, CHUNK, UWB, buffers, call_timer, eva, header, in_turns, process_timer, row, spread


def costs():
    def compare(work, timer, against, base, target):
        rate, base_rate = in_turns(timer, base)
        row(work, 1e9 / rate, against, 1e9 / base_rate, base_rate / rate, target)

    def noisy():
        return wb.Chain([eva(), wb.Awgn(seed=1)])

    def on_the_air(share):
        """Packets of 0.1 ms, which begin anywhere in a call."""
        channel, packet = wb.UwbChannel(**UWB), 49_920
        x, _ = buffers(channel, 61 * CHUNK)
        x[:, np.roll(np.arange(x.size) >= packet * share / 0.05, 5000)] = 0
        calls, out = itertools.cycle([each.copy() for each in np.hsplit(x, 61)]), np.empty((1, CHUNK), np.complex64)
        return call_timer(lambda: channel.process(next(calls), out=out), CHUNK)

    header("Work", "ns a sample", "Against", "ns a sample", "Ratio", "Target, at most")
    compare("EVA and noise, 256 a call", process_timer(noisy(), 256), "long calls", process_timer(noisy()), 3.5)
    compare("EVA at 300 kHz Doppler", process_timer(eva(doppler_hz=3e5)), "70 Hz", process_timer(eva()), 8)
    compare("nine paths over 1 ms", process_timer(spread(9, 1e-3)), "over 1 us", process_timer(spread(9, 1e-6)), 8)
    compare("`4a-cm1` on the air 5% of the time", on_the_air(0.05), "always", on_the_air(2), 0.25)


def live_changes():
    def link():
        loss = wb.PathLoss(sample_rate=30.72e6, distance_m=0.3, seed=1)
        return wb.Chain([eva(), loss, wb.Awgn(seed=1)])

    header("A change and the next 1024 samples", "us", "The samples alone, us", "Ratio", "Target, at most")
    for label, make, name, values in [
        ("Doppler, EVA", eva, "doppler_hz", (70, 71)),
        ("Doppler, EVA with loss and noise", link, "doppler_hz", (70, 71)),
        ("loss, the same", link, "distance_m", (0.3, 0.31)),
        ("noise, the same", link, "noise_dbfs", (-70, -71)),
    ]:
        channel, turn = make(), itertools.cycle(values)
        x, out = buffers(channel, 1024)

        def change(channel=channel, name=name, turn=turn, x=x, out=out):
            channel.update(**{name: next(turn)})
            channel.process(x, out=out)

        changed, alone = in_turns(call_timer(change, 1), process_timer(make(), 1024))
        row(label, 1e6 / changed, 1024e6 / alone, alone / 1024 / changed, 10)


def slowest_calls():
    header("Time a call of 4096 samples, us", "Median", "99.9th percentile", "Longest", "99.9th over median")
    for name, make in {
        "EVA 1x1 (target: at most 5)": eva,
        "EVA 4x4": lambda: eva(4),
        "`4a-cm1`": lambda: wb.UwbChannel(**UWB),
        "`4a-cm8`": lambda: wb.UwbChannel(**{**UWB, "model": "4a-cm8"}),
        "`4a-cm8`, paced": lambda: wb.UwbChannel(**{**UWB, "model": "4a-cm8"}),
        "`nicta`, paced": lambda: wb.BodyFading(**BODY),
        "`nicta`, 1 MS/s": lambda: wb.BodyFading(**BODY),
        "Fritchman, 1 MS/s": lambda: wb.FritchmanChannel(**BODY),
        "`s4-2g4`, 1 MS/s": lambda: wb.scenario("s4-2g4", distance_m=0.3, input_dbfs=3, **BODY),
    }.items():
        # Each call's least time in three equal runs: the channel's own pauses recur, and the machine's do not.
        spent_s = np.min([call_times_s(make(), 4096 / 10e6 * ("paced" in name)) for _ in range(3)], axis=0)[10:]
        median, rare, longest = (1e6 * np.quantile(spent_s, [0.5, 0.999, 1])).tolist()
        row(name, median, rare, longest, rare / median)


def call_times_s(channel, every_s):
    (x, out), spent_s = buffers(channel, 4096), np.empty(10_000)
    for call in range(len(spent_s)):
        start = time.perf_counter()  # the wall clock, which counts any wait for a stretch that another thread makes
        channel.process(x, out=out)
        spent_s[call] = time.perf_counter() - start
        while time.perf_counter() < start + every_s:
            time.sleep(0)
    return spent_s


def ranging():
    channel, packet = wb.UwbChannel(**UWB), np.ones(49_920, np.complex64)
    start = time.thread_time()
    for number in range(36_000):
        channel.process_burst(packet, number * 49_920_000)
    spent_s, (streamed,) = time.thread_time() - start, in_turns(process_timer(wb.UwbChannel(**UWB)))
    header("An hour of `4a-cm1`, ten packets of 0.1 ms a second", "s")
    row("as bursts", spent_s)
    row("the packets' samples, streamed with no gaps", 36_000 * len(packet) / streamed)


class Hasher:
    """Work that is known to release the GIL, in the shape of a channel."""

    num_tx = num_rx = 1

    def process(self, x, out):
        hashlib.sha256(x)


def threads():
    """By the wall clock, as the point is to use more CPU at once."""

    @functools.lru_cache(3)
    def arrays(channel, chunk):
        x, out = buffers(channel, chunk)
        channel.process(x, out=out)  # so that its pages exist
        return x, out

    def rate(channels, chunk):
        def work(channel, x, out):
            while time.perf_counter() < start + 0.15:
                channel.process(x, out=out)
                calls.append(1)

        calls, workers = [], [threading.Thread(target=work, args=(each, *arrays(each, chunk))) for each in channels]
        start = time.perf_counter()
        for worker in workers:
            worker.start()
        for worker in workers:
            worker.join()
        return len(calls) / (time.perf_counter() - start)

    def gains(label, one, two):
        pairs = [in_turns(lambda n=n: rate(two, n), lambda n=n: rate(one, n), turns=9) for n in chunks]
        row(label, *(both / single for both, single in pairs))

    chunks = (CHUNK, 2**18, 2**20, 2**22)
    header("Two threads, times one, by samples a call", *chunks)
    gains("the machine's limit: SHA-256 twice", [Hasher()], [Hasher(), Hasher()])
    gains("two EVA 1x1 channels", [eva()], [eva(), eva()])
    gains("one EVA 1x1, `threads=2`", [eva()], [eva(threads=2)])
    gains("one EVA 4x4, `threads=2` (target 1.6)", [eva(4)], [eva(4, threads=2)])
    for label, changes in {"`4a-cm1`": {}, "`4a-cm1`, never redrawn": {"block_len": 0}}.items():
        one, two = (wb.UwbChannel(**UWB | changes, threads=threads) for threads in (1, 2))
        gains(f"one {label}, `threads=2` (target 1.6)", [one], [two])


if __name__ == "__main__":
    for table in (costs, live_changes, slowest_calls, ranging, threads):
        if table.__name__ in sys.argv[1:] or not sys.argv[1:]:
            table()
