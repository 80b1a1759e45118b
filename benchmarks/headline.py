"""The speed targets, each as a ratio within this run."""

import time

import numpy as np
import pyfftw

import wbanchan as wb
from gnuradio import channels, filter, wbanchan
from timing import CHUNK, best_rate, buffers, flowgraph_rates, header, process_rate, row
from wbanchan.models.tdl import PROFILES
from wbanchan.models.uwb import MODELS

LTE = {"sample_rate": 30.72e6, "profile": "eva", "doppler_hz": 70, "seed": 1}
UWB = {"sample_rate": 499.2e6, "model": "4a-cm1", "block_len": 65536, "seed": 1}
BODY = {"sample_rate": 1e6, "seed": 1}


def stock_fader_rate():
    """channels.selective_fading_model on the same profile: 8 sinusoids, 86 taps."""
    eva = PROFILES["eva"]
    delays = [delay * 30.72e6 + 4 for delay in eva.delays_s]
    stock = channels.selective_fading_model(8, 70 / 30.72e6, False, 0, 1, delays, np.sqrt(eva.powers).tolist(), 86)
    return flowgraph_rates(stock, "selective_fading")[0]


def fft_only_rate(channel):
    """The FFTs that EVA needs, at the best of the sizes: one for each input, two for each output, and the knots'."""
    taps, links = channel.impulse_response(0).shape[2], channel.num_tx * channel.num_rx
    rates = []
    for size in (256, 512, 1024, 2048):
        plan = pyfftw.FFTW(*pyfftw.zeros_aligned((2, 4, size), np.complex64), flags=["FFTW_ESTIMATE"])
        per_sample = (channel.num_tx + 2 * channel.num_rx) / (size - taps + 1) + links / 4080
        rates.append(best_rate(lambda plan=plan: [plan.execute() for _ in range(16)], 64, 0.05) / per_sample)
    return max(rates)


def fading():
    stock = stock_fader_rate()
    header("EVA, 70 Hz, 30.72 MS/s", "MS/s an antenna", "Times the stock fader", "Target", "Share of the FFTs' rate")
    row("stock fader", stock / 1e6, 1, "", "")
    for antennas, target in ((1, 1000), (2, 450), (4, 210)):
        channel = wb.TdlChannel(num_tx=antennas, num_rx=antennas, **LTE)
        rate = process_rate(channel)
        row(
            f"`process` {antennas}x{antennas}", rate / 1e6, rate / stock, target, f"{rate / fft_only_rate(channel):.0%}"
        )
    whole = flowgraph_rates(wbanchan.tdl_fading(**LTE), "tdl_fading")[1]
    row("`tdl_fading` 1x1, whole flowgraph", whole / 1e6, whole / stock, 200, "")


def in_flowgraphs():
    header("Block", "`process`, MS/s", "In a flowgraph, MS/s", "Share (target 60%)")
    for name, settings in [
        ("tdl_fading", LTE),
        ("tdl_fading", {**LTE, "num_tx": 4, "num_rx": 4}),
        ("uwb_channel", UWB),
        ("awgn", {"seed": 1}),
        ("body_fading", BODY),
        ("fritchman", BODY),
        ("path_loss", {**BODY, "distance_m": 0.3}),
        ("scenario", {**BODY, "name": "s4-2g4", "distance_m": 0.3}),
    ]:
        make, antennas = getattr(wbanchan, name), settings.get("num_tx", 1)
        own, streamed = process_rate(make(**settings).channel), flowgraph_rates(make(**settings), name, antennas)[0]
        row(f"`{name}`" + " 4x4" * (antennas == 4), own / 1e6, streamed / 1e6, f"{streamed / own:.0%}")


def against_peers():
    header("Work", "MS/s", "Against", "MS/s", "Ratio", "Target")
    channel = wb.UwbChannel(**UWB)
    taps = round(np.mean([channel.realisation(index)[0].shape[2] for index in range(500)]))
    ours = flowgraph_rates(wbanchan.uwb_channel(**UWB), "uwb_channel")[0]
    peer = flowgraph_rates(filter.fft_filter_ccc(1, [0.1j] * taps), "fft_filter")[0]
    row("`uwb_channel`, `4a-cm1`", ours / 1e6, f"`fft_filter_ccc`, {taps} taps", peer / 1e6, ours / peer, 1.5)

    ours = flowgraph_rates(wbanchan.awgn(seed=1), "awgn")[1]
    peer = flowgraph_rates(channels.channel_model(0.1), "mmse_resampler")[1]
    row("`awgn`, whole flowgraph", ours / 1e6, "`channel_model`", peer / 1e6, ours / peer, 30)
    ours = process_rate(wb.Awgn(seed=1))
    row("`Awgn.process`", ours / 1e6, "the same", peer / 1e6, ours / peer, 30)

    body = wb.BodyFading(**BODY)
    (x, out), ready = buffers(body, CHUNK), np.ones(CHUNK, np.float32)
    ours, peer = process_rate(body), best_rate(lambda: np.multiply(x, ready, out=out), CHUNK)
    row("`BodyFading.process`", ours / 1e6, "NumPy's multiplication", peer / 1e6, ours / peer, 0.5)
    peer = best_rate(lambda: np.copyto(out, x), CHUNK)
    row("the same", ours / 1e6, "a plain copy", peer / 1e6, ours / peer, "")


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


if __name__ == "__main__":
    fading()
    in_flowgraphs()
    against_peers()
    uwb_draws()
