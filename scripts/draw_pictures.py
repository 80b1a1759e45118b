"""Draws the manual's plots into docs/pictures. The screenshots there are of `wbanchan demo --live`."""

import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

import wbanchan as wb
from wbanchan.analysis import theory
from wbanchan.analysis.figures import THEORY, new_figure, save_figure

ROOT = Path(__file__).resolve().parents[1]
PICTURES = ROOT / "docs/pictures"
CHANNELS = {
    "tdl": "tdl:eva,doppler_hz=70",
    "uwb": "uwb:4a-cm1",
    "body": "body:4g5,position=right-wrist,action=walking",
    "fritchman": "fritchman:position=chest,action=up-down",
    "path-loss": "path-loss:4a-cm3,distance_m=10,shadowing=once",
    "paths": "paths:hst-sfn",
    "oscillator": "oscillator:ppm=20,center_freq_hz=2.45e9,phase_noise=tgn",
    "front-end": "front-end:amplifier=rapp,saturation_dbfs=3,iq_gain_db=1",
}


def wbanchan(*arguments: object) -> None:
    subprocess.run([sys.executable, "-m", "wbanchan", *map(str, arguments), "--seed", "1"], check=True)


def draw_packet_errors() -> None:
    """A symbol carries 4 bits, so Es/N0 is 6.02 dB above Eb/N0."""
    figure, (axes,) = new_figure(1)
    esn0_db, smooth_db = np.arange(9.0, 16), np.linspace(9, 15)
    points = wb.sweep("oqpsk", esn0_db - 10 * np.log10(4), parameter="ebn0_db", seed=1, max_trials=2000).points
    rates = np.array([point.rate for point in points])
    bars = abs(np.array([point.interval for point in points]).T - rates)
    axes.errorbar(esn0_db, rates, bars, fmt="o", capsize=3, label="OqpskRadio, 95% interval")
    axes.plot(smooth_db, theory.oqpsk_packet_error_rate(smooth_db, 20), **THEORY)
    axes.set(title="Frames of 20 octets in noise", xlabel="Es/N0 (dB)", ylabel="Packet error rate", yscale="log")
    save_figure(figure, PICTURES / "oqpsk.png")


if __name__ == "__main__":
    for name, stage in CHANNELS.items():
        wbanchan("plot", "--channel", stage, "-o", PICTURES / f"{name}.png")
    wbanchan("plot", ROOT / "examples/ward.yml", "-o", PICTURES / "ward.png")
    with tempfile.TemporaryDirectory() as folder:
        wbanchan("ranging", "--ppm", 20, -20, "-o", Path(folder) / "ranging.csv")
        (PICTURES / "ranging.png").write_bytes((Path(folder) / "ranging.png").read_bytes())
    draw_packet_errors()
