"""What the server carries, meters and records, between GNU Radio's own ZeroMQ blocks."""

import json
import signal
import time

import numpy as np
import pmt
import pytest
import yaml

from gnuradio import blocks, gr, zeromq
from helpers import error_db, finish, free_address, noise, wait_until
from srsran_stand_in import transmitted
from wbanchan import Network

COUNT = 100_000


def pushed(bench, sender, receiver, rows, tags=()):
    """The sinks, once every sample has come."""
    graph, sinks = gr.top_block(), [blocks.vector_sink_c() for _ in receiver["rx"]]
    for address, row in zip(sender["tx"], rows):
        graph.connect(blocks.vector_source_c(row, tags=tags), zeromq.push_sink(8, 1, address, 100, True))
    for address, sink in zip(receiver["rx"], sinks):
        graph.connect(zeromq.pull_source(8, 1, address, 100, True), sink)
    graph.start()
    wait_until(lambda: all(sink.nitems_read(0) == COUNT for sink in sinks))
    state = bench.status()
    graph.stop()
    finish(graph)
    return sinks, state


def ends(antennas):
    return [
        {side: [free_address() for _ in range(antennas)], "pattern": "push-pull", "pass_tags": True}
        for side in ("tx", "rx")
    ]


@pytest.mark.parametrize("placed", [False, True])
def test_a_tag_stays_on_its_sample(bench, placed):
    a, b = ends(1)
    link = {"from": "a", "to": "b", "stages": ["tdl:flat,k_factors=[1e9],keep_filter_delay=true"]}
    if placed:
        a, b = {**a, "position_m": [0, 0], "ppm": 0}, {**b, "position_m": [1, 0]}
    bench.serve_file({"sample_rate": 1e6, "center_freq_hz": 2e9, "nodes": {"a": a, "b": b}, "links": [link]})
    x, offsets = np.zeros(COUNT, np.complex64), [0, 8180, 65530, 90_000]
    x[offsets] = 1
    tags = [gr.tag_utils.python_to_tag((at, pmt.intern("mark"), pmt.from_long(at))) for at in offsets]
    (sink,), _ = pushed(bench, a, b, [x], tags)
    y = abs(np.array(sink.data()))
    assert [tag.offset for tag in sink.tags()] == np.flatnonzero(y > y.max() / 2).tolist()
    assert [pmt.to_long(tag.value) for tag in sink.tags()] == offsets


def test_every_antenna_is_metered_and_both_sides_are_recorded(bench):
    (a, b), x = ends(2), noise(2 * COUNT).reshape(2, -1) * np.float32([[0.1], [0.01]])
    link = {"from": "a", "to": "b", "stages": ["path-loss:none,gain_db=-6"]}
    document = {"sample_rate": 1e6, "control": bench.control, "nodes": {"a": a, "b": b}, "links": [link]}
    (bench.folder / "links.yml").write_text(yaml.dump(document))
    records = [f"--record={name}={bench.folder / file}" for name, file in (("a.tx", "sent"), ("b", "heard"))]
    bench.serve(bench.folder / "links.yml", *records)
    sinks, state = pushed(bench, a, b, x)
    bench.server.send_signal(signal.SIGTERM)
    assert bench.server.wait(20) == 0

    five_sigma_db = 5 * 4.35 / np.sqrt(4096)  # the meter may have seen as little as the last message
    assert state["nodes"]["a"]["tx"]["levels_dbfs"] == pytest.approx([-20, -40], abs=five_sigma_db)
    assert state["nodes"]["b"]["rx"]["levels_dbfs"] == pytest.approx([-26, -46], abs=five_sigma_db)
    assert state["time_s"] == 0.1
    for file, rows in (("sent", x), ("heard", [sink.data() for sink in sinks])):
        assert np.array_equal(np.fromfile(bench.folder / f"{file}.sigmf-data", np.complex64).reshape(-1, 2).T, rows)
        described = json.loads((bench.folder / f"{file}.sigmf-meta").read_text())["global"]
        assert (described["core:num_channels"], described["core:sample_rate"]) == (2, 1e6)


def test_a_served_network_gives_the_samples_of_the_class(bench):
    radios = {
        "hub": {"body": "walker", "place": "left-waist", "noise_figure_db": 10},
        "wrist": {"body": "walker", "place": "right-wrist", "ppm": 20, "tx_gain_db": 30},
        "gateway": {"position_m": [0, 3, 2], "noise_figure_db": 7, "rx_gain_db": 40},
    }
    document = {
        "sample_rate": 4e6, "center_freq_hz": 2.45e9, "seed": 1,
        "bodies": {"walker": {"route": [[0, 0, 0], [9, 9, 0]]}},
        "nodes": {name: {"tx": free_address(), "rx": free_address(), **keys} for name, keys in radios.items()},
    }  # fmt: skip
    bench.serve_file(document)
    assert [each.wait(120) for each in [bench.radio(document, name, COUNT, k) for k, name in enumerate(radios)]] == [
        0
    ] * 3
    expected = Network(document).process(np.stack([transmitted(COUNT, k) for k in range(3)]))
    for name, row in zip(radios, expected):
        assert error_db(bench.received(name), row) < -90


def test_paced_samples_never_come_early(bench):
    """A slow machine can only make them later. Unpaced, these take a few hundredths of a second."""
    (a, b), x, rate = ends(1), noise(COUNT), 50e3
    document = {"sample_rate": rate, "control": bench.control, "nodes": {"a": a, "b": b}, "default_link": []}
    (bench.folder / "links.yml").write_text(yaml.dump(document))
    bench.serve(bench.folder / "links.yml", "--real-time")
    start = time.monotonic()
    (sink,), _ = pushed(bench, a, b, x)
    assert time.monotonic() - start >= COUNT / rate and np.array_equal(sink.data(), x[0])
