"""Moving paths and radio impairments, against EVA and GNU Radio's channel_model in the same run."""

import numpy as np

import wbanchan as wb
from gnuradio import channels, wbanchan
from timing import eva, flowgraph_timer, header, in_turns, process_timer, row

RADIO = {"sample_rate": 30.72e6, "center_freq_hz": 2.6e9, "seed": 1}
C = 299_792_458


def moving(paths, speed_m_s, snapshots=2, seconds=1000):
    """On a gentle curve, so that a table is as fine as it says."""
    times_s = np.linspace(0, seconds, snapshots)
    travel_m = speed_m_s * (times_s + 2 * np.sin(times_s / 20))
    delays_s = 0.05 + np.linspace(0, 2.5e-6, paths) + np.outer(travel_m / C, np.cos(np.arange(paths)))
    return {**RADIO, "paths": wb.PathTable(times_s, delays_s, np.ones_like(delays_s))}


def against_eva():
    header("`process`", "MS/s", "Cost, times EVA", "Target")
    for name, channel, target in [
        ("one path, 33 m/s", wb.PathChannel(**moving(1, 33)), 3),
        ("one path, 7.5 km/s", wb.PathChannel(**moving(1, 7500)), 3),
        ("nine paths, 33 m/s", wb.PathChannel(**moving(9, 33, 2, 10), at_end="loop"), 3),
        ("the same, 10 snapshots", wb.PathChannel(**moving(9, 33, 10, 10), at_end="loop"), ""),
        ("the same, 100000 snapshots", wb.PathChannel(**moving(9, 33, 10**5, 10), at_end="loop"), ""),
        ("`hst-sfn`", wb.PathChannel(sample_rate=30.72e6, paths="hst-sfn", seed=1), ""),
        ("`Oscillator`, 20 ppm", wb.Oscillator(**RADIO, ppm=20), 3),
        ("the same, with phase noise", wb.Oscillator(**RADIO, ppm=20, phase_noise="tgn"), ""),
        ("`FrontEnd`: IQ, Rapp, 12 bits", wb.FrontEnd(iq_gain_db=1, amplifier="rapp", adc_bits=12), ""),
    ]:
        rate, fading = in_turns(process_timer(channel), process_timer(eva()))
        row(name, rate / 1e6, fading / rate, target)


def against_channel_model():
    header("In a flowgraph, at 20 ppm", "MS/s", "Times `channel_model`", "Target")
    stock = flowgraph_timer(channels.channel_model(0, 20e-6 * 2.6e9 / 30.72e6, 1 + 20e-6))
    for name, settings in (("path_channel", moving(1, 20e-6 * C)), ("oscillator", {**RADIO, "ppm": 20})):
        rate, peer = in_turns(flowgraph_timer(getattr(wbanchan, name)(**settings)), stock, turns=7)
        row(f"`{name}`, whole flowgraph", rate / 1e6, rate / peer, 5)


if __name__ == "__main__":
    against_eva()
    against_channel_model()
