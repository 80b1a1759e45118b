"""The speed targets, each as a ratio within this run."""

import subprocess
import sys
import time

import numpy as np
import pyfftw

import wbanchan as wb
from gnuradio import blocks, channels, filter, wbanchan
from timing import BODY, CHUNK, LTE, UWB, buffers, call_timer, flowgraph_timer, header, in_turns, process_timer, row
from wbanchan.models.tdl import PROFILES
from wbanchan.models.uwb import MODELS


def stock_fader():
    """channels.selective_fading_model on the same profile: 8 sinusoids, 86 taps."""
    eva = PROFILES["eva"]
    delays = [delay * 30.72e6 + 4 for delay in eva.delays_s]
    return channels.selective_fading_model(8, 70 / 30.72e6, False, 0, 1, delays, np.sqrt(eva.powers).tolist(), 86)


def fftw_timer(channel, size=512):
    """FFTW on the transforms alone: one for each input, two for each output, and one a link for each knot."""
    taps, links = channel.impulse_response(0).shape[2], channel.num_tx * channel.num_rx
    plan = pyfftw.FFTW(*pyfftw.zeros_aligned((2, 4, size), np.complex64), flags=["FFTW_ESTIMATE"])
    per_sample = (channel.num_tx + 2 * channel.num_rx) / (size - taps + 1) + links / 6000
    return call_timer(lambda: [plan.execute() for _ in range(16)], 64 / per_sample)


def fading():
    faders = [wb.TdlChannel(num_tx=antennas, num_rx=antennas, **LTE) for antennas in (1, 2, 4)]
    stock, whole, *rates = in_turns(
        flowgraph_timer(stock_fader(), "selective_fading"),
        flowgraph_timer(wbanchan.tdl_fading(**LTE)),
        *map(process_timer, faders),
        *map(fftw_timer, faders),
        turns=41,
    )
    header("EVA, 70 Hz, 30.72 MS/s", "MS/s an antenna", "Times the stock fader", "Target", "FFTW alone, share of time")
    row("`selective_fading_model`", stock / 1e6, 1, "", "")
    for fader, rate, fftw, target in zip(faders, rates, rates[3:], (1000, 450, 210)):
        row(f"`process` {fader.num_tx}x{fader.num_rx}", rate / 1e6, rate / stock, target, f"{rate / fftw:.0%}")
    row("`tdl_fading` 1x1, whole flowgraph", whole / 1e6, whole / stock, 200, "")


def in_flowgraphs():
    header("Block", "`process`, MS/s", "In a flowgraph, MS/s", "Share (target 60%)")
    for name, settings in [
        ("tdl_fading", LTE),
        ("tdl_fading", {**LTE, "buffer_items": 4096}),
        ("tdl_fading", {**LTE, "num_tx": 4, "num_rx": 4}),
        ("uwb_channel", UWB),
        ("awgn", {"seed": 1}),
        ("body_fading", BODY),
        ("fritchman", BODY),
        ("path_loss", {**BODY, "distance_m": 0.3}),
        ("scenario", {**BODY, "name": "s4-2g4", "distance_m": 0.3}),
    ]:
        make, antennas = getattr(wbanchan, name), settings.get("num_tx", 1)
        own, streamed = in_turns(
            process_timer(make(**settings).channel), flowgraph_timer(make(**settings), name, antennas)
        )
        row(
            f"`{name}`" + " 4x4" * (antennas == 4) + ", GNU Radio's own buffers" * ("buffer_items" in settings),
            own / 1e6,
            streamed / 1e6,
            f"{streamed / own:.0%}",
        )
    (stock,) = in_turns(flowgraph_timer(blocks.multiply_const_cc(0.5), "multiply_const"))
    row("GNU Radio's `multiply_const_cc`", "", stock / 1e6, "")


def against_peers():
    def compare(work, ours, against, theirs, target=""):
        rate, peer = in_turns(ours, theirs)
        row(work, rate / 1e6, against, peer / 1e6, rate / peer, target)

    header("Work", "MS/s", "Against", "MS/s", "Ratio", "Target")
    channel = wb.UwbChannel(**UWB)
    taps = round(np.mean([channel.realisation(index)[0].shape[2] for index in range(500)]))
    fixed = flowgraph_timer(filter.fft_filter_ccc(1, [0.1j] * taps), "fft_filter")
    redrawn, still = (wbanchan.uwb_channel(**{**UWB, "block_len": block_len}) for block_len in (65536, 0))
    compare("`uwb_channel`, `4a-cm1`", flowgraph_timer(redrawn, "uwb"), f"`fft_filter_ccc`, {taps} taps", fixed, 1.5)
    compare("the same, never redrawn", flowgraph_timer(still, "uwb"), "the same", fixed)

    stock = flowgraph_timer(channels.channel_model(0.1), zeros=True)
    compare("`awgn`, whole flowgraph", flowgraph_timer(wbanchan.awgn(seed=1), zeros=True), "`channel_model`", stock, 30)
    roomy = flowgraph_timer(wbanchan.awgn(seed=1, buffer_items=65536), zeros=True)
    compare("the same, `buffer_items=65536`", roomy, "the same", stock, 30)
    compare("`Awgn.process`", process_timer(wb.Awgn(seed=1)), "the same", stock, 30)

    body = wb.BodyFading(**BODY)
    (x, out), ready = buffers(body, CHUNK), np.ones(CHUNK, np.float32)
    multiply, copy = call_timer(lambda: np.multiply(x, ready, out), CHUNK), call_timer(lambda: np.copyto(out, x), CHUNK)
    compare("`BodyFading.process`", process_timer(body), "NumPy's multiplication", multiply, 0.5)
    compare("the same", process_timer(body), "a plain copy", copy)


def uwb_draws():
    milliseconds = {}
    for model in MODELS:
        channel, start = wb.UwbChannel(**{**UWB, "model": model}), time.thread_time()
        for index in range(200):
            channel.realisation(index)
        milliseconds[model] = 5 * (time.thread_time() - start)
    heaviest = max(milliseconds, key=milliseconds.get)
    header("Drawing and sampling a realisation", "ms", "Target")
    row("`4a-cm1`", milliseconds["4a-cm1"], 1)
    row(f"the heaviest, `{heaviest}`", milliseconds[heaviest], 20)


def start_up():
    def seconds(*arguments):
        start = time.perf_counter()
        subprocess.run([sys.executable, *arguments], check=True, capture_output=True)
        return time.perf_counter() - start

    first_sample = "from gnuradio import wbanchan; wbanchan.tdl_fading(sample_rate=30.72e6).channel.process([1])"
    header("From a new process, by the wall clock", "s", "Target")
    row("first sample, kernels cached", min(seconds("-c", first_sample) for _ in range(5)), 2)
    row("`wbanchan --help`", min(seconds("-m", "wbanchan", "--help") for _ in range(5)), "")


if __name__ == "__main__":
    fading()
    in_flowgraphs()
    against_peers()
    uwb_draws()
    start_up()
