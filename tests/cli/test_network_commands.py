"""A network through serve --check, plot, apply and sweep."""

import csv
import json
import re
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
import yaml
from matplotlib.image import imread

import wbanchan as wb
from helpers import ROOT, error_db, noise
from wbanchan.analysis import theory

WARD = ROOT / "examples/ward.yml"
PAIR = {
    "sample_rate": 1e6, "center_freq_hz": 2.45e9,
    "nodes": {"a": {"position_m": [0, 0]}, "=b": {"position_m": [10, 0], "noise_dbfs": -70},
              "c": {"position_m": [9, 0]}},
}  # fmt: skip


def test_the_check_lists_each_link(cli):
    printed = cli("serve", WARD, "--check")
    snr_db = -10 - (6.6 * np.log10(592.67) + 36.1) + 173.975 - 66.02 - 10
    assert (
        re.search(rf"wrist-hub +s4-2g4 +0.59 +54.4 +{snr_db:.1f} +1, 2", printed) and "Assumed: body to body" in printed
    )
    cli("serve", WARD, refused="nothing to serve")


def test_the_plot_and_the_log(cli):
    Path("pair.yml").write_text(
        yaml.dump(PAIR | {"schedule": [{"at_s": 0.5, "target": "c", "set": {"position_m": [5, 0]}}]})
    )
    cli("plot", "pair.yml", "--log", "log.csv", "--seconds", 1, "--log-step", 0.25, "--seed", 1)
    with open("log.csv") as file:
        rows = [row for row in csv.DictReader(file) if row["link"] == "a-=b"]
    assert [row["time_s"] for row in rows] == ["0.0", "0.25", "0.5", "0.75", "1.0"] and rows[0]["to"] == "'=b"
    wanted, others = (10 ** (-wb.path_loss_db("free-space", m, center_freq_hz=2.45e9) / 10) for m in (10, [1, 5]))
    assert [float(rows[k]["sinr_db"]) for k in (0, 4)] == pytest.approx(
        10 * np.log10(wanted / (others + 1e-7)), abs=0.01
    )
    cli("plot", WARD)
    assert len(np.unique(imread("channel.png").reshape(-1, 4)[::7], axis=0)) > 50


def test_several_recordings(cli):
    x, net = np.zeros((5, 70_000), np.complex64), wb.Network(WARD)
    x[1], x[2, :999] = noise(70_000)[0], noise(999)[0]
    np.save("wrist.npy", x[1]), x[2, :999].tofile("monitor.cf32")
    cli("apply", WARD, "heard", "--send", "wrist=wrist.npy", "--send", "monitor=monitor.cf32")
    wanted = net.process(np.pad(x, [(0, 0), (0, net.delay_samples)]))[:, net.delay_samples :]
    assert (
        error_db(np.array([np.fromfile(f"heard/{name}.sigmf-data", np.complex64) for name in net.nodes]), wanted) < -100
    )
    assert json.loads(Path("heard/hub.sigmf-meta").read_text())["captures"][0]["core:frequency"] == 2.45e9
    cli("apply", WARD, "{node}.npy", "--send", "wrist=wrist.npy", "--hear", "wrist", refused="overwrite the input")
    cli("apply", WARD, "heard", "--send", "writs=wrist.npy", refused="did you mean 'wrist'")


def test_a_sweep_over_distance_and_over_seeds(cli):
    way = {"network": PAIR, "source": "a", "target": "=b", "seed": 1, "workers": 1, "progress": False}
    (point,) = wb.sweep("qpsk", [15], parameter="=b.x", max_trials=8, **way).points
    expected = theory.qpsk_bit_error_rate(70 - wb.path_loss_db("free-space", 15, center_freq_hz=2.45e9) - 3.0103, False)
    assert abs(point.rate - expected) < 5 * np.sqrt(expected / point.total)
    assert (
        wb.sweep("qpsk", [0], parameter="c.tx_power_dbm", interferers=["c"], max_trials=1, **way).points[0].rate > 0.4
    )
    sweep = ("sweep", "--network", WARD, "--from", "monitor", "--to", "gateway", "--max-trials", 2, "--workers", 2)
    assert "seed" in cli(*sweep, "--parameter", "seed", "--values", "1:2:1")
    cli(*sweep, "--parameter", "monitor.power", "--values", "1", "-o", "b.csv", refused="did you mean 'tx_power_dbm'")


def test_control_characters_in_names_reach_no_terminal_table_or_picture(cli):
    name = "a\x1b[2J\x07"
    nodes = {name: {"position_m": [0, 0]}, "b": {"position_m": [3, 0], "noise_dbfs": -90}}
    Path("links.yml").write_text(yaml.safe_dump({"sample_rate": 1e6, "center_freq_hz": 2.45e9, "nodes": nodes}))
    np.save("sent.npy", np.ones(100, np.complex64))
    sweep = ["--network", "links.yml", "--from", name, "--to", "b", "--max-trials", 1, "--workers", 1]
    printed = [
        cli("serve", "links.yml", "--check"),
        cli("plot", "links.yml", "-o", "plan.svg", "--log", "log.csv"),
        cli("apply", "links.yml", "heard", "--send", f"{name}=sent.npy"),
        cli("sweep", *sweep, "--parameter", f"{name}.tx_power_dbm", "--values", 0),
    ]
    written = [Path(each).read_text() for each in ("plan.svg", "log.csv", "sweep.csv")]
    assert all(r"a\x1b[2j\x07" in text.lower() for text in written)
    assert not {"\x1b", "\x07"} & set("".join([*printed, *written, *map(str, Path("heard").iterdir())]))
    assert ElementTree.parse("plan.svg").getroot().tag.endswith("svg")
