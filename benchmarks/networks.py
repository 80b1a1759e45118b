"""Networks against separate channels and against real time, and how they grow."""

import subprocess
import sys
import time

import numpy as np

import wbanchan as wb
from timing import CHUNK, buffers, call_timer, eva, header, in_turns, resident_mb, row

PLACES = ("chest", "left-waist", "right-wrist", "left-ankle")


def mesh(count):
    nodes = {f"n{k}": {} for k in range(count)}
    return wb.Network({"sample_rate": 30.72e6, "seed": 1, "nodes": nodes, "default_link": ["tdl:eva,doppler_hz=70"]})


def ward(count, sample_rate=2e6):
    """Four nodes a body. Each walks up and down at 1.2 m/s."""
    routes = [[[5 * leg, 6 * ((leg + k) % 2), k / 2] for leg in range(200)] for k in range(count // 4)]
    nodes = {f"n{k}": {"body": f"b{k // 4}", "place": PLACES[k % 4], "noise_figure_db": 10} for k in range(count)}
    bodies = {f"b{k}": {"route": route} for k, route in enumerate(routes)}
    return wb.Network(
        {"sample_rate": sample_rate, "center_freq_hz": 2.45e9, "seed": 1, "bodies": bodies, "nodes": nodes}
    )


def all_sending(network):
    x, out = buffers(network, CHUNK)
    return call_timer(lambda: network.process(x, out=out), CHUNK)


def against_separate_channels():
    header("Nodes, all sending", "Links", "MS/s a node", "Times separate channels", "Target")
    for count, target in ((8, 2.8), (16, 4)):
        channels, (x, out) = [eva(seed=seed) for seed in range(count * (count - 1))], buffers(eva(), CHUNK)
        separate = call_timer(lambda: [each.process(x, out=out) for each in channels], CHUNK)  # noqa: B023
        rate, apart = in_turns(all_sending(mesh(count)), separate)
        row(count, len(channels), rate / 1e6, rate / apart, target)


def share_of_real_time(network, seconds, slot=8192):
    """Two nodes at a time send for a slot, in turns. By the whole process's CPU time."""
    count, burst = network.num_tx, buffers(eva(2), slot)[0]
    x, out, start = np.zeros((count, slot), np.complex64), np.empty((count, slot), np.complex64), time.process_time()
    for turn in range(round(seconds * network.sample_rate / slot)):
        rows = [turn % count, (turn + count // 2) % count]
        x[rows] = burst
        network.process(x, out=out)
        x[rows] = 0
    return seconds / (time.process_time() - start)


def one_size(count):
    mesh(2).process(np.ones((2, 9)))
    before_mb, start = resident_mb(), time.process_time()
    network = ward(count)
    built = time.process_time()
    share_of_real_time(network, count * 8192 / 2e6)
    first = time.process_time()
    speed = share_of_real_time(network, 12)
    row(count, len(network.links), built - start, first - built, speed, resident_mb() - before_mb)


if __name__ == "__main__":
    if sys.argv[1:]:
        one_size(int(sys.argv[1]))
    else:
        against_separate_channels()
        header("Nodes on walking bodies", "Links", "Building, s", "First round, s", "Times real time", "MB more")
        for size in (8, 16, 32, 64):
            subprocess.run([sys.executable, __file__, str(size)], check=True)
